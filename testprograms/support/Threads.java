package support;

/** Starts and joins threads. An exception in one of them ends the program, so that no test hangs or passes. */
public final class Threads {
  private Threads() {}

  public interface Task {
    void run() throws Exception;
  }

  public interface NumberedTask {
    void run(int number) throws Exception;
  }

  public static Thread start(Task task) {
    Thread thread = new Thread(() -> {
      try {
        task.run();
      } catch (Throwable failure) {
        failure.printStackTrace();
        System.exit(1);
      }
    });
    thread.start();
    return thread;
  }

  /** Runs the task in that many threads, numbered from 0, and waits for all of them. */
  public static void runAll(int count, NumberedTask task) throws InterruptedException {
    Thread[] threads = new Thread[count];
    for (int i = 0; i < count; i++) {
      int number = i;
      threads[i] = start(() -> task.run(number));
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
