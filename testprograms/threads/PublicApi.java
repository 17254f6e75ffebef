package threads;

import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.stream.Stream;

// run:
/** nib supplies these classes itself. They must have the JDK's members, with the JDK's modifiers. */
public class PublicApi {
  public static void main(String[] arguments) {
    for (Class<?> type : new Class<?>[] {Thread.class, ThreadGroup.class, Thread.State.class}) {
      Stream.<Member[]>of(type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
          .flatMap(Arrays::stream)
          .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
          .map(PublicApi::describe)
          .sorted()
          .forEach(System.out::println);
    }
  }

  static String describe(Member member) {
    boolean isDeprecated = member instanceof Executable method && method.isAnnotationPresent(Deprecated.class);
    return member.toString().replace("java.lang.", "") + (isDeprecated ? " deprecated" : "");
  }
}

// expect: protected Object Thread.clone() throws CloneNotSupportedException
// expect: public ClassLoader Thread.getContextClassLoader()
// expect: public StackTraceElement[] Thread.getStackTrace()
// expect: public String Thread.toString()
// expect: public Thread$State Thread.getState()
// expect: public Thread$UncaughtExceptionHandler Thread.getUncaughtExceptionHandler()
// expect: public Thread()
// expect: public Thread(Runnable)
// expect: public Thread(Runnable,String)
// expect: public Thread(String)
// expect: public Thread(ThreadGroup,Runnable)
// expect: public Thread(ThreadGroup,Runnable,String)
// expect: public Thread(ThreadGroup,Runnable,String,long)
// expect: public Thread(ThreadGroup,Runnable,String,long,boolean)
// expect: public Thread(ThreadGroup,String)
// expect: public boolean Thread.isInterrupted()
// expect: public final String Thread.getName()
// expect: public final ThreadGroup Thread.getThreadGroup()
// expect: public final boolean Thread.isAlive()
// expect: public final boolean Thread.isDaemon()
// expect: public final int Thread.getPriority()
// expect: public final synchronized void Thread.join(long) throws InterruptedException
// expect: public final synchronized void Thread.join(long,int) throws InterruptedException
// expect: public final synchronized void Thread.setName(String)
// expect: public final void Thread.checkAccess() deprecated
// expect: public final void Thread.join() throws InterruptedException
// expect: public final void Thread.resume() deprecated
// expect: public final void Thread.setDaemon(boolean)
// expect: public final void Thread.setPriority(int)
// expect: public final void Thread.stop() deprecated
// expect: public final void Thread.suspend() deprecated
// expect: public int Thread.countStackFrames() deprecated
// expect: public long Thread.getId()
// expect: public static Thread$UncaughtExceptionHandler Thread.getDefaultUncaughtExceptionHandler()
// expect: public static boolean Thread.interrupted()
// expect: public static final int Thread.MAX_PRIORITY
// expect: public static final int Thread.MIN_PRIORITY
// expect: public static final int Thread.NORM_PRIORITY
// expect: public static int Thread.activeCount()
// expect: public static int Thread.enumerate(Thread[])
// expect: public static java.util.Map Thread.getAllStackTraces()
// expect: public static native Thread Thread.currentThread()
// expect: public static native boolean Thread.holdsLock(Object)
// expect: public static native void Thread.sleep(long) throws InterruptedException
// expect: public static native void Thread.yield()
// expect: public static void Thread.dumpStack()
// expect: public static void Thread.onSpinWait()
// expect: public static void Thread.setDefaultUncaughtExceptionHandler(Thread$UncaughtExceptionHandler)
// expect: public static void Thread.sleep(long,int) throws InterruptedException
// expect: public synchronized void Thread.start()
// expect: public void Thread.interrupt()
// expect: public void Thread.run()
// expect: public void Thread.setContextClassLoader(ClassLoader)
// expect: public void Thread.setUncaughtExceptionHandler(Thread$UncaughtExceptionHandler)
// expect: public String ThreadGroup.toString()
// expect: public ThreadGroup(String)
// expect: public ThreadGroup(ThreadGroup,String)
// expect: public boolean ThreadGroup.allowThreadSuspension(boolean) deprecated
// expect: public final String ThreadGroup.getName()
// expect: public final ThreadGroup ThreadGroup.getParent()
// expect: public final boolean ThreadGroup.isDaemon() deprecated
// expect: public final boolean ThreadGroup.parentOf(ThreadGroup)
// expect: public final int ThreadGroup.getMaxPriority()
// expect: public final void ThreadGroup.checkAccess() deprecated
// expect: public final void ThreadGroup.destroy() deprecated
// expect: public final void ThreadGroup.interrupt()
// expect: public final void ThreadGroup.resume() deprecated
// expect: public final void ThreadGroup.setDaemon(boolean) deprecated
// expect: public final void ThreadGroup.setMaxPriority(int)
// expect: public final void ThreadGroup.stop() deprecated
// expect: public final void ThreadGroup.suspend() deprecated
// expect: public int ThreadGroup.activeCount()
// expect: public int ThreadGroup.activeGroupCount()
// expect: public int ThreadGroup.enumerate(ThreadGroup[])
// expect: public int ThreadGroup.enumerate(ThreadGroup[],boolean)
// expect: public int ThreadGroup.enumerate(Thread[])
// expect: public int ThreadGroup.enumerate(Thread[],boolean)
// expect: public synchronized boolean ThreadGroup.isDestroyed() deprecated
// expect: public void ThreadGroup.list()
// expect: public void ThreadGroup.uncaughtException(Thread,Throwable)
// expect: public static Thread$State Thread$State.valueOf(String)
// expect: public static Thread$State[] Thread$State.values()
// expect: public static final Thread$State Thread$State.BLOCKED
// expect: public static final Thread$State Thread$State.NEW
// expect: public static final Thread$State Thread$State.RUNNABLE
// expect: public static final Thread$State Thread$State.TERMINATED
// expect: public static final Thread$State Thread$State.TIMED_WAITING
// expect: public static final Thread$State Thread$State.WAITING
