package hot;

import static support.Report.print;

/** A class that arrives late overrides methods that hot code has inlined, even while that code is running. */
// run:
// tags: gc sanitize
public class LateOverride {
  private static final int HOT = 20_000;

  interface Sized {
    int size();

    default int doubled() {
      return 2 * size();
    }
  }

  static class Base implements Sized {
    int value = 1;

    @Override
    public int size() {
      return value;
    }

    int first() {
      return 1;
    }

    int second() {
      return 1;
    }

    int third() {
      return 1;
    }

    void change() {}
  }

  static class Between extends Base {
    @Override
    int first() {
      return 100;
    }
  }

  static class During extends Base {
    @Override
    int second() {
      return 100;
    }

    @Override
    void change() {
      value++;
    }
  }

  static class Elsewhere extends Base {
    @Override
    int third() {
      return 100;
    }
  }

  static class Other implements Sized {
    @Override
    public int size() {
      return 7;
    }

    @Override
    public int doubled() {
      return -1;
    }
  }

  static volatile Base shared = new Base();
  static volatile boolean spinning;

  /** By name, since verifying a direct use would load the class early. */
  static Object load(String name) {
    try {
      return Class.forName("hot.LateOverride$".concat(name)).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException unexpected) {
      throw new AssertionError(unexpected);
    }
  }

  static int callFirst(Base base) {
    return base.first();
  }

  static int sumFirst(Base base) {
    int sum = 0;
    for (int i = 0; i < HOT; i++) {
      sum += callFirst(base);
    }
    return sum;
  }

  static int loadingMidway(int turn) {
    Base base = new Base();
    int sum = 0;
    for (int i = 0; i < HOT; i++) {
      if (i == turn) {
        base = (Base) load("During");
      }
      base.change();
      sum += base.second() + base.value;
    }
    return sum;
  }

  static int sumSizes(Sized sized) {
    int sum = 0;
    for (int i = 0; i < HOT; i++) {
      sum += sized.size() + sized.doubled();
    }
    return sum;
  }

  /** Ends only if it sees the override that another thread loads. */
  static void spin() {
    for (int turns = 0; shared.third() == 1; turns++) {
      spinning = turns > HOT;
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    print("between calls", sumFirst(new Base()), sumFirst(new Base()), sumFirst((Base) load("Between")),
        sumFirst(new Base()));
    print("in a running loop", loadingMidway(-1), loadingMidway(-1), loadingMidway(HOT / 2));
    print("a second implementation", sumSizes(new Base()), sumSizes(new Base()), sumSizes((Sized) load("Other")));

    Thread spinner = new Thread(LateOverride::spin);
    spinner.start();
    while (!spinning) {
      Thread.sleep(1);
    }
    shared = (Base) load("Elsewhere");
    spinner.join();
    print("from another thread", shared.third());
  }
}

// expect: between calls: 20000 20000 2000000 20000
// expect: in a running loop: 40000 40000 51035000
// expect: a second implementation: 60000 60000 120000
// expect: from another thread: 100
