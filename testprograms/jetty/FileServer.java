package jetty;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ResourceHandler;

/** Serves a folder on the loopback address. As a program, it prints its port and stops at the end of its input. */
public final class FileServer {
  private FileServer() {}

  static Server start(Path folder) throws Exception {
    ResourceHandler files = new ResourceHandler();
    files.setResourceBase(folder.toRealPath().toString());
    Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(files);
    server.start();
    return server;
  }

  public static void main(String[] arguments) throws Exception {
    Server server = start(Path.of(arguments[0]));
    System.out.println(server.getURI().getPort());
    System.in.readAllBytes();
    server.stop();
  }
}
