package threads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import support.Threads;

// run:
// tags: nib-only
// expect: java.lang.OutOfMemoryError: unable to create native thread: possibly out of memory or process/resource limits reached
// expect: NEW, counted false
// expect: started after all
/** Running out of threads can be caught. A second VM gets there quickly, with huge stacks and little address space. */
public class Exhaustion {
  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      String command = "ulimit -v 100000000; exec \"$FIXTURE_VM\" -Xss1g -cp \"$0\" threads.Exhaustion exhaust";
      String classPath = System.getProperty("java.class.path");
      System.exit(new ProcessBuilder("sh", "-c", command, classPath).inheritIO().start().waitFor());
    }
    CountDownLatch release = new CountDownLatch(1);
    List<Thread> threads = new ArrayList<>();
    try {
      while (true) {
        threads.add(Threads.start(release::await));
      }
    } catch (OutOfMemoryError error) {
      System.out.println(error);
    }
    Thread refused = new Thread(() -> System.out.println("started after all"));
    try {
      refused.start();
    } catch (OutOfMemoryError error) {
      System.out.println(refused.getState() + ", counted " + (Thread.activeCount() > threads.size() + 1));
    }
    release.countDown();
    for (Thread thread : threads) {
      thread.join();
    }
    refused.start();
  }
}
