package classic;

import support.Threads;

/** No classic lock raises an alarm, and none of their spin loops keeps a schedule from ending. */
// run: --races
// run: --races --explore=10
// no-stderr: data race|warning
// tags: nib-only
public class ExploredLocks {
  private int count;

  public static void main(String[] arguments) throws InterruptedException {
    for (Algorithm algorithm : Algorithm.values()) {
      ExploredLocks shared = new ExploredLocks();
      int threads = algorithm.threads(3);
      Lock lock = algorithm.create(threads);
      Threads.runAll(threads, self -> {
        for (int round = 0; round < 2; round++) {
          lock.lock(self);
          shared.count++;
          lock.unlock(self);
        }
      });
      if (shared.count != 2 * threads) {
        throw new AssertionError(algorithm.label + " lost an update");
      }
    }
  }
}
