package classic;

/** Busy waiting that a compiler cannot remove. */
final class Delay {
  private static volatile int step = 1;

  private Delay() {}

  static void spin(int turns) {
    for (int turn = 0; turn < turns; turn += step) {
      // spin
    }
  }

  /** A loop is a place where nib can switch threads, even in code whose calls it has inlined. */
  static void allowSwitch() {
    spin(2);
  }

  /** A few turns, irregular in the round and the thread, so that threads do not fall into lockstep. */
  static void jitter(int round, int thread) {
    spin((round * 7 + thread + 1) * 0x9e3779b9 >>> 29);
  }
}
