package gc;

import static support.Report.kind;
import static support.Report.print;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import support.Report;

/** StackOverflowError can be caught again and again, on every path by which a method can be called. */
// run[default]:
// run[small]: -Xss256k
// tags: sanitize
public class StackOverflow {
  static int depth;
  static int unwound;
  static MethodHandle handle;

  static void plain() {
    depth++;
    plain();
  }

  static long wide(long a, double b, long c, Object d, long e, long f, int g) {
    return a + wide(c, b + 1, e, d, f, a, g + 1) + c * e;
  }

  static void withFinally() {
    depth++;
    try {
      withFinally();
    } finally {
      unwound++;
    }
  }

  synchronized void locked() {
    synchronized (new Object()) {
      locked();
    }
  }

  static void reflective(Method self) throws Throwable {
    try {
      self.invoke(null, self);
    } catch (ReflectiveOperationException wrapper) {
      throw wrapper.getCause();
    }
  }

  static void throughHandle() throws Throwable {
    handle.invokeExact();
  }

  /** This recurses through the VM's own frames, and at their end needs classes that have not been loaded. */
  static Object throughStackWalks() {
    try {
      return StackWalker.getInstance().walk(frames -> throughStackWalks());
    } catch (StackOverflowError expected) {
      try {
        return new int[-depth];
      } catch (NegativeArraySizeException alsoExpected) {
        throw expected;
      }
    }
  }

  /** Catches the error in the deepest frames, and from there overflows, allocates and collects. */
  static int recoverAtTheEdge(int[] attempts) {
    int[] own = {1};
    try {
      return recoverAtTheEdge(attempts) * own[0];
    } catch (StackOverflowError expected) {
      if (attempts[0]++ < 20) {
        plain();
      }
      System.gc();
      return own[0];
    }
  }

  static class Endless {
    final Endless next = new Endless();
  }

  static class Initializer {
    static {
      plain();
    }
  }

  static int depthReached() {
    depth = 0;
    try {
      plain();
    } catch (StackOverflowError expected) {
      return depth;
    }
    return 0;
  }

  static void everyWay() {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < 20; i++) {
      least = Math.min(least, depthReached());
    }
    print("deep every time", least > 1000);
    kind("wide frames", () -> wide(1, 2, 3, "", 4, 5, 6));
    depth = 0;
    unwound = 0;
    kind("finally", StackOverflow::withFinally);
    print("each finally block ran", depth == unwound);
    StackOverflow lock = new StackOverflow();
    kind("synchronized", lock::locked);
    print("still locked", Thread.holdsLock(lock));
    kind("constructors", Endless::new);
    kind("reflection", () -> reflective(StackOverflow.class.getDeclaredMethod("reflective", Method.class)));
    kind("method handles", StackOverflow::throughHandle);
    List<Object> list = new ArrayList<>();
    list.add(list);
    kind("the library", list::hashCode);
    Report.show("at the edge", () -> recoverAtTheEdge(new int[1]));
  }

  public static void main(String[] arguments) throws Exception {
    handle = MethodHandles.lookup().findStatic(StackOverflow.class, "throughHandle", MethodType.methodType(void.class));
    everyWay();
    Thread thread = new Thread(StackOverflow::everyWay);
    thread.start();
    thread.join();
    kind("stack walks", StackOverflow::throughStackWalks);
    kind("an initializer", Initializer::new);
    try {
      plain();
    } catch (StackOverflowError error) {
      print("trace", error.getStackTrace().length, error.getStackTrace()[0].getMethodName(), error.getMessage());
    }
  }
}

// expect: deep every time: true
// expect: wide frames: StackOverflowError
// expect: finally: StackOverflowError
// expect: each finally block ran: true
// expect: synchronized: StackOverflowError
// expect: still locked: false
// expect: constructors: StackOverflowError
// expect: reflection: StackOverflowError
// expect: method handles: StackOverflowError
// expect: the library: StackOverflowError
// expect: at the edge: 1
// expect: deep every time: true
// expect: wide frames: StackOverflowError
// expect: finally: StackOverflowError
// expect: each finally block ran: true
// expect: synchronized: StackOverflowError
// expect: still locked: false
// expect: constructors: StackOverflowError
// expect: reflection: StackOverflowError
// expect: method handles: StackOverflowError
// expect: the library: StackOverflowError
// expect: at the edge: 1
// expect: stack walks: StackOverflowError
// expect: an initializer: StackOverflowError
// expect: trace: 1024 plain null
