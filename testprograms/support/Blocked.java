package support;

import java.util.Set;

/** Reports how an operation ends when something happens to it while it is blocked in I/O. */
public final class Blocked {
  private static final Set<String> WAITING_NATIVES =
      Set.of("accept", "accept0", "lock0", "open0", "poll", "read0", "readBytes", "receive0", "transferTo0", "wait", "write0");

  private Blocked() {}

  public interface Action {
    void apply(Thread blocked) throws Exception;
  }

  public static void show(String label, Report.Expression operation, Action action) throws Exception {
    Thread thread = Threads.start(() -> Report.show(label, operation));
    for (int sightings = 0; sightings < 2 && thread.isAlive(); ) {
      Thread.sleep(2);
      sightings = isWaiting(thread) ? sightings + 1 : 0;
    }
    action.apply(thread);
    thread.join();
  }

  private static boolean isWaiting(Thread thread) {
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length > 0 && stack[0].isNativeMethod() && WAITING_NATIVES.contains(stack[0].getMethodName());
  }
}
