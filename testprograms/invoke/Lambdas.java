package invoke;

import static support.Report.show;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

// tags: gc sanitize
public class Lambdas {
  interface Marker {}

  interface General {
    Object get();
  }

  interface Specific {
    String get();
  }

  interface Both extends General, Specific {}

  interface Greeter {
    private String secret() {
      return "secret";
    }

    default Supplier<String> teller() {
      return this::secret;
    }
  }

  interface Portable extends Function<String, Object>, Serializable {}

  public static void main(String[] arguments) {
    conversions();
    kinds();
    classes();
    serialization();
  }

  static <T> T identity(T value) {
    return value;
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  static void conversions() {
    show("unbox and box", () -> ((BiFunction<Integer, Short, Long>) Long::sum).apply(1, (short) 2));
    show("char to long", () -> ((ToLongFunction<Character>) Long::valueOf).applyAsLong('a'));
    show("widen", () -> ((IntToDoubleFunction) Long::bitCount).applyAsDouble(-1));
    show("generic result", () -> ((ToDoubleFunction<Float>) Lambdas::identity).applyAsDouble(1.5f));
    show("null result", () -> ((ToDoubleFunction<Float>) Lambdas::identity).applyAsDouble(null));
    show("wrong argument", () -> ((Function) (Function<String, Integer>) String::length).apply(1));
    show("null receiver", () -> ((Function<String, Integer>) String::length).apply(null));
    show("dropped result", () -> {
      ((Consumer<Long>) Long::reverse).accept(1L);
      return "ok";
    });
  }

  static void kinds() {
    long wide = 1L << 40;
    double real = 0.5;
    byte small = -3;
    show("captures", () -> ((LongSupplier) () -> (long) (wide * real) + small).getAsLong());
    show("constructor", () -> ((Function<List<String>, List<String>>) ArrayList::new).apply(List.of("x")));
    show("array constructor", () -> ((IntFunction<int[]>) int[]::new).apply(2));
    show("interface method", () -> ((Function<List<?>, Integer>) List::size).apply(List.of(1, 2)));
    show("method of Object", () -> ((Function<Comparable<?>, String>) Comparable::toString).apply(7));
    show("private interface method", () -> new Greeter() {}.teller().get());
    show("bridge", () -> ((General) (Both) () -> "bridged").get());
    Supplier<Runnable> constant = () -> () -> {};
    show("one instance", () -> constant.get() == constant.get());
    show("stack trace", () -> Stream.of(((Supplier<Throwable>) Throwable::new).get().getStackTrace())
        .map(StackTraceElement::getMethodName).filter(name -> !name.startsWith("lambda$")).toList());
  }

  static String describe(Object lambda) {
    Class<?> type = lambda.getClass();
    Member[][] members = {type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods()};
    return Stream.of(members).flatMap(Stream::of)
        .map(member -> Modifier.toString(member.getModifiers()) + " " + member.getName().replaceAll("\\$\\d+/.*", ""))
        .sorted().toList() + " " + Stream.of(type.getInterfaces()).map(Class::getSimpleName).toList();
  }

  static void classes() {
    int captured = Integer.parseInt("4");
    Supplier<Integer> plain = () -> captured;
    Class<?> type = plain.getClass();
    show("name", () -> type.getName().matches("invoke\\.Lambdas\\$\\$Lambda\\$\\d+/0x[0-9a-f]+"));
    show("class", () -> List.of(type.isHidden(), type.isSynthetic(), type.getModifiers(), type.getNestHost(),
        type.getProtectionDomain() == Lambdas.class.getProtectionDomain()));
    show("plain", () -> describe(plain));
    show("marked", () -> describe((Runnable & Marker & Serializable) () -> {}));
  }

  static Object roundTrip(Object value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream output = new ObjectOutputStream(bytes)) {
      output.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  static void serialization() {
    long captured = Long.parseLong("5");
    Portable[] functions = {text -> text + captured, String::length, StringBuilder::new, "bound "::concat};
    for (Portable function : functions) {
      show("round trip", () -> ((Portable) roundTrip(function)).apply("text"));
    }
    show("replacement", () -> {
      Method replace = functions[1].getClass().getDeclaredMethod("writeReplace");
      replace.setAccessible(true);
      return replace.invoke(functions[1]);
    });
  }
}

// expect: unbox and box: 3
// expect: char to long: 97
// expect: widen: 64.0
// expect: generic result: 1.5
// expect: null result: NullPointerException
// expect: wrong argument: ClassCastException: class java.lang.Integer cannot be cast to class java.lang.String (java.lang.Integer and java.lang.String are in module java.base of loader 'bootstrap')
// expect: null receiver: NullPointerException
// expect: dropped result: ok
// expect: captures: 549755813885
// expect: constructor: [x]
// expect: array constructor: [0, 0]
// expect: interface method: 2
// expect: method of Object: 7
// expect: private interface method: secret
// expect: bridge: bridged
// expect: one instance: true
// expect: stack trace: [outcome, report, show, kinds, main]
// expect: name: true
// expect: class: [true, true, 4112, class invoke.Lambdas, true]
// expect: plain: [private final arg$1, private invoke.Lambdas$$Lambda, public get] [Supplier]
// expect: marked: [private final writeReplace, private invoke.Lambdas$$Lambda, public run] [Runnable, Marker, Serializable]
// expect: round trip: text5
// expect: round trip: 4
// expect: round trip: text
// expect: round trip: bound text
// expect: replacement: SerializedLambda[capturingClass=class invoke.Lambdas, functionalInterfaceMethod=invoke/Lambdas$Portable.apply:(Ljava/lang/Object;)Ljava/lang/Object;, implementation=invokeVirtual java/lang/String.length:()I, instantiatedMethodType=(Ljava/lang/String;)Ljava/lang/Object;, numCaptured=0]
