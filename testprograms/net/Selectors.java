package net;

import static support.Report.print;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import support.Blocked;

// run:
// run: -Djava.nio.channels.spi.SelectorProvider=sun.nio.ch.PollSelectorProvider
// tags: threads sanitize
public class Selectors {
  public static void main(String[] arguments) throws Exception {
    Selector selector = Selector.open();
    ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    print("nothing", selector.selectNow(), selector.select(20), server.accept());
    Blocked.show("woken", selector::select, thread -> selector.wakeup());
    Blocked.show("interrupted", selector::select, Thread::interrupt);

    SocketChannel client = SocketChannel.open();
    client.configureBlocking(false);
    Blocked.show("acceptable", () -> selector.select(key -> {}), thread -> client.connect(server.getLocalAddress()));
    SocketChannel peer = server.accept();
    client.configureBlocking(true);
    print("connected", client.finishConnect());
    SelectionKey key = peer.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    Blocked.show("readable", selector::select, thread -> client.write(ByteBuffer.allocate(3)));
    ByteBuffer buffer = ByteBuffer.allocate(8);
    print("read", key.isReadable(), peer.read(buffer), peer.read(buffer));
    Blocked.show("read interrupted", () -> client.read(buffer), Thread::interrupt);
    print("end", selector.select(ready -> {}), peer.read(buffer));
    peer.close();
    Blocked.show("selector closed", () -> selector.select() >= 0, thread -> selector.close());
    server.configureBlocking(true);
    Blocked.show("accept closed", server::accept, thread -> server.close());
  }
}

// expect: nothing: 0 0 null
// expect: woken: 0
// expect: interrupted: 0
// expect: acceptable: 1
// expect: connected: true
// expect: readable: 1
// expect: read: true 3 0
// expect: read interrupted: ClosedByInterruptException
// expect: end: 1 -1
// expect: selector closed: true
// expect: accept closed: AsynchronousCloseException
