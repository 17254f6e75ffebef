package benchmarks;

import support.Arguments;
import support.Figure;

/** Starts threads one after another, and joins each. */
// run: -- 200
// tags: threads sanitize
public class StartAndJoin {
  private static int finished;

  public static void main(String[] arguments) throws Exception {
    int count = Arguments.integer(arguments, 0, 8000);
    Runnable task = () -> finished++;
    Figure.time("step", count, () -> {
      for (int i = 0; i < count; i++) {
        Thread thread = new Thread(task);
        thread.start();
        thread.join();
      }
    });
    System.out.println(finished);
  }
}

// expect: 200
