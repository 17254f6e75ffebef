package io;

import static java.nio.channels.FileChannel.MapMode.PRIVATE;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static support.Report.print;
import static support.Report.show;

import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

// run:
// tags: sanitize
public class FileChannels {
  private static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes());
  }

  public static void main(String[] arguments) throws Exception {
    Path path = Path.of("data");
    try (FileChannel file = FileChannel.open(path, CREATE, READ, WRITE);
        FileChannel copy = FileChannel.open(Path.of("copy"), CREATE, READ, WRITE)) {
      print("write", file.write(new ByteBuffer[] {bytes("hello, "), bytes("world")}), file.write(bytes("J"), 0), file.position());
      ByteBuffer[] parts = {ByteBuffer.allocate(5), ByteBuffer.allocateDirect(20)};
      print("read", file.position(0).read(parts), new String(parts[0].array()), file.read(parts[1]), file.read(parts[1], 7));
      MappedByteBuffer shared = file.map(READ_WRITE, 7, 5);
      shared.put(0, (byte) 'W');
      file.map(PRIVATE, 0, 5).put(0, (byte) 'x');
      print("map", shared.force().load().isLoaded(), Files.readString(path));
      print("transfer", file.transferTo(7, 100, copy), copy.transferFrom(file.position(0), 5, 5), Files.readString(Path.of("copy")));
      file.force(true);
      print("truncate", file.truncate(3).size(), file.position());
      print("lock", file.lock(0, 2, false).isValid(), file.tryLock(2, 1, true).isShared());
      show("overlap", file::tryLock);
    }
    try (AsynchronousFileChannel file = AsynchronousFileChannel.open(path, READ)) {
      print("asynchronous", file.read(ByteBuffer.allocate(9), 1).get());
    }
    try (FileChannel full = FileChannel.open(Path.of("/dev/full"), WRITE)) {
      show("full disk", () -> full.write(bytes("x")));
    }
  }
}

// expect: write: 12 1 12
// expect: read: 12 Jello -1 5
// expect: map: true Jello, World
// expect: transfer: 5 5 WorldJello
// expect: truncate: 3 3
// expect: lock: true true
// expect: overlap: OverlappingFileLockException
// expect: asynchronous: 2
// expect: full disk: IOException: No space left on device
