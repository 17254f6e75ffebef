package benchmarks;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import support.Arguments;
import support.Figure;
import support.Threads;

/** Passes items between two threads through an ArrayBlockingQueue of four. */
// run: -- 1000
// tags: threads sanitize
public class SmallQueue {
  public static void main(String[] arguments) throws Exception {
    int items = Arguments.integer(arguments, 0, 150_000);
    BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(4);
    Figure.time("step", items, () -> {
      Thread producer = Threads.start(() -> {
        for (int i = 0; i < items; i++) {
          queue.put(i);
        }
      });
      long sum = 0;
      for (int i = 0; i < items; i++) {
        sum += queue.take();
      }
      producer.join();
      System.out.println(sum);
    });
  }
}

// expect: 499500
