package classfile;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Defines raw classes when they are first asked for. */
final class RawLoader extends ClassLoader {
  /** Every name that the VM has asked this loader for. */
  final Set<String> requested = new TreeSet<>();

  /** Names that are left to other loaders. */
  final Map<String, ClassLoader> borrowed = new HashMap<>();

  private final Map<String, RawClass> declared = new HashMap<>();

  RawLoader() {
    super(null);
  }

  RawClass declare(int version, String name) {
    RawClass raw = new RawClass(version);
    raw.name = name;
    declared.put(name.replace('/', '.'), raw);
    return raw;
  }

  Class<?> define(String name, byte[] bytes) {
    return defineClass(name, bytes, 0, bytes.length);
  }

  Class<?> initialize(String name) throws ClassNotFoundException {
    return Class.forName(name, true, this);
  }

  @Override
  public Class<?> loadClass(String name) throws ClassNotFoundException {
    requested.add(name);
    return borrowed.containsKey(name) ? borrowed.get(name).loadClass(name) : super.loadClass(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!declared.containsKey(name)) {
      throw new ClassNotFoundException(name);
    }
    return define(name, declared.get(name).bytes());
  }

  /** Makes the class "Sample" and links it. Returns what that throws, or null. */
  static Throwable failureOf(int version, Consumer<RawClass> shape) {
    RawLoader loader = new RawLoader();
    shape.accept(loader.declare(version, "Sample"));
    try {
      loader.initialize("Sample");
      return null;
    } catch (LinkageError | ClassNotFoundException thrown) {
      return thrown;
    }
  }

  static String kindOf(Throwable failure) {
    return failure == null ? "ok" : failure.getClass().getSimpleName();
  }

  /** The kind and the first line of the message. */
  static String headlineOf(Throwable failure) {
    return failure == null ? "ok" : kindOf(failure) + ": " + failure.getMessage().split("\n")[0];
  }
}
