package net;

import static support.Report.attempt;
import static support.Report.print;

import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import jdk.net.ExtendedSocketOptions;
import support.Blocked;
import support.Threads;

// run:
// tags: sanitize
public class UnixDomain {
  public static void main(String[] arguments) throws Exception {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of("socket");
    attempt("missing", () -> SocketChannel.open(address));
    attempt("too long", () -> SocketChannel.open(UnixDomainSocketAddress.of("x".repeat(200))));
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address, 1);
    SocketChannel client = SocketChannel.open(address);
    SocketChannel peer = server.accept();
    print("ends", server.getLocalAddress(), peer.getRemoteAddress().toString().isEmpty(),
        peer.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(Files.getOwner(address.getPath())));

    Path file = Files.write(Path.of("large"), new byte[1 << 20]);
    Thread sender = Threads.start(() -> {
      try (FileChannel source = FileChannel.open(file)) {
        print("sent", source.transferTo(0, source.size(), client));
      }
    });
    for (ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20); buffer.hasRemaining(); ) {
      peer.read(buffer);
    }
    sender.join();

    int moreThanTheBacklog = 5;
    Thread crowd = Threads.start(() -> Threads.runAll(moreThanTheBacklog, number -> SocketChannel.open(address).close()));
    Thread.sleep(20);
    for (int i = 0; i < moreThanTheBacklog; i++) {
      server.accept().close();
    }
    crowd.join();
    Blocked.show("interrupted", server::accept, Thread::interrupt);
  }
}

// expect: missing: SocketException: No such file or directory
// expect: too long: SocketException: Unix domain path too long
// expect: ends: socket true true
// expect: sent: 1048576
// expect: interrupted: ClosedByInterruptException
