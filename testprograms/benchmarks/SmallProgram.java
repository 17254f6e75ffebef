package benchmarks;

/** The start-up of a typical small program: a lambda, a concatenation, String.format and a thread. */
// run:
// tags: sanitize
public class SmallProgram {
  public static void main(String[] arguments) throws InterruptedException {
    int count = arguments.length;
    Thread thread = new Thread(() -> System.out.println("a thread saw " + count + " arguments"));
    thread.start();
    thread.join();
    System.out.println(String.format("%s has %d letters, %.1f%% of them vowels", "nib", 3, 100.0 / 3));
  }
}

// expect: a thread saw 0 arguments
// expect: nib has 3 letters, 33.3% of them vowels
