package support;

/** Hands a measurement to scripts/bench. It goes to standard error, since standard output is compared. */
public final class Figure {
  public static final String PREFIX = "figure ";

  private Figure() {}

  public static void print(String name, double value) {
    System.err.println(PREFIX + name + " " + value);
  }

  /** Runs the work, and prints the seconds that each of its steps took. */
  public static void time(String name, long steps, Threads.Task work) throws Exception {
    long start = System.nanoTime();
    work.run();
    print(name, (System.nanoTime() - start) / 1e9 / steps);
  }
}
