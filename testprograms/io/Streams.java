package io;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;

// run:
// tags: gc sanitize
// stdin: typed
public class Streams {
  public static void main(String[] arguments) throws Exception {
    try (FileOutputStream out = new FileOutputStream("data")) {
      out.write('a');
      out.write("-bcdef-".getBytes(), 1, 5);
      attempt("range", () -> out.write(new byte[2], 1, 2));
      out.getFD().sync();
    }
    try (FileOutputStream out = new FileOutputStream("data", true)) {
      out.write(0xff);
    }
    FileInputStream in = new FileInputStream("data");
    print("read", in.available(), in.read(), in.skip(2), in.readAllBytes(), in.read(), in.skip(9), in.available());
    in.close();
    show("closed", in::read);
    attempt("missing", () -> new FileInputStream("no/such").close());
    attempt("folder", () -> new FileInputStream(".").close());
    try (FileOutputStream full = new FileOutputStream("/dev/full")) {
      attempt("full disk", () -> full.write(1));
    }
    try (RandomAccessFile file = new RandomAccessFile("data", "rw")) {
      file.seek(10);
      file.writeInt(0x01020304);
      print("random", file.length(), file.getFilePointer());
      file.setLength(12);
      print("cut", file.getFilePointer(), file.read());
      file.seek(8);
      print("hole", file.readInt());
    }
    try (RandomAccessFile file = new RandomAccessFile("data", "r")) {
      attempt("read-only", () -> file.write(1));
    }
    print("input", new String(System.in.readAllBytes()).trim(), System.console());
  }
}

// expect: range: IndexOutOfBoundsException
// expect: read: 7 97 2 [100, 101, 102, -1] -1 9 0
// expect: closed: IOException: Stream Closed
// expect: missing: FileNotFoundException: no/such (No such file or directory)
// expect: folder: FileNotFoundException: . (Is a directory)
// expect: full disk: IOException: No space left on device
// expect: random: 14 14
// expect: cut: 12 -1
// expect: hole: 258
// expect: read-only: IOException: Bad file descriptor
// expect: input: typed null
