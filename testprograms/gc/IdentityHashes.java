package gc;

import static support.Report.print;

import java.util.BitSet;

/** An identity hash survives moves, locking and waiting, and is not inherited by a clone. */
// run:
// tags: gc threads sanitize
public class IdentityHashes {
  public static void main(String[] arguments) throws InterruptedException {
    Object[] objects = new Object[400];
    int[] hashes = new int[objects.length];
    for (int i = 0; i < objects.length; i++) {
      objects[i] = switch (i % 4) {
        case 0 -> new Object();
        case 1 -> new byte[i];
        case 2 -> new StringBuilder();
        default -> new Object[i == 3 ? 1 << 18 : i];
      };
      if (i % 3 == 0) {
        hashes[i] = objects[i].hashCode();
      }
    }
    Garbage.churn(20);
    for (int i = 0; i < objects.length; i++) {
      synchronized (objects[i]) {
        if (i % 3 != 0) {
          hashes[i] = System.identityHashCode(objects[i]);
        }
        if (i % 100 == 1) {
          objects[i].wait(1);
          System.gc();
        }
      }
    }
    Garbage.churn(20);
    System.gc();

    int changed = 0;
    int copied = 0;
    BitSet buckets = new BitSet();
    for (int i = 0; i < objects.length; i++) {
      changed += objects[i].hashCode() == hashes[i] && hashes[i] >= 0 ? 0 : 1;
      copied += objects[i] instanceof byte[] bytes && bytes.clone().hashCode() == hashes[i] ? 1 : 0;
      buckets.set(hashes[i] & 1023);
    }
    print("changed or negative", changed);
    print("clones have their own", copied < 3);
    print("spread over the low bits", buckets.cardinality() > 250);
    print("null", System.identityHashCode(null));
  }
}

// expect: changed or negative: 0
// expect: clones have their own: true
// expect: spread over the low bits: true
// expect: null: 0
