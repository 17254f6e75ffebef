package language;

import static support.Report.attempt;
import static support.Report.show;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The choice of a handler, finally blocks, resources, and the monitors that unwinding releases. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
// tags[cold]: gc
public class Exceptions {
  static <T extends Throwable> int raise(T thrown) throws T {
    throw thrown;
  }

  static String handlerOf(Throwable thrown) {
    try {
      try {
        return "returned " + raise(thrown);
      } catch (IllegalStateException | IOException inner) {
        return "inner";
      } catch (RuntimeException inner) {
        throw new Error(inner);
      } catch (Error inner) {
        return "a sibling must not catch what a handler throws";
      }
    } catch (Throwable outer) {
      return outer.getCause() == null ? "outer" : "outer, wrapped";
    }
  }

  @SuppressWarnings("finally")
  static int overridden(boolean byThrowing) {
    try {
      return byThrowing ? raise(new Error()) : 1;
    } finally {
      return 2;
    }
  }

  static int valueIsKept() {
    int value = 1;
    try {
      return value;
    } finally {
      value = 2;
    }
  }

  static List<String> leavingALoop() {
    List<String> log = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      try {
        try {
          if (i == 0) {
            continue;
          }
          if (i == 2) {
            break;
          }
          raise(new IOException());
        } finally {
          log.add("inner");
        }
      } catch (IOException expected) {
        log.add("caught");
      } finally {
        log.add("outer");
      }
    }
    return log;
  }

  /** The handler sees each local as it was when the instruction failed. */
  static Object localsAtTheFault(int[] array) {
    int small = 1;
    long large = 1;
    Object reference = "first";
    try {
      small = 2;
      large = array[0];
      reference = new int[] {small};
      small = array[1] + small++;
      reference = null;
      large /= array[1];
    } catch (RuntimeException expected) {
      return new Object[] {small, large, reference};
    }
    return "no fault";
  }

  record Resource(String name, List<String> log, boolean failing) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      log.add(name);
      if (failing) {
        throw new IOException(name);
      }
    }
  }

  static List<String> resources() {
    List<String> log = new ArrayList<>();
    try (Resource first = new Resource("a", log, true);
        Resource none = null;
        Resource second = new Resource("b", log, false)) {
      throw new IOException(none == null ? first.name() : second.name());
    } catch (IOException thrown) {
      log.add(thrown.getSuppressed()[0].getMessage());
    }
    return log;
  }

  synchronized void failHoldingBoth(Object other, int depth) {
    synchronized (other) {
      if (depth == 0) {
        throw new IllegalStateException();
      }
      failHoldingBoth(other, depth - 1);
    }
  }

  static synchronized int divideHoldingTheClass(int divisor) {
    return 1 / divisor;
  }

  static boolean[] monitorsAfterUnwinding() {
    Exceptions receiver = new Exceptions();
    Object other = new Object();
    boolean stillHeld = false;
    synchronized (other) {
      try {
        receiver.failHoldingBoth(other, 3);
      } catch (IllegalStateException expected) {
        stillHeld = Thread.holdsLock(other);
      }
    }
    try {
      divideHoldingTheClass(0);
    } catch (ArithmeticException expected) {
      stillHeld &= !Thread.holdsLock(Exceptions.class);
    }
    return new boolean[] {stillHeld, Thread.holdsLock(other), Thread.holdsLock(receiver)};
  }

  public static void main(String[] arguments) {
    for (Throwable thrown : List.of(new IOException(), new IllegalStateException(), new ClassCastException(),
        new Exception())) {
      show(thrown.getClass().getSimpleName(), () -> handlerOf(thrown));
    }
    show("finally overrides", () -> new int[] {overridden(false), overridden(true), valueIsKept()});
    attempt("finally replaces an exception", () -> {
      try {
        raise(new IOException("first"));
      } finally {
        raise(new IOException("second"));
      }
    });
    show("leaving a loop", Exceptions::leavingALoop);
    for (int[] array : new int[][] {null, {7}, {7, 0}, {7, 1}}) {
      show("locals", () -> localsAtTheFault(array));
    }
    show("resources", Exceptions::resources);
    show("monitors", Exceptions::monitorsAfterUnwinding);
    attempt("throw null", () -> raise(null));
  }
}

// expect: IOException: inner
// expect: IllegalStateException: inner
// expect: ClassCastException: outer, wrapped
// expect: Exception: outer
// expect: finally overrides: [2, 2, 1]
// expect: finally replaces an exception: IOException: second
// expect: leaving a loop: [inner, outer, inner, caught, outer, inner, outer]
// expect: locals: [2, 1, first]
// expect: locals: [2, 7, [2]]
// expect: locals: [2, 7, null]
// expect: locals: no fault
// expect: resources: [b, a, a]
// expect: monitors: [true, false, false]
// expect: throw null: NullPointerException: Cannot throw exception because "thrown" is null
