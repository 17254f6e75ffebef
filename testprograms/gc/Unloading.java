package gc;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.IntSupplier;
import support.Report;
import support.Threads;

// run: -Xmx32m
// tags: sanitize
/** A class loader dies with its static fields when nothing refers to it or its classes, and no sooner. */
public class Unloading {
  public static final Semaphore ENTERED = new Semaphore(0);
  public static final Semaphore MAY_LEAVE = new Semaphore(0);
  static Object kept;

  /** Has each kind of constant that the VM keeps for a class. */
  public static class Plugin implements IntSupplier {
    static final Plugin INSTANCE = new Plugin();
    static byte[] ballast = new byte[1 << 20];

    @Override
    public int getAsInt() {
      IntSupplier size = () -> ballast.length;
      return ("size " + size.getAsInt()).length();
    }

    public static void fail() throws Throwable {
      MethodHandles.lookup().findStatic(Plugin.class, "raise", MethodType.methodType(void.class)).invokeExact();
    }

    static void raise() {
      throw new IllegalStateException();
    }

    public static void linger() {
      ENTERED.release();
      MAY_LEAVE.acquireUninterruptibly();
      Report.print("statics of a running method", ballast.length);
    }
  }

  static class PluginLoader extends ClassLoader {
    final Class<?> plugin;

    PluginLoader() throws IOException {
      super("plugins", Unloading.class.getClassLoader());
      try (InputStream file = Unloading.class.getResourceAsStream("Unloading$Plugin.class")) {
        byte[] bytes = file.readAllBytes();
        plugin = defineClass(null, bytes, 0, bytes.length);
      }
    }
  }

  /** Gives the class of another loader once, and then forgets it. */
  static class Forgetful extends ClassLoader {
    Class<?> foreign;

    @Override
    protected Class<?> loadClass(String name, boolean resolve) {
      Class<?> answer = foreign;
      foreign = null;
      return answer;
    }
  }

  interface Holder {
    Object holdOnTo(Class<?> plugin) throws Throwable;
  }

  static IntSupplier instanceOf(Class<?> plugin) throws Exception {
    return (IntSupplier) plugin.getConstructor().newInstance();
  }

  static WeakReference<Class<?>> load(Holder holder) throws Throwable {
    Class<?> plugin = new PluginLoader().plugin;
    instanceOf(plugin).getAsInt();
    kept = holder.holdOnTo(plugin);
    return new WeakReference<>(plugin);
  }

  static void check(String label, Holder holder, Function<Object, Object> use) throws Throwable {
    WeakReference<Class<?>> plugin = load(holder);
    System.gc();
    Report.print(label, "keeps it", !plugin.refersTo(null), use.apply(kept));
    kept = null;
    Report.print(label, "lets it go", Garbage.collectUntil(() -> plugin.refersTo(null)));
  }

  static Object failureOf(Class<?> plugin) {
    try {
      return plugin.getMethod("fail").invoke(null);
    } catch (ReflectiveOperationException wrapper) {
      return wrapper.getCause();
    }
  }

  static Object wornHandle(Class<?> plugin) throws Throwable {
    MethodHandle handle = MethodHandles.lookup().findVirtual(plugin, "getAsInt", MethodType.methodType(int.class));
    Object instance = instanceOf(plugin);
    for (int call = 0; call < 300; call++) {
      handle.invoke(instance);
    }
    return handle;
  }

  static Object delegatingLoader(Class<?> plugin) throws Exception {
    Forgetful loader = new Forgetful();
    loader.foreign = plugin;
    Class.forName(plugin.getName(), false, loader);
    return loader;
  }

  static Object lingeringThread(Class<?> plugin) {
    WeakReference<Class<?>> weakly = new WeakReference<>(plugin);
    Threads.start(() -> weakly.get().getMethod("linger").invoke(null));
    ENTERED.acquireUninterruptibly();
    return plugin.getName();
  }

  public static void main(String[] arguments) throws Throwable {
    check("instance", Unloading::instanceOf, instance -> ((IntSupplier) instance).getAsInt());
    check("class", plugin -> plugin, plugin -> ((Class<?>) plugin).getClassLoader().getName());
    check("array", plugin -> Array.newInstance(plugin, 0), array -> array.getClass().getClassLoader().getName());
    check("backtrace", Unloading::failureOf, failure -> ((Throwable) failure).getStackTrace()[0].getClassLoaderName());
    check("handle", Unloading::wornHandle, handle -> ((MethodHandle) handle).type().returnType());
    check("delegation", Unloading::delegatingLoader, loader -> loader.getClass().getSimpleName());
    check("proxy", plugin -> Proxy.newProxyInstance(plugin.getClassLoader(), new Class<?>[] {IntSupplier.class},
        (proxy, method, values) -> 7), proxy -> ((IntSupplier) proxy).getAsInt());

    WeakReference<Class<?>> running = load(Unloading::lingeringThread);
    System.gc();
    MAY_LEAVE.release();
    Report.print("after the method", Garbage.collectUntil(() -> running.refersTo(null)));

    int total = 0;
    for (int round = 0; round < 100; round++) {
      total += instanceOf(new PluginLoader().plugin).getAsInt();
    }
    Report.print("three times the heap in static fields", total);
    Report.print("counted", ManagementFactory.getClassLoadingMXBean().getUnloadedClassCount() > 50);
  }
}

// expect: instance: keeps it true 12
// expect: instance: lets it go true
// expect: class: keeps it true plugins
// expect: class: lets it go true
// expect: array: keeps it true plugins
// expect: array: lets it go true
// expect: backtrace: keeps it true plugins
// expect: backtrace: lets it go true
// expect: handle: keeps it true int
// expect: handle: lets it go true
// expect: delegation: keeps it true Forgetful
// expect: delegation: lets it go true
// expect: proxy: keeps it true 7
// expect: proxy: lets it go true
// expect: statics of a running method: 1048576
// expect: after the method: true
// expect: three times the heap in static fields: 1200
// expect: counted: true
