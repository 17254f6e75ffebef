package exploration;

/** The first thread to reach the next round closes the barrier before all have left the last. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: stall
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class EarlyReset {
  private static final int PARTIES = 3;

  private int arrived;
  private boolean isOpen;
  private int round;

  synchronized void await() throws InterruptedException {
    isOpen = ++arrived == PARTIES;
    if (isOpen) {
      arrived = 0;
      notifyAll();
    }
    while (!isOpen) {
      wait();
    }
  }

  synchronized void awaitByRound() throws InterruptedException {
    int ownRound = round;
    if (++arrived == PARTIES) {
      arrived = 0;
      round++;
      notifyAll();
    }
    while (round == ownRound) {
      wait();
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    EarlyReset barrier = new EarlyReset();
    Twins.Task await = Twins.isFixed(arguments) ? barrier::awaitByRound : barrier::await;
    Twins.Task twoRounds = () -> {
      await.run();
      await.run();
    };
    Twins.join(Twins.start("first", twoRounds), Twins.start("second", twoRounds), Twins.start("third", twoRounds));
  }
}
