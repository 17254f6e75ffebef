package jetty;

import java.io.InputStream;
import java.net.Proxy;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.eclipse.jetty.server.Server;
import support.Report;
import support.Threads;

/** Jetty serves files of many sizes to parallel clients. */
// run:
// classpath: /usr/share/java/jetty9-server.jar /usr/share/java/jetty9-http.jar /usr/share/java/jetty9-io.jar
// classpath: /usr/share/java/jetty9-util.jar /usr/share/java/servlet-api.jar
public class StaticFiles {
  private static final int FILES = 10;

  private static byte[] content(int file) {
    return ("file " + file).repeat(1 << (file + 5)).getBytes();
  }

  public static void main(String[] arguments) throws Exception {
    for (int file = 0; file < FILES; file++) {
      Files.write(Path.of(file + ".txt"), content(file));
    }
    Server server = FileServer.start(Path.of(""));
    int[] intact = new int[7];
    Threads.runAll(intact.length, client -> {
      for (int file = 0; file < FILES; file++) {
        URL url = server.getURI().resolve(file + ".txt").toURL();
        try (InputStream body = url.openConnection(Proxy.NO_PROXY).getInputStream()) {
          intact[client] += Arrays.equals(body.readAllBytes(), content(file)) ? 1 : 0;
        }
      }
    });
    Report.print("intact", intact);
    server.stop();
  }
}

// expect: intact: [10, 10, 10, 10, 10, 10, 10]
