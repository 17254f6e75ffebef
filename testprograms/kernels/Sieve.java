package kernels;

import support.Arguments;

/** Tight loops over arrays: the sieve of Eratosthenes, and an edit distance by dynamic programming. */
// run: -- 1
// tags: sanitize
public class Sieve {
  static int countPrimes(int limit) {
    boolean[] composite = new boolean[limit + 1];
    int count = 0;
    for (int i = 2; i <= limit; i++) {
      if (!composite[i]) {
        count++;
        for (int multiple = 2 * i; multiple <= limit; multiple += i) {
          composite[multiple] = true;
        }
      }
    }
    return count;
  }

  static int editDistance(char[] from, char[] to) {
    int[][] cost = new int[from.length + 1][to.length + 1];
    for (int i = 0; i <= from.length; i++) {
      for (int j = 0; j <= to.length; j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
        } else {
          int replace = cost[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
          cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        }
      }
    }
    return cost[from.length][to.length];
  }

  public static void main(String[] arguments) {
    char[] from = "the quick brown fox ".repeat(10).toCharArray();
    char[] to = "a quiet brown box ".repeat(10).toCharArray();
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 40); round > 0; round--) {
      sum += countPrimes(300_000 + round) + editDistance(from, to);
    }
    System.out.println(sum);
  }
}

// expect: 26057
