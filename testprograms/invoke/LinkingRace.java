package invoke;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

// tags: threads
/** Threads that reach a site together may each link it, but all must then use one outcome. */
public class LinkingRace {
  interface Slow {
    Object WHILE_LINKING = pause();

    default void makesTheInterfaceInitialize() {}

    void run();
  }

  static Object pause() {
    for (int i = 0; i < 10; i++) {
      Thread.yield();
    }
    return null;
  }

  public static void main(String[] arguments) throws InterruptedException {
    Set<Object> outcomes = ConcurrentHashMap.newKeySet();
    Supplier<Slow> site = () -> () -> {};
    Thread[] threads = new Thread[4];
    for (int i = 0; i < threads.length; i++) {
      threads[i] = new Thread(() -> outcomes.add(site.get()));
      threads[i].start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(outcomes.size());
  }
}

// expect: 1
