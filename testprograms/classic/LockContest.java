package classic;

import support.Arguments;
import support.Figure;
import support.Threads;

/**
 * Lets four threads fight over each lock for a fixed time, two over the locks for two. Throughput is acquisitions a
 * second. Fairness is Jain's index of the threads' counts: 1 if they are equal, 1/n if one thread had them all.
 */
// run: -- 5
public class LockContest {
  private static final int THREADS = 4;

  private volatile boolean running = true;
  private long total;

  void measure(Algorithm algorithm, int milliseconds) throws InterruptedException {
    long[] counts = new long[algorithm.threads(THREADS)];
    Lock lock = algorithm.create(counts.length);
    SenseBarrier gate = new SenseBarrier(counts.length + 1);
    Thread contest = Threads.start(() -> Threads.runAll(counts.length, self -> {
      gate.await();
      long count = 0;
      do {
        lock.lock(self);
        total++;
        Delay.spin(10);
        lock.unlock(self);
        Delay.spin(10);
        count++;
      } while (running);
      counts[self] = count;
    }));
    gate.await();
    long start = System.nanoTime();
    Thread.sleep(milliseconds);
    running = false;
    contest.join();
    double seconds = (System.nanoTime() - start) / 1e9;

    double sum = 0;
    double squares = 0;
    for (double count : counts) {
      sum += count;
      squares += count * count;
    }
    if (sum != total) {
      throw new AssertionError(algorithm.label + " lost updates");
    }
    Figure.print(algorithm + " throughput", sum / seconds);
    Figure.print(algorithm + " fairness", sum * sum / (counts.length * squares));
  }

  public static void main(String[] arguments) throws InterruptedException {
    for (Algorithm algorithm : Algorithm.values()) {
      new LockContest().measure(algorithm, Arguments.integer(arguments, 0, 150));
    }
    System.out.println(Algorithm.values().length + " locks lost no update");
  }
}

// expect: 17 locks lost no update
