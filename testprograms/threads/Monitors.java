package threads;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import support.States;
import support.Threads;

// run:
// run: --monitor-table-bits=1 --quantum=7
// run: --scheduler=fair --inversion=none --quantum=3
// tags: threads sanitize
/** Mutual exclusion and wait sets, while objects collide in the table, move and are hashed. */
public class Monitors {
  public static void main(String[] arguments) throws Exception {
    transfers();
    boundedBuffer();
    System.out.println("depth " + nest(new Object(), 1500));
    idleMonitorKeepsNothingAlive();
    manyWaiters();
  }

  static final class Account {
    int balance = 1000;
  }

  static void transfers() throws InterruptedException {
    Account[] accounts = new Account[9];
    Arrays.setAll(accounts, index -> new Account());
    Threads.runAll(6, number -> {
      for (int step = 0; step < 600; step++) {
        int low = (step * 7 + number) % (accounts.length - 1);
        Account from = accounts[low];
        Account to = accounts[low + 1 + step % (accounts.length - 1 - low)];
        synchronized (from) {
          synchronized (to) {
            int before = from.balance;
            disturb(from, step, number);
            from.balance = before - 1;
            to.balance++;
          }
        }
      }
    });
    System.out.println("total " + Arrays.stream(accounts).mapToInt(account -> account.balance).sum());
  }

  static void disturb(Object held, int step, int number) {
    if (step % 5 == 0) {
      Thread.yield();
    } else if (step == 101 + number) {
      System.identityHashCode(held);
    } else if (step == 51 && number < 2) {
      System.gc();
    }
  }

  static void boundedBuffer() throws InterruptedException {
    ArrayDeque<Integer> buffer = new ArrayDeque<>();
    long[] sum = {0};
    Threads.runAll(6, number -> {
      boolean produces = number % 2 == 0;
      for (int item = 0; item < 300; item++) {
        synchronized (buffer) {
          while (buffer.size() == (produces ? 2 : 0)) {
            buffer.wait();
          }
          if (produces) {
            buffer.add(item);
          } else {
            sum[0] += buffer.remove();
          }
          buffer.notifyAll();
        }
      }
    });
    System.out.println("sum " + sum[0]);
  }

  static int nest(Object lock, int levels) throws InterruptedException {
    synchronized (lock) {
      if (levels == 1) {
        lock.wait(1);
        return 1;
      }
      return nest(lock, levels - 1) + (Thread.holdsLock(lock) ? 1 : 0);
    }
  }

  static WeakReference<Object> lockOnce() {
    Object lock = new Object();
    synchronized (lock) {
      return new WeakReference<>(lock);
    }
  }

  static void idleMonitorKeepsNothingAlive() {
    WeakReference<Object> reference = lockOnce();
    System.gc();
    System.out.println("collected: " + (reference.get() == null));
  }

  static void manyWaiters() throws InterruptedException {
    Object[] locks = new Object[300];
    Thread[] threads = new Thread[locks.length];
    for (int index = 0; index < locks.length; index++) {
      Object lock = locks[index] = new Object();
      threads[index] = Threads.start(() -> {
        synchronized (lock) {
          lock.wait();
        }
      });
    }
    for (Thread thread : threads) {
      States.await(thread, Thread.State.WAITING);
    }
    System.gc();
    for (int index = 0; index < locks.length; index++) {
      synchronized (locks[index]) {
        locks[index].notify();
      }
      threads[index].join();
    }
    System.out.println("all woken");
  }
}

// expect: total 9000
// expect: sum 134550
// expect: depth 1500
// expect: collected: true
// expect: all woken
