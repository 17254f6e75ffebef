package demos;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import support.Threads;

/** Something to look at with --stats-html: four cooks share a sink and an oven, and a waiter waits for them all. */
// run:
public class Kitchen {
  private static final List<String> COOKS = List.of("baker", "grill cook", "pastry cook", "roaster");
  private static final int DISHES_EACH = 3;

  static final class Sink {
    synchronized void rinse() {
      work(5);
    }
  }

  static final class Oven {
    synchronized void bake(int milliseconds) throws InterruptedException {
      Thread.sleep(milliseconds);
    }
  }

  private static void work(int milliseconds) {
    long end = System.nanoTime() + milliseconds * 1_000_000L;
    while (System.nanoTime() < end) {
      // Chopping and carrying keep the processor busy.
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    Sink sink = new Sink();
    Oven oven = new Oven();
    BlockingQueue<String> counter = new LinkedBlockingQueue<>();
    for (String cook : COOKS) {
      Threads.start(() -> {
        for (int dish = 0; dish < DISHES_EACH; dish++) {
          sink.rinse();
          work(4);
          oven.bake(12 + 2 * COOKS.indexOf(cook));
          counter.put(cook);
        }
      }).setName(cook);
    }
    Thread.currentThread().setName("waiter");
    List<String> served = new ArrayList<>();
    while (served.size() < COOKS.size() * DISHES_EACH) {
      served.add(counter.take());
      work(2);
    }
    System.out.println(served.size() + " dishes served");
  }
}

// expect: 12 dishes served
