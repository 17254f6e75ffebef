package io;

import static support.Report.print;
import static support.Report.show;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.Inflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

// run:
// tags: sanitize
public class Archives {
  private static final byte[] TEXT = "the quick brown fox ".repeat(500).getBytes();

  public static void main(String[] arguments) throws Exception {
    for (Checksum sum : List.of(new CRC32(), new Adler32())) {
      sum.update(1);
      sum.update(TEXT, 3, 100);
      sum.update(ByteBuffer.allocateDirect(9).put(2, (byte) 5));
      print("checksum", sum.getValue());
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(TEXT);
    }
    print("gzip", Arrays.equals(TEXT, new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes()));
    try (ZipOutputStream out = new ZipOutputStream(new FileOutputStream("a.zip"))) {
      out.setLevel(9);
      out.putNextEntry(new ZipEntry("fox"));
      out.write(TEXT);
    }
    try (ZipFile zip = new ZipFile("a.zip")) {
      print("zip", Arrays.equals(TEXT, zip.getInputStream(zip.getEntry("fox")).readAllBytes()));
    }
    withDictionary();
    Inflater damaged = new Inflater();
    damaged.setInput(TEXT);
    show("damaged", () -> damaged.inflate(new byte[10]));
  }

  private static void withDictionary() throws Exception {
    Deflater deflater = new Deflater();
    deflater.setDictionary(TEXT, 0, 20);
    deflater.setInput(TEXT);
    deflater.finish();
    ByteBuffer packed = ByteBuffer.allocateDirect(1000);
    deflater.deflate(packed);
    Inflater inflater = new Inflater();
    inflater.setInput(packed.flip());
    ByteBuffer plain = ByteBuffer.allocateDirect(TEXT.length);
    print("dictionary", inflater.inflate(plain), inflater.needsDictionary(), inflater.getAdler());
    inflater.setDictionary(TEXT, 0, 20);
    print("then", inflater.inflate(plain), inflater.finished());
  }
}

// expect: checksum: 2380152017
// expect: checksum: 2120557734
// expect: gzip: true
// expect: zip: true
// expect: dictionary: 0 true 1323435860
// expect: then: 10000 true
// expect: damaged: DataFormatException: incorrect header check
