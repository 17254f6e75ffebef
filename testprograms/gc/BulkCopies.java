package gc;

import java.util.Arrays;

/** Young objects that only a copy has put into an old array, at every alignment, survive young collections. */
// run: -Xmx16m
// tags: sanitize
public class BulkCopies {
  static volatile Object garbage;

  public static void main(String[] arguments) {
    int[][] old = new int[1000][];
    System.gc();
    int intact = 0;
    for (int shift = 0; shift < 70; shift++) {
      int[][] fresh = new int[300][];
      for (int index = shift % 3; index < fresh.length; index += 1 + shift * 2) {
        fresh[index] = new int[] {index};
      }
      System.arraycopy(fresh, 0, old, 0, fresh.length);
      System.arraycopy(old, 0, old, 400 + shift, fresh.length);
      Arrays.fill(fresh, null);
      System.arraycopy(fresh, 0, old, 0, fresh.length);
      for (int count = 0; count < 10_000; count++) {
        garbage = new long[100];
      }
      for (int index = 0; index < 300; index++) {
        int[] survivor = old[400 + shift + index];
        intact += survivor != null && survivor.length == 1 && survivor[0] == index ? 1 : 0;
      }
    }
    System.out.println(intact);
  }
}

// expect: 965
