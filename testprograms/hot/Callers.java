package hot;

import static support.Report.show;

import java.lang.invoke.MethodHandles;
import java.util.List;

/** Inlined frames are visible to everything that looks at the stack. */
// run: -Drepeat=3000
// tags: sanitize
public class Callers {
  private static final StackWalker WALKER = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  static class Inner {
    static Class<?> caller() {
      return WALKER.getCallerClass();
    }

    static Class<?> lookupClass() {
      return MethodHandles.lookup().lookupClass();
    }

    static List<String> frames() {
      return WALKER.walk(frames -> frames.limit(2)
          .map(frame -> frame.getMethodName() + ":" + frame.getLineNumber() + "@" + frame.getByteCodeIndex())
          .toList());
    }

    static StackTraceElement[] ownTrace() {
      return Thread.currentThread().getStackTrace();
    }
  }

  static class Middle {
    static Class<?> caller() {
      return Inner.caller();
    }

    static List<String> frames(boolean first) {
      return first ? Inner.frames() : Inner.frames();
    }

    static StackTraceElement[] ownTrace() {
      return Inner.ownTrace();
    }
  }

  public static void main(String[] arguments) {
    show("caller", () -> Middle.caller());
    show("caller-sensitive method", () -> Inner.lookupClass());
    show("first call", () -> Middle.frames(true));
    show("second call", () -> Middle.frames(false));
    show("getStackTrace", () -> List.of(Middle.ownTrace()).subList(1, 3));
  }
}

// expect: caller: class hot.Callers$Middle
// expect: caller-sensitive method: class hot.Callers$Inner
// expect: first call: [frames:24@8, frames:40@4]
// expect: second call: [frames:24@8, frames:40@10]
// expect: getStackTrace: [hot.Callers$Inner.ownTrace(Callers.java:30), hot.Callers$Middle.ownTrace(Callers.java:44)]
