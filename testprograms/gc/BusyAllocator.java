package gc;

// run: -Xmx16m
// tags: nib-only
/** Finalizers run beside a thread of the highest priority that never waits. */
public class BusyAllocator {
  static volatile int finalized;

  final byte[] ballast = new byte[20_000];

  @Override
  @SuppressWarnings("deprecation")
  protected void finalize() {
    finalized++;
  }

  public static void main(String[] arguments) {
    Thread.currentThread().setPriority(Thread.MAX_PRIORITY);
    while (finalized < 2_000) {
      new BusyAllocator();
    }
    System.out.println("finalized more than the heap holds");
  }
}

// expect: finalized more than the heap holds
