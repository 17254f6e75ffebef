package java.lang;

import java.security.AccessControlContext;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.HashMap;
import java.util.Map;
import jdk.internal.misc.TerminatingThreadLocal;
import jdk.internal.reflect.CallerSensitive;
import jdk.internal.reflect.Reflection;
import sun.nio.ch.Interruptible;

/**
 * A thread of nib's scheduler, with the public API of JDK 17.
 *
 * <p>The VM and the class library reach many of the fields by name; vm/threads/thread_object.h
 * lists the VM's.
 */
@SuppressWarnings("removal")
public class Thread implements Runnable {
  public static final int MIN_PRIORITY = 1;
  public static final int NORM_PRIORITY = 5;
  public static final int MAX_PRIORITY = 10;

  // Values of threadStatus, which are JVMTI's. It has one more, for a thread that has ended.
  private static final int UNSTARTED = 0;
  private static final int ALIVE = 5;

  public enum State {
    NEW,
    RUNNABLE,
    BLOCKED,
    WAITING,
    TIMED_WAITING,
    TERMINATED
  }

  @FunctionalInterface
  public interface UncaughtExceptionHandler {
    void uncaughtException(Thread thread, Throwable exception);
  }

  private static volatile UncaughtExceptionHandler defaultUncaughtExceptionHandler;

  /** The thread's index in the VM's context array, or 0 while it has no context. */
  private int PrivateInfo;

  private volatile int threadStatus;
  private volatile String name;
  private final long tid;
  private final long stackSize;
  private int priority;
  private boolean daemon;
  private Runnable target;
  private ClassLoader contextClassLoader;
  private AccessControlContext inheritedAccessControlContext;
  private volatile UncaughtExceptionHandler uncaughtExceptionHandler;

  private ThreadGroup group;
  Thread previousInGroup;
  Thread nextInGroup;

  private volatile boolean interrupted;
  private boolean stoppedBeforeStart;
  volatile Object parkBlocker;

  /** The channel or selector that an interrupt must close or wake. */
  private volatile Interruptible blocker;

  private final Object blockerLock = new Object();

  // For the nib package.
  private boolean cancelRequested;
  private boolean cancelDisabled;
  private Runnable exitAction;

  ThreadLocal.ThreadLocalMap threadLocals;
  ThreadLocal.ThreadLocalMap inheritableThreadLocals;
  long threadLocalRandomSeed;
  int threadLocalRandomProbe;
  int threadLocalRandomSecondarySeed;

  public Thread() {
    this(null, null, automaticName(), 0, null, true);
  }

  public Thread(Runnable target) {
    this(null, target, automaticName(), 0, null, true);
  }

  public Thread(ThreadGroup group, Runnable target) {
    this(group, target, automaticName(), 0, null, true);
  }

  public Thread(String name) {
    this(null, null, name, 0, null, true);
  }

  public Thread(ThreadGroup group, String name) {
    this(group, null, name, 0, null, true);
  }

  public Thread(Runnable target, String name) {
    this(null, target, name, 0, null, true);
  }

  public Thread(ThreadGroup group, Runnable target, String name) {
    this(group, target, name, 0, null, true);
  }

  public Thread(ThreadGroup group, Runnable target, String name, long stackSize) {
    this(group, target, name, stackSize, null, true);
  }

  public Thread(
      ThreadGroup group,
      Runnable target,
      String name,
      long stackSize,
      boolean inheritThreadLocals) {
    this(group, target, name, stackSize, null, inheritThreadLocals);
  }

  Thread(Runnable target, AccessControlContext context) {
    this(null, target, automaticName(), 0, context, false);
  }

  private Thread(
      ThreadGroup wantedGroup,
      Runnable target,
      String name,
      long stackSize,
      AccessControlContext context,
      boolean inheritsLocals) {
    this.name = checkedName(name);
    this.target = target;
    this.stackSize = stackSize;

    Thread creator = currentThread();
    SecurityManager security = System.getSecurityManager();
    group = security == null ? wantedGroup : checkedGroup(security, wantedGroup, creator);
    if (group == null) {
      group = creator.group;
    }
    group.addUnstarted();

    daemon = creator.daemon;
    priority = Math.min(creator.priority, group.getMaxPriority());
    contextClassLoader =
        security == null || LoaderOverrides.exist(creator.getClass())
            ? creator.getContextClassLoader()
            : creator.contextClassLoader;
    inheritedAccessControlContext = context != null ? context : AccessController.getContext();
    if (inheritsLocals && creator.inheritableThreadLocals != null) {
      inheritableThreadLocals = ThreadLocal.createInheritedMap(creator.inheritableThreadLocals);
    }
    tid = nextId();
  }

  /** The object for a thread that the VM has started by itself, which has no creator. */
  private Thread(ThreadGroup group, String name, int priority, boolean daemon) {
    this.group = group;
    this.name = name;
    this.priority = priority;
    this.daemon = daemon;
    stackSize = 0;
    tid = nextId();
    threadStatus = ALIVE;
    becomeCurrent();
    group.addUnstarted();
  }

  // The VM calls the next three. System.initPhase1 adds the main thread to its group.

  private static void attachMain() {
    new Thread(ThreadGroup.createMain(), "main", NORM_PRIORITY, false);
  }

  private static void attachAfterMain() {
    Thread thread = new Thread(ThreadGroup.main, "DestroyJavaVM", NORM_PRIORITY, false);
    thread.group.add(thread);
  }

  private static void attachSignalDispatcher() {
    Thread thread = new Thread(ThreadGroup.system, "Signal Dispatcher", MAX_PRIORITY, true);
    thread.group.add(thread);
  }

  private static String automaticName() {
    return "Thread-".concat(Integer.toString(nextNumber()));
  }

  private static String checkedName(String name) {
    if (name == null) {
      throw new NullPointerException("name cannot be null");
    }
    return name;
  }

  private ThreadGroup checkedGroup(SecurityManager security, ThreadGroup wanted, Thread creator) {
    ThreadGroup chosen = wanted != null ? wanted : security.getThreadGroup();
    if (chosen == null) {
      chosen = creator.group;
    }
    chosen.checkAccess();
    if (LoaderOverrides.exist(getClass())) {
      security.checkPermission(new RuntimePermission("enableContextClassLoaderOverride"));
    }
    return chosen;
  }

  @Override
  protected Object clone() throws CloneNotSupportedException {
    throw new CloneNotSupportedException();
  }

  // Life cycle.

  public static native Thread currentThread();

  public synchronized void start() {
    if (threadStatus != UNSTARTED) {
      throw new IllegalThreadStateException();
    }
    group.add(this);
    try {
      start0();
    } finally {
      if (threadStatus == UNSTARTED) {
        group.threadStartFailed(this);
      }
    }
  }

  @Override
  public void run() {
    if (target != null) {
      target.run();
    }
  }

  /** The VM calls this if run() throws. */
  private void dispatchUncaughtException(Throwable exception) {
    getUncaughtExceptionHandler().uncaughtException(this, exception);
  }

  /** The VM calls this last; then it marks the thread as ended and notifies those that join it. */
  private void exit() {
    try {
      if (exitAction != null) {
        exitAction.run();
      }
      if (threadLocals != null && TerminatingThreadLocal.REGISTRY.isPresent()) {
        TerminatingThreadLocal.threadTerminated();
      }
    } finally {
      group.threadTerminated(this);
      group = null;
      target = null;
      exitAction = null;
      blocker = null;
      threadLocals = null;
      inheritableThreadLocals = null;
      inheritedAccessControlContext = null;
      uncaughtExceptionHandler = null;
    }
  }

  public final boolean isAlive() {
    return threadStatus == ALIVE;
  }

  public State getState() {
    return jdk.internal.misc.VM.toThreadState(detailedStatus());
  }

  public final void join() throws InterruptedException {
    join(0);
  }

  public final synchronized void join(long millis) throws InterruptedException {
    checkTimeout(millis, 0);
    long start = millis == 0 ? 0 : System.nanoTime();
    long left = millis;
    while (isAlive()) {
      wait(left);
      if (millis != 0) {
        left = millis - (System.nanoTime() - start) / 1_000_000;
        if (left <= 0) {
          return;
        }
      }
    }
  }

  public final synchronized void join(long millis, int nanos) throws InterruptedException {
    checkTimeout(millis, nanos);
    join(roundedUp(millis, nanos));
  }

  // Pausing.

  public static native void yield();

  /** With one core, what a thread spins for can only happen while another runs. */
  public static void onSpinWait() {
    Thread.yield();
  }

  public static native void sleep(long millis) throws InterruptedException;

  public static void sleep(long millis, int nanos) throws InterruptedException {
    checkTimeout(millis, nanos);
    sleep(roundedUp(millis, nanos));
  }

  private static void checkTimeout(long millis, int nanos) {
    if (millis < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    if (nanos < 0 || nanos >= 1_000_000) {
      throw new IllegalArgumentException("nanosecond timeout value out of range");
    }
  }

  private static long roundedUp(long millis, int nanos) {
    return nanos == 0 || millis == Long.MAX_VALUE ? millis : millis + 1;
  }

  public static native boolean holdsLock(Object object);

  // Interrupts.

  public void interrupt() {
    if (this == currentThread()) {
      interrupt0();
      return;
    }
    checkAccess();
    synchronized (blockerLock) {
      interrupt0();
      if (blocker != null) {
        blocker.interrupt(this);
      }
    }
  }

  public static boolean interrupted() {
    Thread self = currentThread();
    if (!self.interrupted) {
      return false;
    }
    self.interrupted = false;
    return true;
  }

  public boolean isInterrupted() {
    return interrupted;
  }

  static void blockedOn(Interruptible channel) {
    Thread self = currentThread();
    synchronized (self.blockerLock) {
      self.blocker = channel;
    }
  }

  // Control of another thread, which takes effect at its next safe point.

  @Deprecated(since = "1.2")
  public final void stop() {
    checkAccess();
    if (this != currentThread()) {
      checkPermission("stopThread");
    }
    if (threadStatus == UNSTARTED) {
      stoppedBeforeStart = true;
    } else {
      stop0(new ThreadDeath());
    }
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public final void suspend() {
    checkAccess();
    suspend0();
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public final void resume() {
    checkAccess();
    resume0();
  }

  // Properties.

  public long getId() {
    return tid;
  }

  public final String getName() {
    return name;
  }

  public final synchronized void setName(String name) {
    checkAccess();
    this.name = checkedName(name);
  }

  public final int getPriority() {
    return priority;
  }

  public final void setPriority(int newPriority) {
    checkAccess();
    if (newPriority < MIN_PRIORITY || newPriority > MAX_PRIORITY) {
      throw new IllegalArgumentException();
    }
    ThreadGroup owner = group;
    if (owner != null) {
      setPriority0(Math.min(newPriority, owner.getMaxPriority()));
    }
  }

  public final boolean isDaemon() {
    return daemon;
  }

  public final void setDaemon(boolean on) {
    checkAccess();
    if (isAlive()) {
      throw new IllegalThreadStateException();
    }
    daemon = on;
  }

  public final ThreadGroup getThreadGroup() {
    return group;
  }

  @CallerSensitive
  public ClassLoader getContextClassLoader() {
    ClassLoader loader = contextClassLoader;
    if (loader != null && System.getSecurityManager() != null) {
      ClassLoader.checkClassLoaderPermission(loader, Reflection.getCallerClass());
    }
    return loader;
  }

  public void setContextClassLoader(ClassLoader loader) {
    checkPermission("setContextClassLoader");
    contextClassLoader = loader;
  }

  public UncaughtExceptionHandler getUncaughtExceptionHandler() {
    UncaughtExceptionHandler own = uncaughtExceptionHandler;
    return own != null ? own : group;
  }

  public void setUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
    checkAccess();
    uncaughtExceptionHandler = handler;
  }

  public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
    return defaultUncaughtExceptionHandler;
  }

  public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
    checkPermission("setDefaultUncaughtExceptionHandler");
    defaultUncaughtExceptionHandler = handler;
  }

  @Override
  public String toString() {
    ThreadGroup owner = group;
    String groupName = owner == null ? "" : owner.getName();
    return "Thread[" + name + "," + priority + "," + groupName + "]";
  }

  // Looking at threads.

  public static int activeCount() {
    return currentThread().group.activeCount();
  }

  public static int enumerate(Thread[] threads) {
    return currentThread().group.enumerate(threads);
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public int countStackFrames() {
    throw new UnsupportedOperationException();
  }

  public static void dumpStack() {
    new Exception("Stack trace").printStackTrace();
  }

  public StackTraceElement[] getStackTrace() {
    if (this == currentThread()) {
      return new Exception().getStackTrace();
    }
    checkPermission("getStackTrace");
    return stackTrace0();
  }

  public static Map<Thread, StackTraceElement[]> getAllStackTraces() {
    checkPermission("getStackTrace");
    checkPermission("modifyThreadGroup");
    Map<Thread, StackTraceElement[]> traces = new HashMap<>();
    for (Thread thread : getThreads()) {
      traces.put(thread, thread.stackTrace0());
    }
    return traces;
  }

  // Security.

  @Deprecated(since = "17", forRemoval = true)
  public final void checkAccess() {
    SecurityManager security = System.getSecurityManager();
    if (security != null) {
      security.checkAccess(this);
    }
  }

  private static void checkPermission(String name) {
    SecurityManager security = System.getSecurityManager();
    if (security != null) {
      security.checkPermission(new RuntimePermission(name));
    }
  }

  /** Whether a subclass of Thread overrides a method that guards the context class loader. */
  private static final class LoaderOverrides extends ClassValue<Boolean> {
    private static final LoaderOverrides KNOWN = new LoaderOverrides();

    static boolean exist(Class<?> type) {
      return type != Thread.class && KNOWN.get(type);
    }

    @Override
    protected Boolean computeValue(Class<?> type) {
      return exist(type.getSuperclass())
          || AccessController.doPrivileged(
              new PrivilegedAction<Boolean>() {
                @Override
                public Boolean run() {
                  return declares(type, "getContextClassLoader")
                      || declares(type, "setContextClassLoader", ClassLoader.class);
                }
              });
    }

    private static boolean declares(Class<?> type, String method, Class<?>... parameters) {
      try {
        type.getDeclaredMethod(method, parameters);
        return true;
      } catch (NoSuchMethodException absent) {
        return false;
      }
    }
  }

  // No thread switch can divide a native, so these counters need no lock.
  private static native long nextId();

  private static native int nextNumber();

  private static native Thread[] getThreads();

  private native void becomeCurrent();

  private native void start0();

  private native int detailedStatus();

  private native void setPriority0(int newPriority);

  private native void interrupt0();

  private native void stop0(Throwable death);

  private native void suspend0();

  private native void resume0();

  private native StackTraceElement[] stackTrace0();
}
