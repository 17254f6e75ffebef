package gc;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Grows a heap in which little dies, so that full collections mark long arrays and leave everything in place. */
// run: -Xmx1g
// tags: sanitize
public class GrowingHeap {
  public static void main(String[] arguments) {
    List<Object[]> rows = new ArrayList<>();
    List<WeakReference<Object>> firstCells = new ArrayList<>();
    for (int number = 0; number < 1000; number++) {
      Object[] row = new Object[200 + number];
      for (int column = 0; column < row.length; column++) {
        int[] cell = new int[40];
        cell[39] = number ^ column;
        row[column] = cell;
      }
      rows.add(row);
      firstCells.add(new WeakReference<>(row[0]));
      if (number >= 100 && number % 50 == 0) {
        rows.set(number - 100, new Object[0]);
      }
    }
    System.out.println(sum(rows));
    System.gc();
    System.out.println(sum(rows) + ", " + firstCells.stream().filter(cell -> cell.get() == null).count() + " cleared");
  }

  private static long sum(List<Object[]> rows) {
    long sum = 0;
    for (Object[] row : rows) {
      for (Object cell : row) {
        sum += ((int[]) cell)[39];
      }
    }
    return sum;
  }
}

// expect: 331301731
// expect: 331301731, 18 cleared
