package io;

import java.nio.file.Files;
import java.nio.file.Path;
import support.Blocked;
import support.Report;
import support.Threads;

/** A second VM blocks on its standard input and output. Its other threads go on, and the flags stay as they were. */
// run:
public class SharedDescriptors {
  private static final int O_NONBLOCK = 04000;

  private static boolean isNonBlocking(int descriptor) throws Exception {
    String flags = Files.readAllLines(Path.of("/proc/self/fdinfo/" + descriptor)).get(1);
    return (Integer.parseInt(flags.substring("flags:".length()).trim(), 8) & O_NONBLOCK) != 0;
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 0) {
      Threads.start(() -> System.out.write(new byte[1 << 20]));
      Blocked.show("", System.in::read, thread -> System.err.println(isNonBlocking(0) + " " + isNonBlocking(1)));
      return;
    }
    Process child = new ProcessBuilder(System.getenv("FIXTURE_VM"), "-cp", System.getProperty("java.class.path"),
        "io.SharedDescriptors", "child").start();
    Report.print("non-blocking", child.errorReader().readLine());
    child.getOutputStream().close();
    Report.print("written", child.getInputStream().readAllBytes().length, child.waitFor());
  }
}

// expect: non-blocking: false false
// expect: written: 1048581 0
