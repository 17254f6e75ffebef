package language;

/** An exception that ends the main thread is printed with its cause, and other threads run on. */
// run:
// stderr: ^Exception in thread "main" java.lang.IllegalStateException: outer$
// stderr: ^.at language.Uncaught.main\(Uncaught.java:25\)$
// stderr: ^Caused by: java.lang.ArithmeticException: / by zero$
// tags: sanitize
public class Uncaught {
  public static void main(String[] arguments) {
    Thread main = Thread.currentThread();
    new Thread(() -> {
      try {
        main.join();
        System.out.println("after main");
      } catch (InterruptedException unexpected) {
        throw new AssertionError(unexpected);
      }
    }).start();

    try {
      System.out.println(1 / arguments.length);
    } catch (ArithmeticException cause) {
      System.out.println("throwing");
      throw new IllegalStateException("outer", cause);
    }
  }
}

// expect: throwing
// expect: after main
// status: 1
