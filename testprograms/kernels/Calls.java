package kernels;

import support.Arguments;

/** Static and private calls: two recursive functions and a backtracking search. */
// run: -- 1
// tags: sanitize
public class Calls {
  static int fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
  }

  static int takeuchi(int x, int y, int z) {
    return y >= x ? z : takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
  }

  static class Queens {
    private final int[] columns;

    Queens(int size) {
      columns = new int[size];
    }

    int solutions(int row) {
      if (row == columns.length) {
        return 1;
      }
      int count = 0;
      for (int column = 0; column < columns.length; column++) {
        if (isSafe(row, column)) {
          columns[row] = column;
          count += solutions(row + 1);
        }
      }
      return count;
    }

    private boolean isSafe(int row, int column) {
      for (int other = 0; other < row; other++) {
        if (attacks(other, row, column)) {
          return false;
        }
      }
      return true;
    }

    private boolean attacks(int other, int row, int column) {
      return columns[other] == column || Math.abs(columns[other] - column) == row - other;
    }
  }

  public static void main(String[] arguments) {
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 40); round > 0; round--) {
      sum += fibonacci(25) + takeuchi(18, 12, 6) + new Queens(8).solutions(0);
    }
    System.out.println(sum);
  }
}

// expect: 75124
