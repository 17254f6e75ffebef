package exploration;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Two tasks of an executor look into a concurrent map, and then put. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: about to call ConcurrentHashMap.put
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class CheckThenAct {
  private static final Map<String, Object> SESSIONS = new ConcurrentHashMap<>();

  static Object open() {
    if (!SESSIONS.containsKey("user")) {
      SESSIONS.put("user", new Object());
    }
    return SESSIONS.get("user");
  }

  static Object openAtomically() {
    return SESSIONS.computeIfAbsent("user", name -> new Object());
  }

  public static void main(String[] arguments) throws Exception {
    Callable<Object> open = Twins.isFixed(arguments) ? CheckThenAct::openAtomically : CheckThenAct::open;
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<Object> first = pool.submit(open);
    Future<Object> second = pool.submit(open);
    pool.shutdown();
    Twins.check(first.get() == second.get(), "one user has two sessions");
  }
}
