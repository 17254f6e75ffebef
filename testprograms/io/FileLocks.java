package io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.nio.channels.FileChannel;
import java.nio.file.Path;
import support.Blocked;
import support.Report;

/** Waits for a lock that a second VM holds. */
// run:
public class FileLocks {
  private static FileChannel open() throws Exception {
    return FileChannel.open(Path.of("lock"), CREATE, WRITE);
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 0) {
      try (FileChannel file = open()) {
        System.out.println(file.lock().isValid());
        System.in.read();
      }
      return;
    }
    Process holder = new ProcessBuilder(System.getenv("FIXTURE_VM"), "-cp", System.getProperty("java.class.path"),
        "io.FileLocks", "hold").start();
    Report.print("held", holder.inputReader().readLine());
    Report.print("try", open().tryLock());
    Blocked.show("interrupted", open()::lock, Thread::interrupt);
    FileChannel closing = open();
    Blocked.show("closed", closing::lock, thread -> closing.close());
    Blocked.show("released", () -> open().lock().isValid(), thread -> holder.getOutputStream().close());
    Report.print("holder", holder.waitFor());
  }
}

// expect: held: true
// expect: try: null
// expect: interrupted: FileLockInterruptionException
// expect: closed: AsynchronousCloseException
// expect: released: true
// expect: holder: 0
