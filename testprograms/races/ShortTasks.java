package races;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;
import support.Threads;

/** Races that a pool's or a lock's own bookkeeping would hide if each task ran to its end in one turn. */
// run: --races
// status: 3
// stderr: data race on races.ShortTasks.inPool$
// stderr: data race on races.ShortTasks.underReadLock$
// tags: nib-only
public class ShortTasks {
  private static int inPool;
  private static int underReadLock;

  public static void main(String[] arguments) throws InterruptedException {
    Lock lock = new ReentrantReadWriteLock().readLock();
    Threads.runAll(2, number -> {
      lock.lock();
      underReadLock++;
      lock.unlock();
    });

    ExecutorService pool = Executors.newFixedThreadPool(2);
    IntStream.range(0, 4).forEach(task -> pool.execute(() -> inPool++));
    pool.shutdown();
  }
}
