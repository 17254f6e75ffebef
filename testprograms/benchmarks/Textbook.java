package benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.regex.Pattern;

/** Short runs of many well-known algorithms, so that superinstructions are not picked for the kernels alone. */
public final class Textbook {
  private static final Random RANDOM = new Random(1);
  private static long seed = 1;
  private static int solutions;

  private Textbook() {}

  public static void main(String[] arguments) {
    System.out.println(mandelbrot(250) + " " + spectralNorm(200) + " " + pancakes(9) + " " + collatz(30_000));
    System.out.println(fourier(1 << 15) + " " + relax(120) + " " + eliminate(140) + " " + monteCarlo(600_000));
    System.out.println(checksums(500_000) + " " + queens(10) + " " + knapsack(300, 5000) + " " + life(64, 30));
    System.out.println(shortestPaths(110) + " " + simpleSorts(1500) + " " + primes(100_000) + " " + library());
    System.out.println(ackermann(3, 7) + " " + particles(400, 600) + " " + words(300_000) + " " + search(60_000));
  }

  private static int mandelbrot(int size) {
    int inside = 0;
    for (int y = 0; y < size; y++) {
      for (int x = 0; x < size; x++) {
        double real = 0;
        double imaginary = 0;
        int step = 0;
        while (step < 50 && real * real + imaginary * imaginary <= 4.0) {
          double next = real * real - imaginary * imaginary + (2.0 * x / size - 1.5);
          imaginary = 2.0 * real * imaginary + (2.0 * y / size - 1.0);
          real = next;
          step++;
        }
        inside += step == 50 ? 1 : 0;
      }
    }
    return inside;
  }

  private static double spectralNorm(int size) {
    double[] vector = new double[size];
    Arrays.fill(vector, 1);
    for (int round = 0; round < 30; round++) {
      double[] next = new double[size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          next[i] += vector[j] * (1.0 / ((i + j) * (i + j + 1) / 2 + i + 1));
        }
      }
      vector = next;
    }
    return vector[0];
  }

  private static int pancakes(int count) {
    int[] order = new int[count];
    int[] stack = new int[count];
    Arrays.setAll(order, index -> index);
    int flips = 0;
    for (int round = 0; round < 100_000; round++) {
      swap(order, round % count, (int) (nextLong() >>> 40) % count);
      for (int i = 0; i < count; i++) {
        stack[i] = order[i];
      }
      for (int top = stack[0]; top != 0; top = stack[0]) {
        for (int low = 0, high = top; low < high; low++, high--) {
          swap(stack, low, high);
        }
        flips++;
      }
    }
    return flips;
  }

  private static void swap(int[] values, int first, int second) {
    int kept = values[first];
    values[first] = values[second];
    values[second] = kept;
  }

  private static long nextLong() {
    seed ^= seed << 13;
    seed ^= seed >>> 7;
    seed ^= seed << 17;
    return seed;
  }

  private static long collatz(int limit) {
    long steps = 0;
    for (long start = 1; start < limit; start++) {
      for (long value = start; value != 1; steps++) {
        value = value % 2 == 0 ? value / 2 : 3 * value + 1;
      }
    }
    return steps;
  }

  private static double fourier(int size) {
    double[] real = RANDOM.doubles(size).toArray();
    double[] imaginary = new double[size];
    for (int half = 1; half < size; half <<= 1) {
      for (int k = 0; k < half; k++) {
        double cosine = Math.cos(Math.PI * k / half);
        double sine = Math.sin(Math.PI * k / half);
        for (int i = k; i < size; i += 2 * half) {
          double x = cosine * real[i + half] - sine * imaginary[i + half];
          double y = cosine * imaginary[i + half] + sine * real[i + half];
          real[i + half] = real[i] - x;
          imaginary[i + half] = imaginary[i] - y;
          real[i] += x;
          imaginary[i] += y;
        }
      }
    }
    return real[0];
  }

  private static double[][] matrix(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, row -> RANDOM.doubles(size).toArray());
    return rows;
  }

  private static double relax(int size) {
    double[][] grid = matrix(size);
    for (int round = 0; round < 40; round++) {
      for (int i = 1; i < grid.length - 1; i++) {
        for (int j = 1; j < grid[i].length - 1; j++) {
          grid[i][j] = 0.25 * (grid[i - 1][j] + grid[i + 1][j] + grid[i][j - 1] + grid[i][j + 1]);
        }
      }
    }
    return grid[size / 2][size / 2];
  }

  private static double eliminate(int size) {
    double[][] rows = matrix(size);
    double sum = 0;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int i = pivot + 1; i < size; i++) {
        double[] row = rows[i];
        double factor = row[pivot] / rows[pivot][pivot];
        for (int j = pivot; j < size; j++) {
          row[j] -= factor * rows[pivot][j];
          sum += rows[i][j] * rows[j][pivot];
        }
      }
    }
    return sum;
  }

  private static int monteCarlo(int samples) {
    long state = 7;
    int hits = 0;
    for (int i = 0; i < samples; i++) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      float x = (state >>> 40) / (float) (1 << 24);
      float y = (int) (state >> 16 & 0xffffff) / (float) (1 << 24);
      if (x * x + y * y < 1) {
        hits++;
      }
    }
    return hits;
  }

  private static long checksums(int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < data.length; i++) {
      data[i] = (byte) (i * i >> 3);
    }
    int[] table = RANDOM.ints(256).toArray();
    int cyclic = -1;
    int polynomial = 0;
    long modular = 0;
    long total = 0;
    for (byte value : data) {
      cyclic = table[(cyclic ^ value) & 0xff] ^ cyclic >>> 8;
      polynomial = 31 * polynomial + value;
      modular = (modular * 131 + (value & 0xff)) % 1_000_000_007L;
    }
    for (int i = 0; i < length; i++) {
      total += table[i & 255];
      polynomial += i % 7 ^ (polynomial << 5 | polynomial >>> 27);
    }
    return cyclic + polynomial + modular + total;
  }

  private static int queens(int size) {
    place(0, new boolean[size], new boolean[2 * size], new boolean[2 * size]);
    return solutions;
  }

  private static void place(int row, boolean[] columns, boolean[] rising, boolean[] falling) {
    int size = columns.length;
    solutions += row == size ? 1 : 0;
    for (int column = 0; row < size && column < size; column++) {
      if (!columns[column] && !rising[row + column] && !falling[row - column + size]) {
        columns[column] = rising[row + column] = falling[row - column + size] = true;
        place(row + 1, columns, rising, falling);
        columns[column] = rising[row + column] = falling[row - column + size] = false;
      }
    }
  }

  private static long knapsack(int items, int capacity) {
    int[] best = new int[capacity + 1];
    long[] ways = new long[capacity + 1];
    ways[0] = 1;
    for (int item = 1; item <= items; item++) {
      int worth = RANDOM.nextInt(1000);
      for (int room = capacity; room >= item; room--) {
        best[room] = Math.max(best[room], best[room - item] + worth);
        ways[room] += ways[room - item];
      }
    }
    return best[capacity] + ways[capacity];
  }

  private static int life(int size, int generations) {
    int[] cells = RANDOM.ints(size * size, 0, 2).toArray();
    for (int generation = 0; generation < generations; generation++) {
      int[] next = new int[cells.length];
      for (int cell = 0; cell < cells.length; cell++) {
        int around = -cells[cell];
        for (int dy = -1; dy <= 1; dy++) {
          for (int dx = -1; dx <= 1; dx++) {
            around += cells[(cell / size + dy + size) % size * size + (cell + dx + size) % size];
          }
        }
        next[cell] = around == 3 || around == 2 && cells[cell] == 1 ? 1 : 0;
      }
      cells = next;
    }
    return Arrays.stream(cells).sum();
  }

  private static int shortestPaths(int size) {
    int[][] distance = new int[size][];
    Arrays.setAll(distance, row -> RANDOM.ints(size, 1, 1000).toArray());
    int products = 0;
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          if (distance[i][k] + distance[k][j] < distance[i][j]) {
            distance[i][j] = distance[i][k] + distance[k][j];
          }
          products += distance[i][j] * distance[j][k];
        }
      }
    }
    return products;
  }

  private static int simpleSorts(int size) {
    int[] bubbled = RANDOM.ints(size).toArray();
    int[] inserted = bubbled.clone();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size - 1 - i; j++) {
        if (bubbled[j] > bubbled[j + 1]) {
          swap(bubbled, j, j + 1);
        }
      }
      int value = inserted[i];
      int place = i - 1;
      while (place >= 0 && inserted[place] > value) {
        inserted[place + 1] = inserted[place];
        place--;
      }
      inserted[place + 1] = value;
    }
    return Arrays.mismatch(bubbled, inserted);
  }

  private static int primes(int limit) {
    int count = 0;
    for (int candidate = 2; candidate < limit; candidate++) {
      int divisor = 2;
      while (divisor * divisor <= candidate && candidate % divisor != 0) {
        divisor++;
      }
      count += divisor * divisor > candidate ? 1 : 0;
    }
    return count;
  }

  private static int library() {
    Pattern number = Pattern.compile("(\\d+)\\.(\\d*[1-9])");
    int length = 0;
    for (int i = 1; i < 6000; i++) {
      BigDecimal ratio = BigDecimal.valueOf(i).divide(BigDecimal.valueOf(7), MathContext.DECIMAL64);
      String text = String.format("%5d %s %s", i, ratio, ratio.doubleValue());
      length += number.matcher(text).replaceAll("$2,$1").toUpperCase().split(" ").length;
    }
    return length;
  }

  private static int ackermann(int m, int n) {
    if (m == 0) {
      return n + 1;
    }
    return ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
  }

  private static final class Particle {
    double position = RANDOM.nextDouble();
    double speed;
    long steps;
    int bounces;

    void advance(double time) {
      speed -= position * time;
      position += speed * time;
      steps++;
      if (Math.abs(position) > 0.9) {
        bounces++;
      }
    }
  }

  private static int particles(int count, int steps) {
    Particle[] all = new Particle[count];
    Arrays.setAll(all, index -> new Particle());
    for (int step = 0; step < steps; step++) {
      for (Particle particle : all) {
        particle.advance(0.01);
      }
    }
    return all[0].bounces;
  }

  private static int words(int length) {
    char[] letters = new char[length];
    for (int i = 0; i < length; i++) {
      letters[i] = i % 6 == 0 ? ' ' : (char) ('a' + RANDOM.nextInt(26));
    }
    String text = new String(letters);
    int[] counts = new int[26];
    StringBuilder shifted = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter >= 'a' && letter <= 'z') {
        counts[letter - 'a']++;
        shifted.append((char) ((letter - 'a' + 13) % 26 + 'a'));
      }
    }
    return counts[4] + shifted.length();
  }

  private static long search(int size) {
    long[] values = RANDOM.longs(size).toArray();
    Arrays.sort(values);
    long found = 0;
    for (long value : values) {
      int low = 0;
      int high = size - 1;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (values[middle] < value) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      found += low;
    }
    return found;
  }
}
