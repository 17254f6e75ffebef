package threads;

import java.util.Arrays;
import java.util.function.IntConsumer;

// run:
// tags: nib-only
// expect: arraycopy: few steps in a turn
// expect: fill: few steps in a turn
// expect: allocation: few steps in a turn
// expect: collection: few steps in a turn
/** A step that takes long but makes few calls uses up a turn in proportion to its work. */
public class LongSteps {
  static final int SIZE = 1 << 20;
  static byte[] from = new byte[SIZE];
  static byte[] to = new byte[SIZE];

  public static void main(String[] arguments) throws Exception {
    measure("arraycopy", step -> System.arraycopy(from, 0, to, 0, SIZE));
    measure("fill", step -> Arrays.fill(to, (byte) step));
    measure("allocation", step -> to = new byte[SIZE]);
    measure("collection", step -> System.gc());
  }

  static void measure(String name, IntConsumer work) {
    Thread other = new Thread();
    other.start();
    int steps = 0;
    while (other.getState() == Thread.State.RUNNABLE && steps < 100) {
      work.accept(steps++);
    }
    System.out.println(name + ": " + (steps < 100 ? "few" : "many") + " steps in a turn");
  }
}
