package classic;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import support.Arguments;
import support.Threads;

/** Tests each lock for what it promises. Arguments: the rounds for each thread, and the names of some algorithms. */
// run[1]: --quantum=1
// run[2]: --quantum=2
// run[7]: --quantum=7
// tags[2]: nib-only
// tags[7]: nib-only sanitize
// timeout: 180
public class LockGuarantees {
  private static final int THREADS = 3;

  private int count;

  /** Nobody else is inside, and no update of a plain field is lost. */
  static boolean excludes(Lock lock, int threads, int rounds) throws InterruptedException {
    LockGuarantees shared = new LockGuarantees();
    Occupancy section = new Occupancy();
    Threads.runAll(threads, self -> {
      for (int round = 0; round < rounds; round++) {
        lock.lock(self);
        section.enter();
        int seen = shared.count;
        Delay.jitter(round, self);
        shared.count = seen + 1;
        section.leave();
        lock.unlock(self);
        Delay.jitter(self, round);
      }
    });
    return section.most() == 1 && shared.count == threads * rounds;
  }

  /** Returns only if thread 0 gets its turns while the others take the lock without a pause. */
  static void outlastRivals(Lock lock, int threads) throws InterruptedException {
    AtomicBoolean served = new AtomicBoolean();
    Threads.runAll(threads, self -> {
      for (int round = 0; !served.get(); round++) {
        lock.lock(self);
        lock.unlock(self);
        if (self == 0 && round == 5) {
          served.set(true);
        }
      }
    });
  }

  /** Threads queue up from the highest number down, and the holder then queues again behind them. */
  static List<Integer> admissions(Lock.FirstComeFirstServed lock, int threads) throws InterruptedException {
    List<Integer> admitted = new ArrayList<>();
    List<Thread> waiters = new ArrayList<>();
    lock.lock(0);
    for (int number = threads - 1; number > 0; number--) {
      int self = number;
      waiters.add(Threads.start(() -> {
        lock.lock(self);
        admitted.add(self);
        lock.unlock(self);
      }));
      while (lock.queued() <= waiters.size()) {
        Thread.yield();
      }
    }
    lock.unlock(0);
    lock.lock(0);
    admitted.add(0);
    lock.unlock(0);
    for (Thread waiter : waiters) {
      waiter.join();
    }
    return admitted;
  }

  public static void main(String[] arguments) throws InterruptedException {
    int rounds = Arguments.integer(arguments, 0, 60);
    List<String> names = List.of(arguments).subList(Math.min(1, arguments.length), arguments.length);
    for (Algorithm algorithm : names.isEmpty() ? List.of(Algorithm.values())
        : names.stream().map(Algorithm::valueOf).toList()) {
      int threads = algorithm.threads(THREADS);
      Lock lock = algorithm.create(threads);
      if (!excludes(lock, threads, rounds)) {
        throw new AssertionError(algorithm.label + " let two threads in");
      }
      String report = algorithm.label + ": excludes";
      if (algorithm.starvationFree) {
        outlastRivals(lock, threads);
        report += ", starves nobody";
      }
      if (lock instanceof Lock.FirstComeFirstServed fair) {
        report += ", admits " + admissions(fair, threads);
      }
      System.out.println(report);
    }
  }
}

// expect: Dekker: excludes, starves nobody
// expect: Peterson: excludes, starves nobody
// expect: Kessels: excludes, starves nobody
// expect: filter: excludes, starves nobody
// expect: bakery: excludes, starves nobody, admits [2, 1, 0]
// expect: test-and-set: excludes
// expect: compare-and-swap: excludes
// expect: load-linked/store-conditional: excludes
// expect: spin on read: excludes
// expect: static backoff: excludes
// expect: exponential backoff: excludes
// expect: ticket: excludes, starves nobody, admits [2, 1, 0]
// expect: ticket, proportional backoff: excludes, starves nobody, admits [2, 1, 0]
// expect: yielding: excludes
// expect: queue with park and unpark: excludes, starves nobody, admits [2, 1, 0]
// expect: futex-style: excludes
// expect: two-phase: excludes
