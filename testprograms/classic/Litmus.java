package classic;

import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import support.Arguments;
import support.Threads;

/**
 * The three litmus tests of sequential consistency. Java promises it for volatile variables, and nib for plain ones
 * too. With a tiny quantum every outcome that is allowed must also appear, which shows that the threads interleave.
 */
// run[volatile]: --quantum=1 -- 100 volatile
// run[plain]: --quantum=1 -- 600 plain outcomes
// tags[plain]: nib-only
public class Litmus {
  interface Variable {
    int read();

    void write(int value);
  }

  static class Plain implements Variable {
    private int value;

    @Override
    public int read() {
      Delay.allowSwitch();
      return value;
    }

    @Override
    public void write(int value) {
      Delay.allowSwitch();
      this.value = value;
    }
  }

  static class Volatile implements Variable {
    private volatile int value;

    @Override
    public int read() {
      Delay.allowSwitch();
      return value;
    }

    @Override
    public void write(int value) {
      Delay.allowSwitch();
      this.value = value;
    }
  }

  /** One thread's part. x and y start at 0, and what is read goes into `seen`. */
  interface Part {
    void run(Variable x, Variable y, int[] seen);
  }

  private final Random random = new Random(1);
  private final int rounds;
  private final Supplier<Variable> variables;
  private final boolean listOutcomes;

  Litmus(String[] arguments) {
    rounds = Arguments.integer(arguments, 0, 300);
    variables = Arrays.asList(arguments).contains("plain") ? Plain::new : Volatile::new;
    listOutcomes = Arrays.asList(arguments).contains("outcomes");
  }

  void test(String name, String forbidden, Part... parts) throws InterruptedException {
    Set<String> outcomes = new TreeSet<>();
    for (int round = 0; round < rounds; round++) {
      Variable x = variables.get();
      Variable y = variables.get();
      int[] seen = new int[forbidden.length()];
      int[] delays = random.ints(parts.length, 0, 12).toArray();
      OneShotBarrier start = new OneShotBarrier(parts.length);
      Threads.runAll(parts.length, self -> {
        start.await();
        Delay.spin(delays[self]);
        parts[self].run(x, y, seen);
      });
      outcomes.add(Arrays.toString(seen).replaceAll("\\D", ""));
    }
    System.out.println(name + ": " + (outcomes.contains(forbidden) ? "saw " : "never ") + forbidden
        + (listOutcomes ? ", but " + outcomes : ""));
  }

  public static void main(String[] arguments) throws InterruptedException {
    Litmus litmus = new Litmus(arguments);
    litmus.test("store buffering", "00",
        (x, y, seen) -> {
          x.write(1);
          seen[0] = y.read();
        },
        (x, y, seen) -> {
          y.write(1);
          seen[1] = x.read();
        });
    litmus.test("message passing", "10",
        (data, flag, seen) -> {
          data.write(1);
          flag.write(1);
        },
        (data, flag, seen) -> {
          seen[0] = flag.read();
          seen[1] = data.read();
        });
    litmus.test("write causality", "110",
        (x, y, seen) -> x.write(1),
        (x, y, seen) -> {
          seen[0] = x.read();
          y.write(1);
        },
        (x, y, seen) -> {
          seen[1] = y.read();
          seen[2] = x.read();
        });
  }
}

// expect[volatile]: store buffering: never 00
// expect[volatile]: message passing: never 10
// expect[volatile]: write causality: never 110
// expect[plain]: store buffering: never 00, but [01, 10, 11]
// expect[plain]: message passing: never 10, but [00, 01, 11]
// expect[plain]: write causality: never 110, but [000, 001, 010, 011, 100, 101, 111]
