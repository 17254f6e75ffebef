package benchmarks;

import java.util.Arrays;
import support.Threads;

/** Runs another program's main method in a thread. --races checks nothing until there are two threads. */
public class InSecondThread {
  public static void main(String[] arguments) throws InterruptedException {
    Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
    Threads.start(() -> Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, rest)).join();
  }
}
