package benchmarks;

import support.Arguments;
import support.Figure;
import support.Threads;

/** Two threads take turns through wait and notify. */
// run: -- 500
// tags: threads sanitize
public class HandOff {
  private int turns;

  synchronized void takeTurn(int player) throws InterruptedException {
    while (turns % 2 != player) {
      wait();
    }
    turns++;
    notify();
  }

  public static void main(String[] arguments) throws Exception {
    int turnsEach = Arguments.integer(arguments, 0, 50_000);
    HandOff table = new HandOff();
    Figure.time("step", 2L * turnsEach, () -> Threads.runAll(2, player -> {
      for (int i = 0; i < turnsEach; i++) {
        table.takeTurn(player);
      }
    }));
    System.out.println(table.turns);
  }
}

// expect: 1000
