package reflection;

import static support.Report.print;
import static support.Report.show;

import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.InvocationHandler;
import java.util.List;

/** Annotations in every place and of every type, and the proxies that they are made of. */
// run:
// tags: sanitize
public class Annotations {
  @Retention(RetentionPolicy.RUNTIME)
  @Inherited
  @interface Everything {
    byte small() default -1;

    char letter() default 'é';

    long large() default 1L << 40;

    float single() default 0.5f;

    double real() default -0.0;

    String[] texts() default {"a\0b", "\uD83D\uDE00"};

    Class<?> type() default int[].class;

    ElementType choice() default ElementType.FIELD;

    Note nested() default @Note(0);
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Repeatable(Notes.class)
  @interface Note {
    int value();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Notes {
    Note[] value();
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE_USE)
  @interface Use {
    int value();
  }

  @Everything(large = 3, type = void.class)
  static class Parent {}

  @Note(1)
  @Note(2)
  static class Child extends @Use(1) Parent {
    @Note(3) List<@Use(2) String> field;

    @Note(4)
    @Use(3) int method(int plain, @Note(5) @Use(4) String noted) {
      return 0;
    }
  }

  record Pair(@Note(6) @Use(5) int first) {}

  interface Service {
    long add(int first, double second) throws IOException;

    default String name() {
      return "default";
    }
  }

  static Service proxy(InvocationHandler handler) {
    return (Service) Proxy.newProxyInstance(Service.class.getClassLoader(), new Class<?>[] {Service.class}, handler);
  }

  public static void main(String[] arguments) throws Exception {
    Everything all = Child.class.getAnnotation(Everything.class);
    print("values", all.small(), (int) all.letter(), all.large(), all.single(), all.real(),
        List.of(all.texts()).hashCode(), all.type(), all.choice(), all.nested());
    print("repeated", Child.class.getAnnotationsByType(Note.class), Child.class.getAnnotatedSuperclass());
    print("field", Child.class.getDeclaredField("field").getAnnotations(),
        Child.class.getDeclaredField("field").getAnnotatedType());
    Method method = Child.class.getDeclaredMethods()[0];
    print("method", method.getAnnotations(), method.getParameterAnnotations(), method.getAnnotatedReturnType(),
        method.getAnnotatedParameterTypes());
    RecordComponent first = Pair.class.getRecordComponents()[0];
    print("component", first.getAnnotations(), first.getAnnotatedType());
    print("default", Everything.class.getMethod("large").getDefaultValue());

    show("proxy", () -> proxy((self, called, values) -> (long) List.of(values).toString().length()).add(1, 2));
    show("default method", () -> proxy(InvocationHandler::invokeDefault).name());
    show("declared", () -> proxy((self, called, values) -> { throw new IOException("declared"); }).add(1, 2));
    show("undeclared", () -> proxy((self, called, values) -> { throw new IOException("undeclared"); }).name());
    show("null result", () -> proxy((self, called, values) -> null).add(1, 2));
    show("wrong result", () -> proxy((self, called, values) -> "text").add(1, 2));
  }
}

// expect: values: -1 233 3 0.5 -0.0 4666625 void FIELD @reflection.Annotations$Note(0)
// expect: repeated: [@reflection.Annotations$Note(1), @reflection.Annotations$Note(2)] @reflection.Annotations$Use(1) reflection.Annotations$Parent
// expect: field: [@reflection.Annotations$Note(3)] java.util.List<@reflection.Annotations$Use(2) java.lang.String>
// expect: method: [@reflection.Annotations$Note(4)] [[], [@reflection.Annotations$Note(5)]] @reflection.Annotations$Use(3) int [int, @reflection.Annotations$Use(4) java.lang.String]
// expect: component: [@reflection.Annotations$Note(6)] @reflection.Annotations$Use(5) int
// expect: default: 1099511627776
// expect: proxy: 8
// expect: default method: default
// expect: declared: IOException: declared
// expect: undeclared: UndeclaredThrowableException <- IOException: undeclared
// expect: null result: NullPointerException: Cannot invoke "java.lang.Long.longValue()" because the return value of "java.lang.reflect.InvocationHandler.invoke(Object, java.lang.reflect.Method, Object[])" is null
// expect: wrong result: ClassCastException: class java.lang.String cannot be cast to class java.lang.Long (java.lang.String and java.lang.Long are in module java.base of loader 'bootstrap')
