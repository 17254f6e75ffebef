package invoke;

import static java.lang.invoke.MethodType.methodType;
import static support.Report.kind;
import static support.Report.show;

import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.SwitchPoint;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

// run:
// run: -esa
public class Handles {
  static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();
  static final MethodType BINARY = methodType(int.class, int.class, int.class);

  static long total;
  double ratio = 0.5;

  static class Lazy {
    static int value = 7;

    static {
      System.out.println("Lazy is initialized");
    }
  }

  @Override
  public String toString() {
    return "overridden";
  }

  public static void main(String[] arguments) throws Throwable {
    members();
    errors();
    combinators(LOOKUP.findStatic(Integer.class, "sum", BINARY));
  }

  static void members() throws Throwable {
    MethodType toText = methodType(String.class);
    show("virtual", () -> LOOKUP.findVirtual(Object.class, "toString", toText).invoke(new Handles()));
    show("special", () -> ((String) LOOKUP.findSpecial(Object.class, "toString", toText, Handles.class)
        .invokeExact(new Handles())).startsWith("invoke.Handles@"));
    show("interface", () -> LOOKUP.findVirtual(List.class, "size", methodType(int.class)).invoke(List.of(1)));
    show("inherited default", () -> LOOKUP.revealDirect(
        LOOKUP.findVirtual(AbstractList.class, "stream", methodType(java.util.stream.Stream.class))));
    show("constructor", () -> LOOKUP.findConstructor(ArrayList.class, methodType(void.class)).invoke());
    show("array clone", () -> MethodHandles.publicLookup()
        .findVirtual(int[].class, "clone", methodType(Object.class)).invoke(new int[2]));
    show("varargs", () -> LOOKUP.unreflect(Arrays.class.getMethod("asList", Object[].class)).invoke(1, "b", 3L));
    show("getter", () -> LOOKUP.findGetter(Handles.class, "ratio", double.class).invoke(new Handles()));
    LOOKUP.unreflectSetter(Handles.class.getDeclaredField("total")).invoke(5);
    show("setter", () -> total);
    MethodHandle lazy = LOOKUP.findStaticGetter(Lazy.class, "value", int.class);
    System.out.println("found");
    show("lazy", () -> (int) lazy.invokeExact());
    show("caller", () -> LOOKUP.findStatic(MethodHandles.class, "lookup", methodType(MethodHandles.Lookup.class))
        .invoke().toString().startsWith("invoke.Handles"));
  }

  static void errors() throws Throwable {
    MethodHandle length = LOOKUP.findVirtual(String.class, "length", methodType(int.class));
    show("inexact", () -> length.invokeExact("text"));
    show("wrong class", () -> length.invoke(1.5));
    kind("null receiver", () -> length.invoke((String) null));
    show("null handle", () -> ((MethodHandle) null).invoke(1));
    show("no method", () -> LOOKUP.findStatic(Handles.class, "absent", BINARY));
    show("no field", () -> LOOKUP.findGetter(Handles.class, "absent", int.class));
    kind("not static", () -> LOOKUP.findStatic(String.class, "length", methodType(int.class)));
    kind("private", () -> LOOKUP.findGetter(String.class, "hash", int.class));
    kind("reflective", () -> MethodHandle.class.getMethod("invoke", Object[].class).invoke(length, (Object) null));
  }

  static void combinators(MethodHandle sum) throws Throwable {
    MethodHandle divide = LOOKUP.findStatic(Math.class, "floorDiv", BINARY);
    MethodHandle zero = MethodHandles.empty(methodType(int.class, ArithmeticException.class));
    show("bound", () -> MethodHandles.insertArguments(sum, 0, 40).invoke(2));
    show("spread", () -> sum.invokeWithArguments(List.of(1, 2)));
    show("caught", () -> MethodHandles.catchException(divide, ArithmeticException.class, zero).invoke(1, 0));
    show("loop", () -> MethodHandles.countedLoop(MethodHandles.constant(int.class, 200), null, sum).invoke());
    show("invoker", () -> MethodHandles.exactInvoker(BINARY).invoke(sum, 3, 4));
    show("proxy", () -> MethodHandleProxies.asInterfaceInstance(IntBinaryOperator.class, sum).applyAsInt(5, 6));
    show("metafactory", () -> ((IntBinaryOperator) LambdaMetafactory
        .metafactory(LOOKUP, "applyAsInt", methodType(IntBinaryOperator.class), BINARY, sum, BINARY)
        .getTarget().invokeExact()).applyAsInt(7, 8));

    MutableCallSite site = new MutableCallSite(sum);
    SwitchPoint point = new SwitchPoint();
    MethodHandle guarded = point.guardWithTest(site.dynamicInvoker(), sum);
    show("site", () -> guarded.invoke(8, 2));
    site.setTarget(divide);
    show("retargeted", () -> guarded.invoke(8, 2));
    SwitchPoint.invalidateAll(new SwitchPoint[] {point});
    show("invalidated", () -> guarded.invoke(8, 2));
  }
}

// expect: virtual: overridden
// expect: special: true
// expect: interface: 1
// expect: inherited default: invokeVirtual java.util.AbstractList.stream:()Stream
// expect: constructor: []
// expect: array clone: [0, 0]
// expect: varargs: [1, b, 3]
// expect: getter: 0.5
// expect: setter: 5
// expect: found
// expect: Lazy is initialized
// expect: lazy: 7
// expect: caller: true
// expect: inexact: WrongMethodTypeException: expected (String)int but found (String)Object
// expect: wrong class: WrongMethodTypeException: cannot convert MethodHandle(String)int to (double)Object
// expect: null receiver: NullPointerException
// expect: null handle: NullPointerException: Cannot invoke "java.lang.invoke.MethodHandle.invoke(int)" because "null" is null
// expect: no method: NoSuchMethodException: no such method: invoke.Handles.absent(int,int)int/invokeStatic <- NoSuchMethodError: 'int invoke.Handles.absent(int, int)'
// expect: no field: NoSuchFieldException: no such field: invoke.Handles.absent/int/getField <- NoSuchFieldError: absent
// expect: not static: IllegalAccessException <- IncompatibleClassChangeError
// expect: private: IllegalAccessException
// expect: reflective: InvocationTargetException <- UnsupportedOperationException
// expect: bound: 42
// expect: spread: 3
// expect: caught: 0
// expect: loop: 19900
// expect: invoker: 7
// expect: proxy: 11
// expect: metafactory: 15
// expect: site: 10
// expect: retargeted: 4
// expect: invalidated: 10
