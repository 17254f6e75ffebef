package net;

import static support.Report.attempt;
import static support.Report.print;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.MembershipKey;
import support.Blocked;

// run:
// tags: threads sanitize
public class Datagrams {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  public static void main(String[] arguments) throws Exception {
    DatagramSocket sender = new DatagramSocket(0, LOOPBACK);
    DatagramSocket receiver = new DatagramSocket(0, LOOPBACK);
    DatagramPacket packet = new DatagramPacket(new byte[4], 4);
    for (String text : new String[] {"too long", ""}) {
      sender.send(new DatagramPacket(text.getBytes(), text.length(), receiver.getLocalSocketAddress()));
      receiver.receive(packet);
      print("received", packet.getLength(), new String(packet.getData()), packet.getSocketAddress().equals(sender.getLocalSocketAddress()));
    }
    receiver.setSoTimeout(20);
    attempt("timeout", () -> receiver.receive(packet));
    receiver.setSoTimeout(0);
    sender.connect(receiver.getLocalSocketAddress());
    Blocked.show("closed", () -> {
      receiver.receive(packet);
      return packet;
    }, thread -> receiver.close());
    sender.send(new DatagramPacket(new byte[1], 1));
    attempt("unreachable", () -> sender.receive(packet));
    sender.disconnect();
    print("disconnected", sender.isConnected());
    channel();
  }

  private static void channel() throws Exception {
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(LOOPBACK, 0));
    NetworkInterface loopback = NetworkInterface.getByInetAddress(LOOPBACK);
    channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, loopback).setOption(StandardSocketOptions.IP_MULTICAST_TTL, 0);
    MembershipKey key = channel.join(InetAddress.getByName("239.1.2.3"), loopback).block(LOOPBACK).unblock(LOOPBACK);
    key.drop();
    print("multicast", channel.getOption(StandardSocketOptions.IP_MULTICAST_IF).equals(loopback),
        channel.getOption(StandardSocketOptions.IP_MULTICAST_TTL), channel.getOption(StandardSocketOptions.IP_MULTICAST_LOOP));
    channel.connect(channel.getLocalAddress());
    ByteBuffer[] parts = {ByteBuffer.allocate(2), ByteBuffer.allocate(3)};
    print("gathered", channel.write(parts), channel.read(new ByteBuffer[] {parts[0].clear(), ByteBuffer.allocate(9)}));
    Blocked.show("interrupted", () -> channel.receive(ByteBuffer.allocate(1)), Thread::interrupt);
  }
}

// expect: received: 4 too  true
// expect: received: 0 too  true
// expect: timeout: SocketTimeoutException: Receive timed out
// expect: closed: SocketException: Socket closed <- AsynchronousCloseException
// expect: unreachable: PortUnreachableException
// expect: disconnected: false
// expect: multicast: true 0 true
// expect: gathered: 5 5
// expect: interrupted: ClosedByInterruptException
