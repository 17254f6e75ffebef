package benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import support.Threads;

/** An HTTP server with a thread for each connection. It prints its port, and ends with its standard input. */
public class ThreadPerConnection {
  private static final byte[] RESPONSE = "HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nhello\n".getBytes();
  private static final int BLANK_LINE = 0x0d0a0d0a;

  public static void main(String[] arguments) throws IOException {
    ServerSocket server = new ServerSocket(0, 4096, InetAddress.getLoopbackAddress());
    Threads.start(() -> {
      while (true) {
        Socket connection = server.accept();
        new Thread(() -> serve(connection)).start();
      }
    });
    System.out.println(server.getLocalPort());
    System.in.read();
    System.exit(0);
  }

  private static void serve(Socket connection) {
    try (connection) {
      InputStream in = connection.getInputStream();
      OutputStream out = connection.getOutputStream();
      byte[] buffer = new byte[1024];
      int lastFourBytes = 0;
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          lastFourBytes = lastFourBytes << 8 | buffer[i] & 0xff;
          if (lastFourBytes == BLANK_LINE) {
            out.write(RESPONSE);
          }
        }
      }
    } catch (IOException reset) {
      // The client has gone, which ends its connection like any other end.
    }
  }
}
