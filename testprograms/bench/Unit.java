package bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** How a figure is printed, and which way is better. */
enum Unit {
  SECONDS,
  BYTES,
  FACTOR,
  INDEX,
  PER_SECOND;

  /** How many times better the first figure is than the second. */
  double advantage(double figure, double other) {
    return this == PER_SECOND ? figure / other : other / figure;
  }

  String format(double value) {
    return switch (this) {
      case SECONDS -> duration(value);
      case BYTES -> String.format(Locale.ROOT, "%,.0f MiB", value / (1 << 20));
      case FACTOR -> rounded(value) + "x";
      case INDEX -> String.format(Locale.ROOT, "%.2f", value);
      case PER_SECOND -> String.format(Locale.ROOT, "%,.0f/s", value);
    };
  }

  private static String duration(double seconds) {
    double value = seconds;
    for (String unit : new String[] {" s", " ms", " µs"}) {
      if (value >= 1) {
        return rounded(value) + unit;
      }
      value *= 1000;
    }
    return rounded(value) + " ns";
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
