package reflection;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup.ClassOption;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;

/** Classes from a program's own loaders, and hidden classes. */
// run:
// tags: sanitize
public class Loaders {
  private static String secret = "nestmate";

  public static class Plugin implements Supplier<Object> {
    @Override
    public Object get() {
      return new Throwable().getStackTrace()[0];
    }
  }

  public static class Spy implements Supplier<Object> {
    @Override
    public Object get() {
      return secret;
    }
  }

  static class Definer extends ClassLoader {
    Definer() {
      super("definer", null);
    }

    Class<?> define(String name, byte[] bytes) {
      return defineClass(name, bytes, 0, bytes.length);
    }

    Class<?> defineDirectly(byte[] bytes) {
      return defineClass(null, ByteBuffer.allocateDirect(bytes.length).put(bytes).flip(), null);
    }

    Class<?> definePart(byte[] bytes, int offset, int length) {
      return defineClass(null, bytes, offset, length);
    }

    Class<?> loaded(String name) {
      return findLoadedClass(name);
    }

    void sign(Class<?> type) {
      setSigners(type, new String[] {"signer"});
    }
  }

  static byte[] bytesOf(String simpleName) throws IOException {
    try (InputStream stream = Loaders.class.getResourceAsStream("Loaders$" + simpleName + ".class")) {
      return stream.readAllBytes();
    }
  }

  static Object run(Class<?> type) throws Exception {
    return ((Supplier<?>) type.getConstructor().newInstance()).get();
  }

  static void definedClasses() throws Exception {
    byte[] bytes = bytesOf("Plugin");
    String name = Plugin.class.getName();
    Definer definer = new Definer();
    print("before", definer.loaded(name));
    Class<?> copy = definer.define(name, bytes);
    definer.sign(copy);
    print("after", definer.loaded(name) == copy, copy == Plugin.class, run(copy), copy.getSigners(), copy.getPackage(),
        copy.arrayType().getClassLoader() == definer, copy.getProtectionDomain().getCodeSource());
    print("initiated", definer.loaded("java.util.function.Supplier"), definer.loaded("java.util.Stack"));
    print("own host", copy.getNestHost() == copy);
    show("outer class", () -> copy.getDeclaringClass());
    show("cast", () -> (Plugin) copy.getConstructor().newInstance());
    show("twice", () -> definer.define(name, bytes));
    show("wrong name", () -> new Definer().define("other.Name", bytes));
    show("reserved name", () -> new Definer().define("java.lang.Plugin", bytes));
    show("truncated", () -> new Definer().define(name, Arrays.copyOf(bytes, 40)));
    support.Report.kind("outside the array", () -> new Definer().definePart(bytes, 8, bytes.length));
    show("from a buffer", () -> new Definer().defineDirectly(bytes));
  }

  static void hiddenClasses() throws Exception {
    byte[] bytes = bytesOf("Spy");
    Class<?> mate = MethodHandles.lookup().defineHiddenClass(bytes, true, ClassOption.NESTMATE).lookupClass();
    print("hidden", mate.isHidden(), mate.getName().replaceAll("0x\\p{XDigit}+", "0x"), mate.getCanonicalName(),
        mate.arrayType().getName().replaceAll("0x\\p{XDigit}+", "0x"), mate.getNestHost(), run(mate));
    support.Report.kind("by name", () -> Class.forName(mate.getName()));
    Class<?> stranger = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
    support.Report.kind("no nestmate", () -> run(stranger));
    MethodHandles.Lookup withData = MethodHandles.lookup().defineHiddenClassWithClassData(bytes, "data", false);
    print("class data", MethodHandles.classData(withData, "_", String.class));
    print("left out of traces", run(MethodHandles.lookup().defineHiddenClass(bytesOf("Plugin"), true).lookupClass()));
    attempt("defined by a lookup", () -> MethodHandles.lookup().defineClass(bytes));
  }

  public static void main(String[] arguments) throws Exception {
    definedClasses();
    hiddenClasses();
    java.lang.reflect.Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (self, method, values) -> null);
    print("packages", Arrays.asList(Package.getPackages()).contains(Object.class.getPackage()));
    print("built in", String.class.getClassLoader(), java.sql.Date.class.getClassLoader().getName(),
        Loaders.class.getClassLoader().getName(), Object.class.getResource("Object.class"), Object.class.getPackage());
  }
}

// expect: before: null
// expect: after: true false definer//reflection.Loaders$Plugin.get(Loaders.java:24) [signer] package reflection true (null <no signer certificates>)
// expect: initiated: interface java.util.function.Supplier null
// expect: own host: true
// expect: outer class: NoClassDefFoundError: reflection/Loaders <- ClassNotFoundException: reflection.Loaders
// expect: cast: ClassCastException: class reflection.Loaders$Plugin cannot be cast to class reflection.Loaders$Plugin (reflection.Loaders$Plugin is in unnamed module of loader 'definer' @; reflection.Loaders$Plugin is in unnamed module of loader 'app')
// expect: twice: LinkageError: loader 'definer' @ attempted duplicate class definition for reflection.Loaders$Plugin. (reflection.Loaders$Plugin is in unnamed module of loader 'definer' @, parent loader 'bootstrap')
// expect: wrong name: NoClassDefFoundError: other/Name (wrong name: reflection/Loaders$Plugin)
// expect: reserved name: SecurityException: Prohibited package name: java.lang
// expect: truncated: ClassFormatError: Truncated class file
// expect: outside the array: ArrayIndexOutOfBoundsException
// expect: from a buffer: class reflection.Loaders$Plugin
// expect: hidden: true reflection.Loaders$Spy/0x null [Lreflection.Loaders$Spy/0x; class reflection.Loaders nestmate
// expect: by name: ClassNotFoundException
// expect: no nestmate: IllegalAccessError
// expect: class data: data
// expect: left out of traces: reflection.Loaders.run(Loaders.java:68)
// expect: defined by a lookup: ok
// expect: packages: true
// expect: built in: null platform app jrt:/java.base/java/lang/Object.class package java.lang
