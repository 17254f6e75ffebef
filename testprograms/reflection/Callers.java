package reflection;

import static java.lang.StackWalker.Option.RETAIN_CLASS_REFERENCE;
import static java.lang.StackWalker.Option.SHOW_HIDDEN_FRAMES;
import static java.lang.StackWalker.Option.SHOW_REFLECT_FRAMES;
import static support.Report.print;
import static support.Report.show;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** StackWalker, and who counts as a method's caller. */
// run[cold]:
// run[hot]: -Drepeat=1500
// tags[cold]: sanitize
public class Callers {
  static final StackWalker WALKER = StackWalker.getInstance(RETAIN_CLASS_REFERENCE);

  static class Callee {
    final StackFrame frame = WALKER.walk(Stream::findFirst).orElseThrow();

    static Class<?> caller() {
      return WALKER.getCallerClass();
    }

    static List<String> names(StackWalker walker) {
      return walker.walk(frames -> frames.limit(3).map(StackFrame::getMethodName).toList());
    }
  }

  static long count(int depth) {
    return depth == 0 ? WALKER.walk(frames -> frames.filter(each -> each.getMethodName().equals("count")).count())
                      : count(depth - 1);
  }

  public static void main(String[] arguments) throws Throwable {
    StackFrame frame = new Callee().frame;
    print("frame", frame, frame.getDeclaringClass(), frame.getMethodType(), frame.getDescriptor(),
        frame.getByteCodeIndex(), frame.isNativeMethod());
    show("direct", () -> Callee.caller());
    print("reflected", Callee.class.getDeclaredMethod("caller").invoke(null));
    print("by handle",
        MethodHandles.lookup().findStatic(Callee.class, "caller", MethodType.methodType(Class.class)).invoke());
    Supplier<Class<?>> reference = Callee::caller;
    show("by reference", () -> reference.get());
    for (StackWalker walker : List.of(WALKER, StackWalker.getInstance(SHOW_REFLECT_FRAMES))) {
      print("names", Callee.class.getDeclaredMethod("names", StackWalker.class).invoke(null, walker));
    }
    Supplier<List<String>> hidden = () -> Callee.names(StackWalker.getInstance(SHOW_HIDDEN_FRAMES));
    print("hidden", hidden.get().get(2));
    print("several batches", count(700));
    print("after the walk", WALKER.walk(frames -> frames.toList()).toString());
    support.Report.kind("escaped stream", () -> WALKER.walk(frames -> frames).count());
    show("lookup", () -> MethodHandles.lookup());
    print("reflected lookup", MethodHandles.class.getMethod("lookup").invoke(null));
  }
}

// expect: frame: reflection.Callers$Callee.<init>(Callers.java:24) class reflection.Callers$Callee ()void ()V 13 false
// expect: direct: class reflection.Callers
// expect: reflected: class reflection.Callers
// expect: by handle: class reflection.Callers
// expect: by reference: class reflection.Callers
// expect: names: [names, main]
// expect: names: [names, invoke0, invoke]
// expect: hidden: get
// expect: several batches: 701
// expect: after the walk: [reflection.Callers.main(Callers.java:56)]
// expect: escaped stream: IllegalStateException
// expect: lookup: reflection.Callers
// expect: reflected lookup: reflection.Callers
