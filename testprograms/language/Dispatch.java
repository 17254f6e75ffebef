package language;

import static support.Report.show;

import java.util.List;
import language.elsewhere.Outsider;

/** Which method a call selects and which field a name resolves to (JVMS 5.4.3, 5.4.5 and 5.4.6). */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
// tags[cold]: gc
public class Dispatch {
  interface Top {
    default String name() {
      return secret();
    }

    private String secret() {
      return "Top";
    }

    @Override
    String toString();
  }

  interface Left extends Top {
    @Override
    default String name() {
      return "Left>".concat(Top.super.name());
    }
  }

  interface Right extends Top {}

  static class Plain implements Top {
    public String secret() {
      return "Plain.secret";
    }
  }

  static class Diamond extends Plain implements Right, Left {}

  static class Concrete {
    public String name() {
      return "Concrete";
    }
  }

  static class ClassWins extends Concrete implements Left {}

  static class BelowDiamond extends Diamond {
    @Override
    public String name() {
      return "BelowDiamond>".concat(super.name());
    }
  }

  /** It has no method of its own for the interface's. */
  abstract static class Partial implements Comparable<String> {
    int compareToNothing() {
      return compareTo("");
    }
  }

  static class Whole extends Partial {
    @Override
    public int compareTo(String other) {
      return 42;
    }
  }

  public static class Origin {
    String local() {
      return "Origin.local";
    }

    String widened() {
      return "Origin.widened";
    }
  }

  public static class Insider extends Origin {
    @Override
    protected String widened() {
      return "Insider.widened";
    }
  }

  static class Returned extends Outsider {
    String local() {
      return "Returned.local";
    }
  }

  static class Parent {
    static String shared = "Parent.shared";
    String field = "Parent.field";

    private String own() {
      return "Parent.own";
    }

    static String function() {
      return "Parent.function";
    }

    Object covariant() {
      return "Parent.covariant";
    }
  }

  static class Child extends Parent {
    static String shared = "Child.shared";
    String field = "Child.field";

    String own() {
      return "Child.own";
    }

    @Override
    String covariant() {
      return "Child.covariant";
    }
  }

  static class Grandchild extends Child {}

  interface Mixer {
    String mix(byte a, long b, float c, Object d, double e, char f, short g, boolean h, long i, int j, Object k);
  }

  public static void main(String[] arguments) {
    List<Top> tops = List.of(new Plain(), new Diamond(), new ClassWins(), new BelowDiamond(), new Right() {});
    show("one call site", () -> {
      String[] names = new String[tops.size()];
      for (int i = 0; i < names.length; i++) {
        names[i] = tops.get(i).name();
      }
      return names;
    });
    show("default by invokevirtual", () -> new Diamond().name());
    show("Object's methods through an interface",
        () -> tops.get(0).toString().startsWith(Plain.class.getName()) && tops.get(1).equals(tops.get(1)));
    show("abstract class", () -> new Whole().compareToNothing());

    for (Origin origin : List.of(new Insider(), new Outsider(), new Returned())) {
      show(origin.getClass().getSimpleName(), () -> new String[] {origin.local(), origin.widened()});
    }
    show("from the other package", () -> new Returned().localAsSeenHere());

    Grandchild grandchild = new Grandchild();
    Parent parent = grandchild;
    show("private method of a nestmate", () -> new String[] {parent.own(), grandchild.own()});
    show("bridge", () -> parent.covariant());
    show("hidden fields", () -> new String[] {parent.field, grandchild.field, Parent.shared, Grandchild.shared});
    show("inherited static method", () -> Grandchild.function());

    Mixer mixer = new Mixer() {
      @Override
      public String mix(byte a, long b, float c, Object d, double e, char f, short g, boolean h, long i, int j,
          Object k) {
        return List.of(a, b, c, d, e, f, g, h, i, j, k).toString();
      }
    };
    show("many arguments",
        () -> mixer.mix((byte) -1, 1L << 40, 0.5f, "d", -0.25, 'f', (short) -7, true, Long.MIN_VALUE, 10, "k"));
  }
}

// expect: one call site: [Top, Left>Top, Concrete, BelowDiamond>Left>Top, Top]
// expect: default by invokevirtual: Left>Top
// expect: Object's methods through an interface: true
// expect: abstract class: 42
// expect: Insider: [Origin.local, Insider.widened]
// expect: Outsider: [Origin.local, Outsider.widened]
// expect: Returned: [Returned.local, Outsider.widened]
// expect: from the other package: Outsider.local
// expect: private method of a nestmate: [Parent.own, Child.own]
// expect: bridge: Child.covariant
// expect: hidden fields: [Parent.field, Child.field, Parent.shared, Child.shared]
// expect: inherited static method: Parent.function
// expect: many arguments: [-1, 1099511627776, 0.5, d, -0.25, f, -7, true, -9223372036854775808, 10, k]
