package gc;

/** Keeps so much alive that eden grows to its largest size, and then fills that eden several times. */
// run: -Xmx3g
public class LargeHeap {
  private record Link(Link next, int number, byte[] load) {}

  public static void main(String[] arguments) {
    // Its pages are never touched, so it costs the test no memory.
    byte[] ballast = new byte[600 << 20];
    Link chain = null;
    for (int number = 0; number < 1_200_000; number++) {
      Link link = new Link(chain, number, new byte[1000]);
      link.load[999] = (byte) number;
      chain = number % 16 == 0 ? link : chain;
    }
    long sum = 0;
    for (Link link = chain; link != null; link = link.next) {
      sum += link.number + link.load[0] + link.load[999];
    }
    System.out.println(sum + " " + ballast.length);
  }
}

// expect: 44998800512 629145600
