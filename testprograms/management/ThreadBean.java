package management;

import static support.Report.print;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;

/** What ThreadMXBean says of threads that hold, want and wait for locks. */
// run:
// tags: threads sanitize
public class ThreadBean {
  static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();

  static class First {}

  static class Second {}

  static Thread start(String name, Thread.State awaited, support.Threads.Task task) throws InterruptedException {
    Thread thread = new Thread(() -> {
      try {
        task.run();
      } catch (Exception interrupted) {
        // This ends the thread.
      }
    }, name);
    thread.setDaemon(true);
    thread.start();
    await(thread, awaited);
    return thread;
  }

  static void await(Thread thread, Thread.State state) throws InterruptedException {
    for (int sightings = 0; sightings < 3; sightings = thread.getState() == state ? sightings + 1 : 0) {
      Thread.sleep(2);
    }
  }

  static void describe(Thread thread) {
    ThreadInfo info = BEAN.getThreadInfo(new long[] {thread.getId()}, true, true)[0];
    print(info.getThreadName(), info.getThreadState(), info.getLockInfo().getClassName(), info.getLockOwnerName(),
        Arrays.stream(info.getLockedMonitors())
            .map(held -> held.getClassName() + " in " + held.getLockedStackFrame().getMethodName()).toList(),
        Arrays.stream(info.getLockedSynchronizers()).map(held -> held.getClassName()).toList());
  }

  static Object names(long[] ids) {
    return ids == null ? null : Arrays.stream(BEAN.getThreadInfo(ids)).map(ThreadInfo::getThreadName).sorted().toList();
  }

  static void hold(Object monitor, support.Threads.Task task) throws Exception {
    synchronized (monitor) {
      task.run();
    }
  }

  static void deadlocks() throws Exception {
    Object first = new First();
    Object second = new Second();
    ReentrantLock lock = new ReentrantLock();
    CountDownLatch go = new CountDownLatch(1);
    Thread left = start("left", Thread.State.WAITING, () -> hold(first, () -> {
      go.await();
      lock.lockInterruptibly();
    }));
    Thread right = start("right", Thread.State.BLOCKED, () -> {
      lock.lock();
      hold(first, () -> {});
    });
    print("no cycle yet", names(BEAN.findDeadlockedThreads()));
    go.countDown();
    while (!lock.hasQueuedThread(left)) {
      Thread.sleep(1);
    }
    await(left, Thread.State.WAITING);
    describe(left);
    describe(right);
    print("mixed cycle", names(BEAN.findDeadlockedThreads()), names(BEAN.findMonitorDeadlockedThreads()));
    ThreadInfo blocked = BEAN.getThreadInfo(right.getId(), 1);
    print("blocked", blocked.getBlockedCount() > 0, blocked.getBlockedTime() > 0, blocked.getStackTrace().length);
    left.interrupt();
    right.join();
    print("ended", BEAN.getThreadInfo(right.getId()), BEAN.getThreadCpuTime(right.getId()));

    Thread waiter = start("waiter", Thread.State.WAITING, () -> hold(first, () -> hold(second, second::wait)));
    describe(waiter);
    print("waited", BEAN.getThreadInfo(waiter.getId()).getWaitedCount(), BEAN.getThreadInfo(waiter.getId()).getWaitedTime() > 0);

    Object third = new Object();
    Object fourth = new Object();
    start("opener", Thread.State.BLOCKED, () -> hold(third, () -> {
      start("closer", Thread.State.BLOCKED, () -> hold(fourth, () -> hold(third, () -> {})));
      hold(fourth, () -> {});
    }));
    print("monitor cycle", names(BEAN.findMonitorDeadlockedThreads()));
  }

  static void accounts() throws Exception {
    com.sun.management.ThreadMXBean extended = (com.sun.management.ThreadMXBean) BEAN;
    long allocated = extended.getCurrentThreadAllocatedBytes();
    long started = BEAN.getTotalStartedThreadCount();
    int live = BEAN.getThreadCount();
    Thread busy = start("busy", Thread.State.TIMED_WAITING, () -> {
      for (long size = 0; size < 20_000_000 || BEAN.getCurrentThreadCpuTime() < 20_000_000; ) {
        size += new byte[100_000].length;
      }
      Thread.sleep(Long.MAX_VALUE);
    });
    print("used", BEAN.getThreadCpuTime(busy.getId()) >= 20_000_000,
        extended.getThreadAllocatedBytes(busy.getId()) >= 20_000_000,
        extended.getCurrentThreadAllocatedBytes() - allocated < 10_000_000);
    print("counts", BEAN.getTotalStartedThreadCount() - started, BEAN.getThreadCount() - live,
        BEAN.getPeakThreadCount() >= BEAN.getThreadCount(), BEAN.getThreadCount() - BEAN.getDaemonThreadCount(),
        BEAN.getAllThreadIds().length == BEAN.dumpAllThreads(true, true).length);
  }

  public static void main(String[] arguments) throws Exception {
    BEAN.setThreadContentionMonitoringEnabled(true);
    accounts();
    deadlocks();
  }
}

// expect: used: true true true
// expect: counts: 1 1 true 1 true
// expect: no cycle yet: null
// expect: left: WAITING java.util.concurrent.locks.ReentrantLock$NonfairSync right [management.ThreadBean$First in hold] []
// expect: right: BLOCKED management.ThreadBean$First left [] [java.util.concurrent.locks.ReentrantLock$NonfairSync]
// expect: mixed cycle: [left, right] null
// expect: blocked: true true 1
// expect: ended: null -1
// expect: waiter: WAITING management.ThreadBean$Second null [management.ThreadBean$First in hold] []
// expect: waited: 1 true
// expect: monitor cycle: [closer, opener]
