package study;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The load of the published Jigsaw run: seven parallel clients that each fetch 200 files, about 1 MB in all. */
public final class WebSite {
  private static final int CLIENTS = 7;
  private static final int FILES = 200;
  private static final int TIMEOUT_MILLISECONDS = 60_000;

  private WebSite() {}

  private static String name(int file) {
    return "page" + file + ".html";
  }

  /** From 50 to 10,000 bytes. */
  private static byte[] content(int file) {
    return "<p>%042d</p>\n".formatted(file).repeat(file + 1).getBytes(StandardCharsets.US_ASCII);
  }

  public static void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (int file = 0; file < FILES; file++) {
      Files.write(folder.resolve(name(file)), content(file));
    }
  }

  private static long fetchAll(int port) throws IOException {
    long bytes = 0;
    for (int file = 0; file < FILES; file++) {
      URL url = new URL("http", InetAddress.getLoopbackAddress().getHostAddress(), port, "/" + name(file));
      var connection = url.openConnection(Proxy.NO_PROXY);
      connection.setReadTimeout(TIMEOUT_MILLISECONDS);
      try (InputStream body = connection.getInputStream()) {
        byte[] received = body.readAllBytes();
        if (!Arrays.equals(received, content(file))) {
          throw new IOException(url + " has the wrong content");
        }
        bytes += received.length;
      }
    }
    return bytes;
  }

  /** Runs the clients against a server on this machine, checks every file, and gives the bytes received. */
  public static long fetch(int port) throws IOException, InterruptedException {
    System.setProperty("http.maxConnections", Integer.toString(CLIENTS));
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    try {
      long bytes = 0;
      for (Future<Long> client : clients.invokeAll(Collections.<Callable<Long>>nCopies(CLIENTS, () -> fetchAll(port)))) {
        bytes += client.get();
      }
      return bytes;
    } catch (ExecutionException failure) {
      throw new IOException("a client failed: " + failure.getCause(), failure.getCause());
    } finally {
      clients.shutdown();
    }
  }

  /** Puts the same load on any other server. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length == 2 && arguments[0].equals("write")) {
      write(Path.of(arguments[1]));
    } else if (arguments.length == 2 && arguments[0].equals("fetch") && arguments[1].matches("[0-9]{1,5}")) {
      System.out.printf("%d files intact, %,d bytes%n", CLIENTS * FILES, fetch(Integer.parseInt(arguments[1])));
    } else {
      System.err.println("Usage: study.WebSite write FOLDER | fetch PORT");
      System.exit(2);
    }
  }
}
