package reflection;

import static support.Report.print;
import static support.Report.show;

import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

/** What Class says of every kind of class. */
// run:
// tags: sanitize
public class Classes {
  sealed interface Shape permits Circle, Square {}

  record Circle(double radius, List<String> tags) implements Shape {}

  protected static non-sealed class Square implements Shape {}

  private enum Suit {
    HEARTS {},
    SPADES
  }

  abstract class Inner<T extends Comparable<T> & Serializable> extends java.util.AbstractList<T[]> {}

  @interface Marker {}

  static final Object IN_INITIALIZER = new Object() {};

  final Class<?> inConstructor;

  Classes() {
    class Local {}
    inConstructor = Local.class;
  }

  static Object sorted(Object[] values) {
    return values == null ? null : Arrays.stream(values).map(String::valueOf).sorted().toList();
  }

  static void describe(Class<?> type) {
    print(type.getName(), type.getSimpleName(), type.getCanonicalName(), type.descriptorString(),
        Integer.toHexString(type.getModifiers()), Modifier.toString(type.getModifiers()));
    print("  kind", type.isInterface(), type.isArray(), type.isPrimitive(), type.isEnum(), type.isRecord(),
        type.isSealed(), type.isMemberClass(), type.isLocalClass(), type.isAnonymousClass(), type.isHidden());
    print("  above", type.getGenericSuperclass(), type.getInterfaces(), type.getComponentType(),
        type.getPackageName(), type.getModule().getName(), type.getSigners());
    print("  around", type.getDeclaringClass(), type.getEnclosingClass(), type.getEnclosingMethod(),
        type.getEnclosingConstructor(), type.getNestHost());
    print("  below", sorted(type.getDeclaredClasses()), type.getPermittedSubclasses(), type.getRecordComponents());
  }

  public static void main(String[] arguments) {
    Object anonymous = new Cloneable() {};
    for (Class<?> type : List.of(Classes.class, Shape.class, Circle.class, Square.class, Suit.class,
        Suit.HEARTS.getClass(), Inner.class, Marker.class, IN_INITIALIZER.getClass(), new Classes().inConstructor,
        anonymous.getClass(), int.class, void.class, long[][].class, Square[].class, Suit[][].class, Object.class)) {
      describe(type);
    }
    print("nest", sorted(Circle.class.getNestMembers()), int[].class.getNestMembers(), int.class.getNestMembers());
    print("generic", Inner.class.toGenericString(), Circle.class.getRecordComponents()[1].getGenericType());
    print("accessor", Circle.class.getRecordComponents()[0].getAccessor());
    print("assignable", Object.class.isAssignableFrom(int.class), int.class.isAssignableFrom(int.class),
        long.class.isAssignableFrom(int.class), Object.class.isAssignableFrom(Shape.class),
        Serializable[].class.isAssignableFrom(int[][].class), Object[].class.isAssignableFrom(int[].class));
    print("instance", Shape.class.isInstance(new Square()), int.class.isInstance(1), Object.class.isInstance(null));
    print("array's domain", Classes[].class.getProtectionDomain().getCodeSource());
    show("assignable from null", () -> Object.class.isAssignableFrom(null));
    show("cast", () -> Shape.class.cast("text"));
    show("array of void", () -> void.class.arrayType());
    for (String name : List.of("[[I", "[Ljava.lang.String;", "int", "[V", "[Lno.Such;", "java/lang/String", "",
        "[", "Ljava.lang.String;", "java.lang.String;", "java..lang.String", "reflection.Classes$Square",
        "reflection.classes", "[".repeat(256) + "I")) {
      String label = name.length() > 30 ? "too deep" : name;
      support.Report.kind("forName " + label, () -> Class.forName(name));
    }
    show("missing", () -> Class.forName("no.Such"));
    show("missing in the boot loader", () -> Class.forName("no.Such", false, null));
    show("missing element", () -> Class.forName("[Lno.Such;"));
  }
}

// expect: reflection.Classes: Classes reflection.Classes Lreflection/Classes; 1 public
// expect:   kind: false false false false false false false false false false
// expect:   above: class java.lang.Object [] null reflection null null
// expect:   around: null null null null class reflection.Classes
// expect:   below: [class reflection.Classes$Circle, class reflection.Classes$Inner, class reflection.Classes$Square, class reflection.Classes$Suit, interface reflection.Classes$Marker, interface reflection.Classes$Shape] null null
// expect: reflection.Classes$Shape: Shape reflection.Classes.Shape Lreflection/Classes$Shape; 608 abstract static interface
// expect:   kind: true false false false false true true false false false
// expect:   above: null [] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] [class reflection.Classes$Circle, class reflection.Classes$Square] null
// expect: reflection.Classes$Circle: Circle reflection.Classes.Circle Lreflection/Classes$Circle; 18 static final
// expect:   kind: false false false false true false true false false false
// expect:   above: class java.lang.Record [interface reflection.Classes$Shape] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] null [double radius, java.util.List tags]
// expect: reflection.Classes$Square: Square reflection.Classes.Square Lreflection/Classes$Square; c protected static
// expect:   kind: false false false false false false true false false false
// expect:   above: class java.lang.Object [interface reflection.Classes$Shape] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$Suit: Suit reflection.Classes.Suit Lreflection/Classes$Suit; 400a private static
// expect:   kind: false false false true false true true false false false
// expect:   above: java.lang.Enum<reflection.Classes$Suit> [] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] [class reflection.Classes$Suit$1] null
// expect: reflection.Classes$Suit$1:  null Lreflection/Classes$Suit$1; 4010 final
// expect:   kind: false false false false false false false false true false
// expect:   above: class reflection.Classes$Suit [] null reflection null null
// expect:   around: null class reflection.Classes$Suit null null class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$Inner: Inner reflection.Classes.Inner Lreflection/Classes$Inner; 400 abstract
// expect:   kind: false false false false false false true false false false
// expect:   above: java.util.AbstractList<T[]> [] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$Marker: Marker reflection.Classes.Marker Lreflection/Classes$Marker; 2608 abstract static interface
// expect:   kind: true false false false false false true false false false
// expect:   above: null [interface java.lang.annotation.Annotation] null reflection null null
// expect:   around: class reflection.Classes class reflection.Classes null null class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$1:  null Lreflection/Classes$1; 0 
// expect:   kind: false false false false false false false false true false
// expect:   above: class java.lang.Object [] null reflection null null
// expect:   around: null class reflection.Classes null null class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$1Local: Local null Lreflection/Classes$1Local; 0 
// expect:   kind: false false false false false false false true false false
// expect:   above: class java.lang.Object [] null reflection null null
// expect:   around: null class reflection.Classes null reflection.Classes() class reflection.Classes
// expect:   below: [] null null
// expect: reflection.Classes$2:  null Lreflection/Classes$2; 0 
// expect:   kind: false false false false false false false false true false
// expect:   above: class java.lang.Object [interface java.lang.Cloneable] null reflection null null
// expect:   around: null class reflection.Classes public static void reflection.Classes.main(java.lang.String[]) null class reflection.Classes
// expect:   below: [] null null
// expect: int: int int I 411 public abstract final
// expect:   kind: false false true false false false false false false false
// expect:   above: null [] null java.lang java.base null
// expect:   around: null null null null int
// expect:   below: [] null null
// expect: void: void void V 411 public abstract final
// expect:   kind: false false true false false false false false false false
// expect:   above: null [] null java.lang java.base null
// expect:   around: null null null null void
// expect:   below: [] null null
// expect: [[J: long[][] long[][] [[J 411 public abstract final
// expect:   kind: false true false false false false false false false false
// expect:   above: class java.lang.Object [interface java.lang.Cloneable, interface java.io.Serializable] class [J java.lang java.base null
// expect:   around: null null null null class [[J
// expect:   below: [] null null
// expect: [Lreflection.Classes$Square;: Square[] reflection.Classes.Square[] [Lreflection/Classes$Square; 414 protected abstract final
// expect:   kind: false true false false false false false false false false
// expect:   above: class java.lang.Object [interface java.lang.Cloneable, interface java.io.Serializable] class reflection.Classes$Square reflection null null
// expect:   around: null null null null class [Lreflection.Classes$Square;
// expect:   below: [] null null
// expect: [[Lreflection.Classes$Suit;: Suit[][] reflection.Classes.Suit[][] [[Lreflection/Classes$Suit; 412 private abstract final
// expect:   kind: false true false false false false false false false false
// expect:   above: class java.lang.Object [interface java.lang.Cloneable, interface java.io.Serializable] class [Lreflection.Classes$Suit; reflection null null
// expect:   around: null null null null class [[Lreflection.Classes$Suit;
// expect:   below: [] null null
// expect: java.lang.Object: Object java.lang.Object Ljava/lang/Object; 1 public
// expect:   kind: false false false false false false false false false false
// expect:   above: null [] null java.lang java.base null
// expect:   around: null null null null class java.lang.Object
// expect:   below: [] null null
// expect: nest: [class reflection.Classes, class reflection.Classes$1, class reflection.Classes$1Local, class reflection.Classes$2, class reflection.Classes$Circle, class reflection.Classes$Inner, class reflection.Classes$Square, class reflection.Classes$Suit, class reflection.Classes$Suit$1, interface reflection.Classes$Marker, interface reflection.Classes$Shape] [class [I] [int]
// expect: generic: abstract class reflection.Classes$Inner<T extends java.lang.Comparable<T> & java.io.Serializable> java.util.List<java.lang.String>
// expect: accessor: public double reflection.Classes$Circle.radius()
// expect: assignable: false true false true true false
// expect: instance: true false false
// expect: array's domain: null
// expect: assignable from null: NullPointerException
// expect: cast: ClassCastException: Cannot cast java.lang.String to reflection.Classes$Shape
// expect: array of void: IllegalArgumentException
// expect: forName [[I: ok
// expect: forName [Ljava.lang.String;: ok
// expect: forName int: ClassNotFoundException
// expect: forName [V: ClassNotFoundException
// expect: forName [Lno.Such;: ClassNotFoundException
// expect: forName java/lang/String: ClassNotFoundException
// expect: forName : ClassNotFoundException
// expect: forName [: ClassNotFoundException
// expect: forName Ljava.lang.String;: ClassNotFoundException
// expect: forName java.lang.String;: ClassNotFoundException
// expect: forName java..lang.String: ClassNotFoundException
// expect: forName reflection.Classes$Square: ok
// expect: forName reflection.classes: ClassNotFoundException
// expect: forName too deep: ClassNotFoundException
// expect: missing: ClassNotFoundException: no.Such
// expect: missing in the boot loader: ClassNotFoundException: no/Such
// expect: missing element: ClassNotFoundException: no.Such
