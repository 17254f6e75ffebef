package kernels;

import support.Arguments;

/** Floating point in arrays and locals: a matrix product, heat diffusion and the Mandelbrot set. */
// run: -- 1
// tags: sanitize
public class Matrices {
  static double[][] multiply(double[][] a, double[][] b) {
    int size = a.length;
    double[][] product = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
          sum += a[i][k] * b[k][j];
        }
        product[i][j] = sum;
      }
    }
    return product;
  }

  static void diffuse(double[][] grid) {
    for (int i = 1; i < grid.length - 1; i++) {
      double[] row = grid[i];
      for (int j = 1; j < row.length - 1; j++) {
        row[j] = 0.25 * (grid[i - 1][j] + grid[i + 1][j] + row[j - 1] + row[j + 1]);
      }
    }
  }

  static int escapeTime(double real, double imaginary) {
    double x = 0;
    double y = 0;
    int steps = 0;
    while (steps < 100 && x * x + y * y <= 4) {
      double next = x * x - y * y + real;
      y = 2 * x * y + imaginary;
      x = next;
      steps++;
    }
    return steps;
  }

  public static void main(String[] arguments) {
    int size = 64;
    double sum = 0;
    for (int round = Arguments.integer(arguments, 0, 60); round > 0; round--) {
      double[][] matrix = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          matrix[i][j] = escapeTime(2.5 * i / size - 2, 2.0 * j / size - 1) / (double) round;
        }
      }
      for (int pass = 0; pass < 20; pass++) {
        diffuse(matrix);
      }
      sum += multiply(matrix, matrix)[size / 2][size / 3];
    }
    System.out.println(sum);
  }
}

// expect: 125858.17681214216
