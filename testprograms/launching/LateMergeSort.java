package launching;

import java.util.Arrays;

/** A program may ask for the old merge sort in main, although the start-up image has sorted with TimSort. */
// run:
public class LateMergeSort {
  public static void main(String[] arguments) {
    System.out.println(System.setProperty("java.util.Arrays.useLegacyMergeSort", "true"));
    Arrays.sort(new Integer[] {2, 1}, (first, second) -> {
      System.out.println(new Throwable().getStackTrace()[1].getMethodName());
      return first - second;
    });
  }
}

// expect: null
// expect: mergeSort
