package net;

import static support.Report.print;
import static support.Report.show;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousChannelGroup;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

// run:
// tags: threads
public class Asynchronous {
  public static void main(String[] arguments) throws Exception {
    AsynchronousChannelGroup group = AsynchronousChannelGroup.withFixedThreadPool(2, Executors.defaultThreadFactory());
    AsynchronousServerSocketChannel server = AsynchronousServerSocketChannel.open(group)
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    Future<AsynchronousSocketChannel> accepted = server.accept();
    AsynchronousSocketChannel client = AsynchronousSocketChannel.open(group);
    client.connect(server.getLocalAddress()).get();
    AsynchronousSocketChannel peer = accepted.get();
    Future<Integer> read = peer.read(ByteBuffer.allocate(8));
    print("exchange", read.isDone(), client.write(ByteBuffer.allocate(5)).get(), read.get());
    Future<Integer> pending = peer.read(ByteBuffer.allocate(8));
    peer.close();
    show("closed", pending::get);
    group.shutdownNow();
    print("terminated", group.awaitTermination(30, TimeUnit.SECONDS));
  }
}

// expect: exchange: false 5 5
// expect: closed: ExecutionException: java.nio.channels.AsynchronousCloseException <- AsynchronousCloseException
// expect: terminated: true
