package java.lang;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A group of threads, with the public API of JDK 17. Its threads are linked to each other, so one
 * leaves in constant time.
 *
 * <p>A group's monitor guards its own members. Whatever covers a tree of groups works on copies,
 * and so holds one monitor at a time.
 */
@SuppressWarnings("removal")
public class ThreadGroup implements Thread.UncaughtExceptionHandler {
  static ThreadGroup system;
  static ThreadGroup main;

  private final ThreadGroup parent;
  private final String name;
  private int maxPriority;
  private boolean daemon;
  private boolean destroyed;

  private Thread firstThread;
  private Thread lastThread;
  private int threadCount;
  private int unstartedCount;

  private ThreadGroup firstChild;
  private ThreadGroup lastChild;
  private ThreadGroup previousSibling;
  private ThreadGroup nextSibling;

  public ThreadGroup(String name) {
    this(Thread.currentThread().getThreadGroup(), name);
  }

  public ThreadGroup(ThreadGroup parent, String name) {
    this(name, accessible(parent));
  }

  private ThreadGroup(String name, ThreadGroup parent) {
    this.name = name;
    this.parent = parent;
    if (parent == null) {
      maxPriority = Thread.MAX_PRIORITY;
    } else {
      maxPriority = parent.maxPriority;
      daemon = parent.daemon;
      parent.addChild(this);
    }
  }

  private static ThreadGroup accessible(ThreadGroup parent) {
    parent.checkAccess();
    return parent;
  }

  static ThreadGroup createMain() {
    system = new ThreadGroup("system", null);
    main = new ThreadGroup("main", system);
    return main;
  }

  public final String getName() {
    return name;
  }

  public final ThreadGroup getParent() {
    if (parent != null) {
      parent.checkAccess();
    }
    return parent;
  }

  public final boolean parentOf(ThreadGroup group) {
    ThreadGroup ancestor = group;
    while (ancestor != null && ancestor != this) {
      ancestor = ancestor.parent;
    }
    return ancestor != null;
  }

  public final int getMaxPriority() {
    return maxPriority;
  }

  public final void setMaxPriority(int priority) {
    checkAccess();
    if (priority >= Thread.MIN_PRIORITY && priority <= Thread.MAX_PRIORITY) {
      maxPriority = parent == null ? priority : Math.min(priority, parent.maxPriority);
      for (ThreadGroup child : children()) {
        child.setMaxPriority(priority);
      }
    }
  }

  @Deprecated(since = "16", forRemoval = true)
  public final boolean isDaemon() {
    return daemon;
  }

  @Deprecated(since = "16", forRemoval = true)
  public final void setDaemon(boolean daemon) {
    checkAccess();
    this.daemon = daemon;
  }

  @Deprecated(since = "16", forRemoval = true)
  public synchronized boolean isDestroyed() {
    return destroyed;
  }

  @Deprecated(since = "17", forRemoval = true)
  public final void checkAccess() {
    SecurityManager security = System.getSecurityManager();
    if (security != null) {
      security.checkAccess(this);
    }
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public boolean allowThreadSuspension(boolean allowed) {
    return true;
  }

  @Override
  public void uncaughtException(Thread thread, Throwable exception) {
    Thread.UncaughtExceptionHandler next =
        parent != null ? parent : Thread.getDefaultUncaughtExceptionHandler();
    if (next != null) {
      next.uncaughtException(thread, exception);
    } else if (!(exception instanceof ThreadDeath)) {
      System.err.print("Exception in thread \"" + thread.getName() + "\" ");
      exception.printStackTrace(System.err);
    }
  }

  @Override
  public String toString() {
    return getClass().getName() + "[name=" + name + ",maxpri=" + maxPriority + "]";
  }

  // Listing the members.

  public int activeCount() {
    int count = threadCount;
    for (ThreadGroup child : children()) {
      count += child.activeCount();
    }
    return count;
  }

  public int activeGroupCount() {
    int count = 0;
    for (ThreadGroup child : children()) {
      count += 1 + child.activeGroupCount();
    }
    return count;
  }

  public int enumerate(Thread[] list) {
    checkAccess();
    return copyThreads(list, 0, true);
  }

  public int enumerate(Thread[] list, boolean recurse) {
    checkAccess();
    return copyThreads(list, 0, recurse);
  }

  public int enumerate(ThreadGroup[] list) {
    checkAccess();
    return copyGroups(list, 0, true);
  }

  public int enumerate(ThreadGroup[] list, boolean recurse) {
    checkAccess();
    return copyGroups(list, 0, recurse);
  }

  private int copyThreads(Thread[] list, int start, boolean recurse) {
    int end = start;
    for (Thread thread : threads()) {
      if (end < list.length && thread.isAlive()) {
        list[end++] = thread;
      }
    }
    if (recurse) {
      for (ThreadGroup child : children()) {
        end = child.copyThreads(list, end, true);
      }
    }
    return end;
  }

  private int copyGroups(ThreadGroup[] list, int start, boolean recurse) {
    List<ThreadGroup> children = children();
    int end = start;
    for (ThreadGroup child : children) {
      if (end < list.length) {
        list[end++] = child;
      }
    }
    if (recurse) {
      for (ThreadGroup child : children) {
        end = child.copyGroups(list, end, true);
      }
    }
    return end;
  }

  public void list() {
    print(System.out, "");
  }

  private void print(PrintStream out, String indent) {
    out.println(indent + this);
    String deeper = indent + "    ";
    for (Thread thread : threads()) {
      out.println(deeper + thread);
    }
    for (ThreadGroup child : children()) {
      child.print(out, deeper);
    }
  }

  private synchronized List<Thread> threads() {
    List<Thread> threads = new ArrayList<>(threadCount);
    for (Thread thread = firstThread; thread != null; thread = thread.nextInGroup) {
      threads.add(thread);
    }
    return threads;
  }

  private synchronized List<ThreadGroup> children() {
    List<ThreadGroup> children = new ArrayList<>();
    for (ThreadGroup child = firstChild; child != null; child = child.nextSibling) {
      children.add(child);
    }
    return children;
  }

  // Acting on all the threads.

  public final void interrupt() {
    for (Thread thread : threadsToControl()) {
      thread.interrupt();
    }
  }

  @Deprecated(since = "1.2", forRemoval = true)
  @SuppressWarnings("deprecation")
  public final void stop() {
    for (Thread thread : threadsToControl()) {
      thread.stop();
    }
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public final void suspend() {
    for (Thread thread : threadsToControl()) {
      thread.suspend();
    }
  }

  @Deprecated(since = "1.2", forRemoval = true)
  public final void resume() {
    for (Thread thread : threadsToControl()) {
      thread.resume();
    }
  }

  /** The threads of the whole tree. The caller comes last, since it may be about to stop. */
  private List<Thread> threadsToControl() {
    List<Thread> all = new ArrayList<>();
    collectThreads(all);
    Thread self = Thread.currentThread();
    for (int index = 0; index < all.size(); index++) {
      if (all.get(index) == self) {
        all.add(all.remove(index));
        break;
      }
    }
    return all;
  }

  private void collectThreads(List<Thread> all) {
    checkAccess();
    all.addAll(threads());
    for (ThreadGroup child : children()) {
      child.collectThreads(all);
    }
  }

  // Membership.

  @Deprecated(since = "16", forRemoval = true)
  public final void destroy() {
    checkAccess();
    List<ThreadGroup> children;
    synchronized (this) {
      if (destroyed || threadCount > 0) {
        throw new IllegalThreadStateException();
      }
      children = children();
      destroyed = parent != null;
    }
    for (ThreadGroup child : children) {
      child.destroy();
    }
    if (parent != null) {
      parent.removeChild(this);
    }
  }

  private void requireNotDestroyed() {
    if (destroyed) {
      throw new IllegalThreadStateException();
    }
  }

  private synchronized void addChild(ThreadGroup child) {
    requireNotDestroyed();
    child.previousSibling = lastChild;
    if (lastChild == null) {
      firstChild = child;
    } else {
      lastChild.nextSibling = child;
    }
    lastChild = child;
  }

  private synchronized void removeChild(ThreadGroup child) {
    if (child.previousSibling == null) {
      firstChild = child.nextSibling;
    } else {
      child.previousSibling.nextSibling = child.nextSibling;
    }
    if (child.nextSibling == null) {
      lastChild = child.previousSibling;
    } else {
      child.nextSibling.previousSibling = child.previousSibling;
    }
    child.previousSibling = null;
    child.nextSibling = null;
    afterDeparture();
  }

  /** A thread that has yet to start keeps a daemon group from being destroyed. */
  synchronized void addUnstarted() {
    requireNotDestroyed();
    unstartedCount++;
  }

  synchronized void add(Thread thread) {
    requireNotDestroyed();
    thread.previousInGroup = lastThread;
    if (lastThread == null) {
      firstThread = thread;
    } else {
      lastThread.nextInGroup = thread;
    }
    lastThread = thread;
    threadCount++;
    unstartedCount--;
  }

  synchronized void threadStartFailed(Thread thread) {
    unlink(thread);
    unstartedCount++;
  }

  synchronized void threadTerminated(Thread thread) {
    unlink(thread);
    afterDeparture();
  }

  private void unlink(Thread thread) {
    if (thread.previousInGroup == null) {
      firstThread = thread.nextInGroup;
    } else {
      thread.previousInGroup.nextInGroup = thread.nextInGroup;
    }
    if (thread.nextInGroup == null) {
      lastThread = thread.previousInGroup;
    } else {
      thread.nextInGroup.previousInGroup = thread.previousInGroup;
    }
    thread.previousInGroup = null;
    thread.nextInGroup = null;
    threadCount--;
  }

  /** Programs wait on a group for its last thread to end. */
  private void afterDeparture() {
    if (threadCount == 0) {
      notifyAll();
      if (daemon && !destroyed && unstartedCount == 0 && firstChild == null) {
        destroy();
      }
    }
  }
}
