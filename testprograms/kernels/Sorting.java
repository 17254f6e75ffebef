package kernels;

import java.util.Arrays;
import support.Arguments;

/** Array loads, stores and hard-to-predict branches: quicksort, merge sort and a table-driven checksum. */
// run: -- 1
// tags: sanitize
public class Sorting {
  static void quicksort(int[] values, int low, int high) {
    while (low < high) {
      int pivot = values[(low + high) >>> 1];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(values, i++, j--);
        }
      }
      quicksort(values, low, j);
      low = i;
    }
  }

  static void swap(int[] values, int i, int j) {
    int saved = values[i];
    values[i] = values[j];
    values[j] = saved;
  }

  static void mergeSort(int[] values, int[] spare, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(values, spare, from, middle);
    mergeSort(values, spare, middle, to);
    int left = from;
    int right = middle;
    for (int i = from; i < to; i++) {
      boolean takeLeft = right == to || left < middle && values[left] <= values[right];
      spare[i] = takeLeft ? values[left++] : values[right++];
    }
    System.arraycopy(spare, from, values, from, to - from);
  }

  static int checksum(int[] values, int[] table) {
    int sum = -1;
    for (int value : values) {
      for (int shift = 0; shift < 32; shift += 8) {
        sum = table[(sum ^ value >>> shift) & 0xff] ^ sum >>> 8;
      }
    }
    return sum;
  }

  public static void main(String[] arguments) {
    int[] table = new int[256];
    Arrays.setAll(table, i -> i * 0x9e3779b9);
    long state = 1;
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 30); round > 0; round--) {
      int[] values = new int[20_000];
      for (int i = 0; i < values.length; i++) {
        state = state * 6364136223846793005L + 1442695040888963407L;
        values[i] = (int) (state >>> 33);
      }
      int[] copy = values.clone();
      quicksort(values, 0, values.length - 1);
      mergeSort(copy, new int[copy.length], 0, copy.length);
      sum += Arrays.equals(values, copy) ? checksum(values, table) : 0;
    }
    System.out.println(sum);
  }
}

// expect: 1573704502
