package io;

import static support.Report.print;
import static support.Report.show;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import support.Blocked;
import support.Threads;

// run:
// tags: threads sanitize
public class Pipes {
  private static final int MORE_THAN_FITS = 1 << 20;

  public static void main(String[] arguments) throws Exception {
    Pipe pipe = Pipe.open();
    Thread writer = Threads.start(() -> pipe.sink().write(
        new ByteBuffer[] {ByteBuffer.allocate(MORE_THAN_FITS), ByteBuffer.allocate(MORE_THAN_FITS).put(0, (byte) 7)}));
    ByteBuffer received = ByteBuffer.allocateDirect(2 * MORE_THAN_FITS);
    while (received.hasRemaining()) {
      pipe.source().read(received);
    }
    writer.join();
    print("whole", received.get(MORE_THAN_FITS));
    pipe.source().configureBlocking(false);
    print("empty", pipe.source().read(received.clear()));
    pipe.source().configureBlocking(true);
    Blocked.show("interrupted", () -> pipe.source().read(received), Thread::interrupt);
    show("broken", () -> pipe.sink().write(ByteBuffer.allocate(1)));

    new ProcessBuilder("mkfifo", "fifo").start().waitFor();
    Blocked.show("fifo", () -> {
      try (FileInputStream in = new FileInputStream("fifo")) {
        return in.read();
      }
    }, thread -> {
      try (FileOutputStream out = new FileOutputStream("fifo")) {
        out.write(42);
      }
    });
  }
}

// expect: whole: 7
// expect: empty: 0
// expect: interrupted: ClosedByInterruptException
// expect: broken: IOException: Broken pipe
// expect: fifo: 42
