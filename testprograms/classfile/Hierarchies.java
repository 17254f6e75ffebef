package classfile;

import static classfile.RawClass.OBJECT;
import static classfile.RawClass.counted;
import static classfile.RawClass.join;
import static support.Report.attempt;
import static support.Report.kind;
import static support.Report.print;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Opcodes;

/** Classes that are well-formed alone but not together (JVMS 5.3.4, 5.3.5, 5.4.4). */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: sanitize
public class Hierarchies implements Opcodes {
  private static final int INTERFACE = ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT;
  private static final int METHOD_HANDLE = 15;
  private static final int METHOD_TYPE = 16;
  private static final int CALL_SITE = 18;
  private static final int LDC_W = 19;
  private static final String METAFACTORY = MethodType.methodType(CallSite.class, MethodHandles.Lookup.class,
      String.class, MethodType.class, MethodType.class, MethodHandle.class, MethodType.class).descriptorString();
  private static final String TAKES_SHARED = "(LShared;)V";

  /** Shows what initializing the class A throws. */
  static void says(String label, Consumer<RawLoader> declare) {
    RawLoader loader = new RawLoader();
    declare.accept(loader);
    attempt(label, () -> loader.initialize("A"));
  }

  /** For an error whose wording is the VM's choice. */
  static void gives(String label, Consumer<RawLoader> declare) {
    RawLoader loader = new RawLoader();
    declare.accept(loader);
    kind(label, () -> loader.initialize("A"));
  }

  static void initializer(RawClass raw, Object... instructions) {
    raw.method(ACC_STATIC, "<clinit>", "()V", raw.code(join(instructions), RETURN));
  }

  static void supertypes() {
    says("cycle of classes", loader -> {
      loader.declare(V17, "A").extending("B");
      loader.declare(V17, "B").extending("C");
      loader.declare(V17, "C").extending("A");
    });
    attempt("its own superclass, with a namesake at hand", () -> {
      RawLoader other = new RawLoader();
      other.declare(V17, "A");
      RawLoader loader = new RawLoader();
      loader.borrowed.put("A", other);
      loader.define("A", loader.declare(V17, "A").extending("A").bytes());
    });
    says("cycle of interfaces", loader -> {
      loader.declare(V17, "A").implementing("I");
      loader.declare(V17, "I").flags(INTERFACE).implementing("J");
      loader.declare(V17, "J").flags(INTERFACE).implementing("I");
    });
    says("final superclass", loader -> loader.declare(V17, "A").extending("java/lang/String"));
    says("interface as superclass", loader -> loader.declare(V17, "A").extending("java/lang/Runnable"));
    says("class as interface", loader -> loader.declare(V17, "A").implementing("java/lang/Number"));
    says("final method", loader -> loader.declare(V17, "A").method(ACC_PUBLIC | ACC_NATIVE, "notify", "()V"));
    says("final method, in an interface",
        loader -> loader.declare(V17, "A").flags(INTERFACE).method(ACC_PUBLIC | ACC_ABSTRACT, "notify", "()V"));
    says("superclass of another package", loader -> loader.declare(V17, "A").extending("java/lang/AbstractStringBuilder"));
    gives("superclass that is not exported", loader -> loader.declare(V17, "A").extending("jdk/internal/misc/VM"));
    for (String permitted : new String[] {"A", "Other"}) {
      says("sealed for " + permitted, loader -> {
        RawClass sealed = loader.declare(V17, "B");
        sealed.with("PermittedSubclasses", counted(sealed.type(permitted)));
        loader.declare(V17, "A").extending("B");
      });
    }
    says("100 superclasses", loader -> {
      loader.declare(V17, "A").extending("A1");
      for (int level = 1; level <= 100; level++) {
        loader.declare(V17, "A" + level).extending(level == 100 ? OBJECT : "A" + (level + 1));
      }
    });
    gives("superclass that does not verify", loader -> {
      loader.declare(V17, "B").run("()V", POP);
      loader.declare(V17, "A").extending("B");
    });
    gives("interface that does not verify", loader -> {
      loader.declare(V17, "I").flags(INTERFACE).run("()V", POP);
      loader.declare(V17, "A").implementing("I");
    });
  }

  /** A handle links the class of its member, long before the first call. */
  static void handles() {
    for (boolean isLambda : new boolean[] {false, true}) {
      gives((isLambda ? "method reference" : "handle") + " to a class that does not verify", loader -> {
        loader.declare(V17, "B").run("()V", POP);
        RawClass raw = loader.declare(V17, "A");
        byte[] target = raw.constant(METHOD_HANDLE, H_INVOKESTATIC, raw.methodRef("B", "run", "()V"));
        byte[] factory = raw.constant(METHOD_HANDLE, H_INVOKESTATIC,
            raw.methodRef("java/lang/invoke/LambdaMetafactory", "metafactory", METAFACTORY));
        byte[] type = raw.constant(METHOD_TYPE, raw.utf8("()V"));
        raw.with("BootstrapMethods", counted(join(factory, counted(type, target, type))));
        byte[] site = raw.constant(CALL_SITE, RawClass.NONE, raw.nameAndType("run", "()Ljava/lang/Runnable;"));
        initializer(raw, isLambda ? join(INVOKEDYNAMIC, site, RawClass.NONE) : join(LDC_W, target));
      });
    }
  }

  static void nests() {
    for (String member : new String[] {"A", "Other"}) {
      gives("private field of a host that lists " + member, loader -> {
        RawClass host = loader.declare(V17, "Host").field(ACC_PRIVATE | ACC_STATIC, "secret", "I");
        host.with("NestMembers", counted(host.type(member)));
        RawClass raw = loader.declare(V17, "A");
        initializer(raw.with("NestHost", raw.type("Host")), GETSTATIC, raw.fieldRef("Host", "secret", "I"));
      });
    }
  }

  /** Gives the loader a class Library from another loader, and each of the two a class Shared of its own. */
  static RawLoader lendLibrary(RawLoader loader, int access) {
    RawLoader other = new RawLoader();
    loader.declare(V17, "Shared");
    other.declare(V17, "Shared");
    RawClass library = other.declare(V17, "Library").flags(access);
    library.field(ACC_PUBLIC | ACC_STATIC | ACC_FINAL, "field", "[LShared;").run(TAKES_SHARED, RETURN);
    library.method(ACC_PUBLIC, "take", TAKES_SHARED, library.code(RETURN));
    loader.borrowed.put("Library", other);
    return other;
  }

  static void conflicts(String label, int libraryAccess, Consumer<RawClass> shape) {
    kind(label + ", both loaded", () -> {
      RawLoader loader = new RawLoader();
      lendLibrary(loader, libraryAccess).initialize("Shared");
      loader.initialize("Shared");
      shape.accept(loader.declare(V17, "A"));
      loader.initialize("A");
    });
    RawLoader loader = new RawLoader();
    RawLoader other = lendLibrary(loader, libraryAccess);
    shape.accept(loader.declare(V17, "A"));
    kind(label + ", none loaded", () -> loader.initialize("A"));
    kind("  the first", () -> loader.initialize("Shared"));
    kind("  the second", () -> other.initialize("Shared"));
  }

  static void constraints() {
    conflicts("call", ACC_PUBLIC,
        raw -> initializer(raw, ACONST_NULL, INVOKESTATIC, raw.methodRef("Library", "run", TAKES_SHARED)));
    conflicts("field", ACC_PUBLIC, raw -> initializer(raw, GETSTATIC, raw.fieldRef("Library", "field", "[LShared;")));
    conflicts("override", ACC_PUBLIC,
        raw -> raw.extending("Library").method(ACC_PUBLIC, "take", TAKES_SHARED, raw.code(RETURN)));
    conflicts("implementation", INTERFACE,
        raw -> raw.implementing("Library").method(ACC_PUBLIC, "take", TAKES_SHARED, raw.code(RETURN)));
    gives("a superclass's namesake", loader -> {
      RawLoader other = lendLibrary(loader, ACC_PUBLIC);
      other.declare(V17, "Library").extending("Shared");
      loader.declare(V17, "A").extending("Library").run("(LA;)LShared;", ALOAD, 0, ARETURN);
    });
    RawLoader twice = new RawLoader();
    byte[] bytes = twice.declare(V17, "A").bytes();
    twice.define("A", bytes);
    kind("second definition", () -> twice.define("A", bytes));
  }

  static void laziness() throws Exception {
    for (int version : new int[] {V1_5, V17}) {
      RawLoader loader = new RawLoader();
      loader.declare(version, "Base");
      loader.declare(version, "Derived").extending("Base");
      loader.declare(version, "Service").flags(INTERFACE);
      RawClass raw = loader.declare(version, "A");
      raw.run("(LDerived;LProvider;LUnused;)LBase;",
          ALOAD, 1, PUTSTATIC, raw.fieldRef("Holder", "service", "LService;"),
          ALOAD, 2, CHECKCAST, raw.type("Cast"), INVOKEVIRTUAL, raw.methodRef("Cast", "m", "()LResult;"),
          ALOAD, 0, ARETURN);
      loader.initialize("A");
      loader.requested.removeIf(name -> name.startsWith("java."));
      print("loaded to verify version " + version, loader.requested);
    }
  }

  public static void main(String[] arguments) throws Exception {
    supertypes();
    handles();
    nests();
    constraints();
    laziness();
  }
}

// expect: cycle of classes: ClassCircularityError: A
// expect: its own superclass, with a namesake at hand: ClassCircularityError: A
// expect: cycle of interfaces: ClassCircularityError: I
// expect: final superclass: IncompatibleClassChangeError: class A cannot inherit from final class java.lang.String
// expect: interface as superclass: IncompatibleClassChangeError: class A has interface java.lang.Runnable as super class
// expect: class as interface: IncompatibleClassChangeError: class A can not implement java.lang.Number, because it is not an interface (java.lang.Number is in module java.base of loader 'bootstrap')
// expect: final method: IncompatibleClassChangeError: class A overrides final method java.lang.Object.notify()V
// expect: final method, in an interface: IncompatibleClassChangeError: class A overrides final method java.lang.Object.notify()V
// expect: superclass of another package: IllegalAccessError: class A cannot access its abstract superclass java.lang.AbstractStringBuilder (A is in unnamed module of loader classfile.RawLoader @; java.lang.AbstractStringBuilder is in module java.base of loader 'bootstrap')
// expect: superclass that is not exported: IllegalAccessError
// expect: sealed for A: ok
// expect: sealed for Other: IncompatibleClassChangeError: class A cannot inherit from sealed class B
// expect: 100 superclasses: ok
// expect: superclass that does not verify: VerifyError
// expect: interface that does not verify: VerifyError
// expect: handle to a class that does not verify: VerifyError
// expect: method reference to a class that does not verify: VerifyError
// expect: private field of a host that lists A: ok
// expect: private field of a host that lists Other: IllegalAccessError
// expect: call, both loaded: LinkageError
// expect: call, none loaded: ok
// expect:   the first: ok
// expect:   the second: LinkageError
// expect: field, both loaded: LinkageError
// expect: field, none loaded: ok
// expect:   the first: ok
// expect:   the second: LinkageError
// expect: override, both loaded: LinkageError
// expect: override, none loaded: ok
// expect:   the first: ok
// expect:   the second: LinkageError
// expect: implementation, both loaded: LinkageError
// expect: implementation, none loaded: ok
// expect:   the first: ok
// expect:   the second: LinkageError
// expect: a superclass's namesake: VerifyError
// expect: second definition: LinkageError
// expect: loaded to verify version 49: [A, Base, Derived, Service]
// expect: loaded to verify version 61: [A, Base, Derived, Service]
