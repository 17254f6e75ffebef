package exploration;

import java.util.ArrayDeque;
import java.util.Queue;

/** A consumer that has been notified does not test again, though another may have come between. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: uncaught exception .*NoSuchElementException
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class IfAroundWait {
  private final Queue<String> items = new ArrayDeque<>();

  synchronized void put() {
    items.add("item");
    notify();
  }

  synchronized void take() throws InterruptedException {
    if (items.isEmpty()) {
      wait();
    }
    items.remove();
  }

  synchronized void takeInLoop() throws InterruptedException {
    while (items.isEmpty()) {
      wait();
    }
    items.remove();
  }

  public static void main(String[] arguments) throws InterruptedException {
    IfAroundWait queue = new IfAroundWait();
    Twins.Task take = Twins.isFixed(arguments) ? queue::takeInLoop : queue::take;
    Thread first = Twins.start("first", take);
    Thread second = Twins.start("second", take);
    queue.put();
    queue.put();
    Twins.join(first, second);
  }
}
