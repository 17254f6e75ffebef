package support;

/** Waits for another thread to reach a state. */
public final class States {
  private States() {}

  public static Thread await(Thread thread, Thread.State state) {
    while (thread.getState() != state) {
      Thread.yield();
    }
    return thread;
  }
}
