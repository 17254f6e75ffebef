package classic;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import support.Arguments;
import support.Threads;

/** Tests the semaphore, the buffer, the readers-writer lock, the barriers and the linked word. */
// run[1]: --quantum=1
// run[5]: --quantum=5
// tags[5]: nib-only threads sanitize
public class CoordinationGuarantees {
  private static int rounds;

  static void require(boolean condition, String guarantee) {
    if (!condition) {
      throw new AssertionError(guarantee);
    }
  }

  static void semaphore() throws InterruptedException {
    Semaphore semaphore = new Semaphore(3);
    Occupancy section = new Occupancy();
    Threads.runAll(6, self -> {
      for (int round = 0; round < rounds; round++) {
        semaphore.acquire();
        section.enter();
        while (section.most() < 3) {
          Thread.yield();
        }
        Delay.jitter(round, self);
        section.leave();
        semaphore.release();
      }
    });
    System.out.println("semaphore of 3: at most " + section.most() + " inside");
  }

  /** Threads 0 and 1 produce, and 2 and 3 consume. An item is its round and its producer. */
  static void boundedBuffer() throws InterruptedException {
    BoundedBuffer buffer = new BoundedBuffer(2);
    AtomicIntegerArray deliveries = new AtomicIntegerArray(2 * rounds);
    Threads.runAll(4, self -> {
      int[] latest = {-1, -1};
      for (int round = 0; round < rounds; round++) {
        if (self < 2) {
          buffer.put(2 * round + self);
        } else {
          int item = buffer.take();
          require(item > latest[item % 2], "a producer's items stay in order");
          latest[item % 2] = item;
          deliveries.incrementAndGet(item);
        }
        Delay.jitter(round, self);
      }
    });
    for (int item = 0; item < deliveries.length(); item++) {
      require(deliveries.get(item) == 1, "each item is delivered once");
    }
    System.out.println("bounded buffer: each item once, in order");
  }

  static void readersAndWriters() throws InterruptedException {
    ReadersWriterLock lock = new ReadersWriterLock();
    OneShotBarrier allReading = new OneShotBarrier(3);
    Threads.runAll(3, self -> {
      lock.startReading();
      allReading.await();
      lock.stopReading();
    });

    Occupancy writers = new Occupancy();
    int[] pair = new int[2];
    Threads.runAll(5, self -> {
      for (int round = 0; round < rounds; round++) {
        if (self < 2) {
          lock.startWriting();
          writers.enter();
          pair[0]++;
          Delay.jitter(round, self);
          pair[1]++;
          writers.leave();
          lock.stopWriting();
        } else {
          lock.startReading();
          int first = pair[0];
          Delay.jitter(round, self);
          require(first == pair[1] && writers.now() == 0, "no write during a read");
          lock.stopReading();
        }
      }
    });
    require(writers.most() == 1 && pair[1] == 2 * rounds, "one writer at a time");
    System.out.println("readers-writer lock: readers share, a writer is alone");
  }

  static void barriers() throws InterruptedException {
    int[] phases = new int[4];
    OneShotBarrier once = new OneShotBarrier(phases.length);
    Threads.runAll(phases.length, self -> {
      Delay.spin(50 * self);
      phases[self] = 1;
      once.await();
      require(Arrays.stream(phases).allMatch(phase -> phase == 1), "all have arrived");
    });
    System.out.println("one-shot barrier: nobody leaves early");

    SenseBarrier barrier = new SenseBarrier(phases.length);
    Threads.runAll(phases.length, self -> {
      for (int round = 0; round < rounds; round++) {
        Delay.jitter(round, self);
        phases[self] = round;
        barrier.await();
        for (int phase : phases) {
          require(phase == round, "all are in the same phase");
        }
        barrier.await();
      }
    });
    System.out.println("sense-reversing barrier: all in the same phase");
  }

  static void linkedWord() {
    LinkedWord word = new LinkedWord();
    long link = word.loadLinked();
    word.store(1);
    word.store(0);
    require(!word.storeConditional(link, 2), "a link is broken by a change and its undoing");
    require(word.storeConditional(word.loadLinked(), 2), "a fresh link holds");
    System.out.println("store-conditional: notices a value that came back");
  }

  public static void main(String[] arguments) throws InterruptedException {
    rounds = Arguments.integer(arguments, 0, 50);
    semaphore();
    boundedBuffer();
    readersAndWriters();
    barriers();
    linkedWord();
  }
}

// expect: semaphore of 3: at most 3 inside
// expect: bounded buffer: each item once, in order
// expect: readers-writer lock: readers share, a writer is alone
// expect: one-shot barrier: nobody leaves early
// expect: sense-reversing barrier: all in the same phase
// expect: store-conditional: notices a value that came back
