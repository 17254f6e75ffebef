package exploration;

/** What the buggy programs share. Each becomes its fixed twin when it is given the argument "fixed". */
final class Twins {
  private Twins() {}

  interface Task {
    void run() throws Exception;
  }

  static boolean isFixed(String[] arguments) {
    return arguments.length > 0 && arguments[0].equals("fixed");
  }

  static Thread start(String name, Task task) {
    Thread thread = new Thread(() -> {
      try {
        task.run();
      } catch (RuntimeException unchecked) {
        throw unchecked;
      } catch (Exception checked) {
        throw new IllegalStateException(checked);
      }
    }, name);
    thread.start();
    return thread;
  }

  static void join(Thread... threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
