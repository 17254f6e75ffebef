package io;

import java.io.RandomAccessFile;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import support.Report;

/** A file is cut short while it is mapped. The error may come a little after the access. */
// run:
public class LostMapping {
  public static void main(String[] arguments) throws Exception {
    try (RandomAccessFile file = new RandomAccessFile("data", "rw")) {
      MappedByteBuffer buffer = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 1 << 20);
      file.setLength(0);
      Report.kind("one byte", () -> {
        buffer.get(1 << 19);
        Thread.sleep(1);
      });
      Report.kind("many bytes", () -> {
        buffer.put(0, new byte[1 << 20]);
        Thread.sleep(1);
      });
      file.write(7);
      Report.print("still mapped", buffer.get(0));
    }
  }
}

// expect: one byte: InternalError
// expect: many bytes: InternalError
// expect: still mapped: 7
