package bench;

import java.util.List;

/**
 * Benchmarks that share a table.
 *
 * @param meanTarget the least geometric mean of nib's advantage in time; NaN for a table without a mean
 */
record Section(String name, String title, double meanTarget, List<Benchmark> benchmarks) {
  static Section of(String name, String title, Benchmark... benchmarks) {
    return new Section(name, title, Double.NaN, List.of(benchmarks));
  }

  Section withMean(double target) {
    return new Section(name, title, target, benchmarks);
  }
}
