package net;

import static support.Report.print;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;

/** Asks only what /etc/hosts and the kernel can answer. */
// run:
// tags: gc sanitize
public class Addresses {
  public static void main(String[] arguments) throws Exception {
    InetAddress host = InetAddress.getByName("localhost");
    print("lookup", host, InetAddress.getByAddress(host.getAddress()).getHostName().startsWith("localhost"));
    NetworkInterface loopback = NetworkInterface.getByInetAddress(host);
    print("interface", loopback, loopback.isLoopback(), loopback.isUp(), loopback.isPointToPoint(), loopback.isVirtual(),
        loopback.getHardwareAddress(), loopback.getMTU() > 0, loopback.getSubInterfaces().hasMoreElements());
    print("found", loopback.equals(NetworkInterface.getByName("lo")), loopback.equals(NetworkInterface.getByIndex(loopback.getIndex())),
        NetworkInterface.getByName("no-such"));
    for (InterfaceAddress binding : loopback.getInterfaceAddresses()) {
      if (binding.getAddress() instanceof Inet4Address && binding.getAddress().equals(host)) {
        print("binding", binding);
      }
    }
    print("inherited", System.inheritedChannel());
  }
}

// expect: lookup: localhost/127.0.0.1 true
// expect: interface: name:lo (lo) true true false false null true false
// expect: found: true true null
// expect: binding: /127.0.0.1/8 [null]
// expect: inherited: null
