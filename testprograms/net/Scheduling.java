package net;

import static support.Report.print;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import support.Threads;

/** How waiting for I/O gets along with other threads. */
// run:
public class Scheduling {
  private static final int CONNECTIONS = 600; // Their descriptors go past FD_SETSIZE.
  private static volatile boolean done;

  public static void main(String[] arguments) throws Exception {
    ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    List<Socket> clients = new ArrayList<>();
    for (int i = 0; i < CONNECTIONS; i++) {
      clients.add(new Socket(server.getInetAddress(), server.getLocalPort()));
      Socket peer = server.accept();
      Threads.start(() -> peer.getInputStream().transferTo(peer.getOutputStream()));
    }
    Selector selector = Selector.open();
    Threads.start(selector::select);
    print("echoes", echoes(clients));

    Thread.sleep(50);
    long before = nanosecondsOnProcessor();
    Thread.sleep(200);
    print("idle", nanosecondsOnProcessor() - before < 20_000_000);

    Threads.start(() -> {
      while (!done) {}
    });
    print("beside a busy thread", echoes(clients.subList(CONNECTIONS - 20, CONNECTIONS)));
    done = true;
    selector.wakeup();
    for (Socket client : clients) {
      client.close();
    }
  }

  private static int echoes(List<Socket> clients) throws Exception {
    int count = 0;
    for (Socket client : clients) {
      client.getOutputStream().write(1);
      count += client.getInputStream().read();
    }
    return count;
  }

  /** Of this OS thread, which on nib runs all threads. */
  private static long nanosecondsOnProcessor() throws Exception {
    return Long.parseLong(Files.readString(Path.of("/proc/thread-self/schedstat")).split(" ")[0]);
  }
}

// expect: echoes: 600
// expect: idle: true
// expect: beside a busy thread: 20
