package management;

import static support.Report.print;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryNotificationInfo;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;

/** Memory pools and collectors, and their notifications. */
// run: -XX:+UseSerialGC -Xmx128m
// tags: sanitize
public class MemoryBeans {
  static final int LARGE = 20_000_000;
  static byte[] kept;

  static BlockingQueue<Notification> listenTo(Object bean) {
    BlockingQueue<Notification> queue = new LinkedBlockingQueue<>();
    ((NotificationEmitter) bean).addNotificationListener((notification, handback) -> queue.add(notification), null, null);
    return queue;
  }

  public static void main(String[] arguments) throws Exception {
    MemoryPoolMXBean old = null;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP) {
        print(pool.getName(), java.util.Arrays.stream(pool.getMemoryManagerNames()).sorted().toList(),
            pool.isUsageThresholdSupported(), pool.getUsage().getUsed() <= pool.getPeakUsage().getUsed());
        old = pool.isUsageThresholdSupported() ? pool : old;
      }
    }
    GarbageCollectorMXBean full = ManagementFactory.getGarbageCollectorMXBeans().get(1);
    BlockingQueue<Notification> collections = listenTo(full);
    BlockingQueue<Notification> thresholds = listenTo(ManagementFactory.getMemoryMXBean());
    old.setCollectionUsageThreshold(LARGE);

    long count = full.getCollectionCount();
    kept = new byte[LARGE];
    System.gc();
    print("collected", full.getName(), full.getCollectionCount() - count, old.getCollectionUsage().getUsed() > LARGE);
    var collection = GarbageCollectionNotificationInfo.from((CompositeData) collections.take().getUserData());
    print("collection", collection.getGcAction(), collection.getGcCause(), collection.getGcInfo().getId() - count,
        collection.getGcInfo().getMemoryUsageAfterGc().get(old.getName()).getUsed() > LARGE);
    Notification crossed = thresholds.take();
    print("threshold", crossed.getType(), MemoryNotificationInfo.from((CompositeData) crossed.getUserData()).getPoolName());

    kept = null;
    System.gc();
    print("freed", ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() < LARGE,
        old.getPeakUsage().getUsed() > LARGE, ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed() > 0);
    old.resetPeakUsage();
    print("reset", old.getPeakUsage().getUsed() < LARGE);
  }
}

// expect: Tenured Gen: [MarkSweepCompact] true true
// expect: Eden Space: [Copy, MarkSweepCompact] false true
// expect: Survivor Space: [Copy, MarkSweepCompact] false true
// expect: collected: MarkSweepCompact 1 true
// expect: collection: end of major GC System.gc() 1 true
// expect: threshold: java.management.memory.collection.threshold.exceeded Tenured Gen
// expect: freed: true true true
// expect: reset: true
