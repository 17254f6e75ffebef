package exploration;

/** Of a hundred threads that move a range, one checks it, and must do so between another's two writes. */
// run[buggy]: --explore=10000
// status[buggy]: 3
// stderr[buggy]: the range is torn
// run[fixed]: --explore=10 --races -- fixed
// stderr[fixed]: no failure in 10 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class OneInAHundred {
  private static final int THREADS = 100;
  private static final int CHECKER = 57;

  private volatile int low = 0;
  private volatile int high = 10;

  void move() {
    low = 20;
    high = 30;
  }

  void check() {
    Twins.check(low <= high, "the range is torn");
  }

  public static void main(String[] arguments) throws InterruptedException {
    OneInAHundred range = new OneInAHundred();
    Thread[] threads = new Thread[THREADS];
    for (int number = 0; number < THREADS; number++) {
      Twins.Task task = number == CHECKER ? range::check : range::move;
      Twins.Task lockedTask = () -> {
        synchronized (range) {
          task.run();
        }
      };
      threads[number] = Twins.start("worker " + number, Twins.isFixed(arguments) ? lockedTask : task);
    }
    Twins.join(threads);
  }
}
