package benchmarks;

import support.Arguments;
import support.Figure;

/** Calls one method again and again, plain and then synchronized. */
// run: -- 1000
public class MutexTest {
  private int count;

  void plain() {
    count++;
  }

  synchronized void locked() {
    count++;
  }

  public static void main(String[] arguments) throws Exception {
    int calls = Arguments.integer(arguments, 0, 5_000_000);
    MutexTest test = new MutexTest();
    Figure.time("plain", calls, () -> {
      for (int i = 0; i < calls; i++) {
        test.plain();
      }
    });
    Figure.time("synchronized", calls, () -> {
      for (int i = 0; i < calls; i++) {
        test.locked();
      }
    });
    System.out.println(test.count);
  }
}

// expect: 2000
