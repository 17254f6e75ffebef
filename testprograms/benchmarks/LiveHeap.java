package benchmarks;

import java.util.HashMap;
import java.util.Map;
import support.Arguments;

/** Fills a map that stays alive, then replaces every value twice, so that old objects die too. */
// run: -- 20000
// tags: sanitize
public class LiveHeap {
  public static void main(String[] arguments) {
    int entries = Arguments.integer(arguments, 0, 300_000);
    Map<Integer, long[]> map = new HashMap<>();
    for (int pass = 0; pass < 3; pass++) {
      for (int key = 0; key < entries; key++) {
        map.put(key, new long[] {key, pass, 0, 0});
      }
    }
    long sum = 0;
    for (long[] value : map.values()) {
      sum += value[0] + value[1];
    }
    System.out.println(sum);
  }
}

// expect: 200030000
