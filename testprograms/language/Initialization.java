package language;

import static support.Report.kind;
import static support.Report.print;

/** What initializes a class, in which order, and what becomes of one that fails (JVMS 5.5). */
// run:
// tags: gc sanitize
public class Initialization {
  private static final StringBuilder LOG = new StringBuilder();

  static int note(String event) {
    LOG.append(LOG.length() == 0 ? "" : " ").append(event);
    return 1;
  }

  static void step(String label, Object result) {
    print(label, result, "[".concat(LOG.toString()).concat("]"));
    LOG.setLength(0);
  }

  interface Plain {
    int PLAIN = note("Plain");
  }

  interface WithDefault {
    int WITH_DEFAULT = note("WithDefault");

    default void act() {}
  }

  interface Extending extends WithDefault, Plain {
    int EXTENDING = note("Extending");

    static int function() {
      return 2;
    }
  }

  static class Base {
    static int inherited = note("Base");

    int field = note("Base.field");

    Base() {
      note(describe());
    }

    String describe() {
      return "Base()";
    }
  }

  static class Derived extends Base implements Extending {
    static final int CONSTANT = 7;
    static int own = note("Derived");

    String name = "named";

    Derived(int argument) {
      note(describe());
    }

    @Override
    String describe() {
      return String.valueOf(name);
    }
  }

  static class Written {
    static int value = note("Written") + 10;
  }

  static class Chicken {
    static int age = Egg.age + 1;
  }

  static class Egg {
    static int age = Chicken.age + 10;
  }

  /** Its initializer runs its own methods often enough to make them hot, before it has ended. */
  static class SelfUsing {
    static final int[] EARLY = {late()};
    static int sum;

    static {
      for (int i = 0; i < 20_000; i++) {
        sum += late();
      }
    }

    static final int LATE = note("SelfUsing") + 4;

    static int late() {
      return LATE;
    }
  }

  static class Failing {
    static int value = 1 / (note("Failing") - 1);

    static void function() {}
  }

  static class BelowFailing extends Failing {
    static int other = note("BelowFailing");
  }

  /** An instance escapes from the initializer, and still works after the class has failed. */
  static class Escaping implements Runnable {
    static int count;

    static {
      escaped = new Escaping();
      escaped.run();
      if (count > 0) {
        throw new AssertionError("an Error is not wrapped");
      }
    }

    @Override
    public void run() {
      count++;
    }
  }

  static Runnable escaped;

  public static void main(String[] arguments) throws ClassNotFoundException {
    Object object = "";
    step("constant", Derived.CONSTANT);
    step("class literal", Derived.class.getSimpleName());
    step("array", new Derived[1][1].length);
    step("instanceof", object instanceof Derived);
    step("forName without initializing",
        Class.forName(Derived.class.getName(), false, Derived.class.getClassLoader()).getSimpleName());
    step("inherited field", Derived.inherited);
    step("new", new Derived(note("argument")).name);
    step("again", new Derived(0).field);
    step("static method of an interface", Extending.function());
    step("inherited field of an interface", Derived.PLAIN);
    step("putstatic", Written.value = note("value"));
    step("after putstatic", Written.value);
    step("cycle", new int[] {Chicken.age, Egg.age});
    step("during initialization", new int[] {SelfUsing.EARLY[0], SelfUsing.sum, SelfUsing.late()});

    kind("subclass of a failing class", () -> BelowFailing.other++);
    kind("its field", () -> Failing.value++);
    kind("its method", () -> Failing.function());
    kind("its instance", () -> new Failing());
    kind("the subclass again", () -> new BelowFailing());
    step("initializers run", "");
    kind("failing with an Error", () -> Escaping.count++);
    kind("the instance that escaped", () -> escaped.hashCode());
  }
}

// expect: constant: 7 []
// expect: class literal: Derived []
// expect: array: 1 []
// expect: instanceof: false []
// expect: forName without initializing: Derived []
// expect: inherited field: 1 [Base]
// expect: new: named [WithDefault Derived argument Base.field null named]
// expect: again: 1 [Base.field null named]
// expect: static method of an interface: 2 [Extending]
// expect: inherited field of an interface: 1 [Plain]
// expect: putstatic: 1 [value Written]
// expect: after putstatic: 1 []
// expect: cycle: [11, 10] []
// expect: during initialization: [0, 0, 5] [SelfUsing]
// expect: subclass of a failing class: ExceptionInInitializerError <- ArithmeticException
// expect: its field: NoClassDefFoundError <- ExceptionInInitializerError
// expect: its method: NoClassDefFoundError <- ExceptionInInitializerError
// expect: its instance: NoClassDefFoundError <- ExceptionInInitializerError
// expect: the subclass again: NoClassDefFoundError <- ExceptionInInitializerError
// expect: initializers run:  [Failing]
// expect: failing with an Error: AssertionError
// expect: the instance that escaped: ok
