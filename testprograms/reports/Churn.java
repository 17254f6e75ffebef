package reports;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import support.Threads;

/** Does so many blocked enters, or starts so many threads in turn, and prints the process's peak memory in KiB. */
public class Churn {
  private static final Object SHARED = new Object();

  private static void contend(int rounds) {
    for (int round = 0; round < rounds; round++) {
      synchronized (new Object()) {
        synchronized (SHARED) {
          Thread.yield();
        }
      }
      Thread.yield();
    }
  }

  public static void main(String[] arguments) throws InterruptedException, IOException {
    int count = Integer.parseInt(arguments[1]);
    if (arguments[0].equals("threads")) {
      for (int started = 0; started < count; started++) {
        Threads.start(() -> contend(1)).join();
      }
    } else {
      Threads.runAll(2, number -> contend(count / 2));
    }
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("VmHWM:")) {
        System.out.println(line.replaceAll("[^0-9]", ""));
      }
    }
  }
}
