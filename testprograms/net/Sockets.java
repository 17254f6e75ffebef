package net;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import jdk.net.ExtendedSocketOptions;
import support.Blocked;
import support.Threads;

// run:
// run: -Djava.net.preferIPv4Stack=true
// tags: threads sanitize
public class Sockets {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private interface Conversation {
    void hold(Socket client, Socket peer) throws Exception;
  }

  private static void connect(ServerSocket server, Conversation conversation) throws Exception {
    try (Socket client = new Socket(LOOPBACK, server.getLocalPort()); Socket peer = server.accept()) {
      conversation.hold(client, peer);
    }
  }

  public static void main(String[] arguments) throws Exception {
    ServerSocket server = new ServerSocket(0, 5, LOOPBACK);
    attempt("in use", () -> new ServerSocket(server.getLocalPort(), 5, LOOPBACK).close());
    connect(server, Sockets::options);
    connect(server, Sockets::transfer);
    connect(server, (client, peer) -> {
      client.setSoTimeout(20);
      show("read timeout", client.getInputStream()::read);
      client.setSoTimeout(0);
      Blocked.show("interrupt is ignored", client.getInputStream()::read, thread -> {
        thread.interrupt();
        peer.getOutputStream().write(9);
      });
      Blocked.show("closed in read", client.getInputStream()::read, thread -> client.close());
    });
    connect(server, (client, peer) -> Blocked.show("closed in write", () -> flood(client), thread -> {
      client.setSoLinger(true, 0);
      client.close();
    }));
    connect(server, (client, peer) -> {
      peer.setSoLinger(true, 0);
      peer.close();
      show("reset", client.getInputStream()::read);
      show("broken", () -> flood(client));
    });
    server.setSoTimeout(20);
    show("accept timeout", server::accept);
    server.setSoTimeout(0);
    Blocked.show("closed in accept", server::accept, thread -> server.close());
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(LOOPBACK, 0));
      attempt("refused", () -> new Socket(LOOPBACK, deaf.getLocalPort()).close());
    }
  }

  private static Object flood(Socket socket) throws IOException {
    byte[] block = new byte[1 << 20];
    while (true) {
      socket.getOutputStream().write(block);
    }
  }

  private static void options(Socket client, Socket peer) throws Exception {
    print("ends", peer.getInetAddress(), peer.getLocalAddress(), peer.getPort() == client.getLocalPort());
    client.setTcpNoDelay(true);
    client.setSendBufferSize(8192);
    client.setSoLinger(true, 5);
    client.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, 77);
    print("options", client.getTcpNoDelay(), client.getSendBufferSize(), client.getSoLinger(), peer.getSoLinger(),
        client.getKeepAlive(), client.getOption(ExtendedSocketOptions.TCP_KEEPIDLE));
    peer.setOOBInline(true);
    client.sendUrgentData(33);
    print("urgent", peer.getInputStream().read(), peer.getInputStream().available());
  }

  private static void transfer(Socket client, Socket peer) throws Exception {
    Threads.start(() -> {
      client.getOutputStream().write(new byte[8 << 20]);
      client.shutdownOutput();
    });
    print("transfer", peer.getInputStream().readAllBytes().length);
  }
}

// expect: in use: BindException: Address already in use
// expect: ends: /127.0.0.1 /127.0.0.1 true
// expect: options: true 8192 5 -1 false 77
// expect: urgent: 33 0
// expect: transfer: 8388608
// expect: read timeout: SocketTimeoutException: Read timed out
// expect: interrupt is ignored: 9
// expect: closed in read: SocketException: Socket closed
// expect: closed in write: SocketException: Socket closed
// expect: reset: SocketException: Connection reset
// expect: broken: SocketException: Broken pipe
// expect: accept timeout: SocketTimeoutException: Accept timed out
// expect: closed in accept: SocketException: Socket closed
// expect: refused: ConnectException: Connection refused
