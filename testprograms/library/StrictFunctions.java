package library;

import static support.Report.print;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** StrictMath to the bit: a hash of each function's results over edge cases and arguments of every size. */
// run:
// tags: sanitize
public class StrictFunctions {
  static final double[] EDGES = {0, 0.5, 1, 2, 22, 709.78, 710.4758600739439, 710.475860073944, 745.1, 745.2, 1e22,
      0x1p53, Math.PI / 4, Math.PI / 2, Math.PI, 0x1.6ac5b262ca1ffp849, Double.MIN_VALUE, Double.MIN_NORMAL,
      Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NaN};
  static final double[] ARGUMENTS = new double[12_000];

  static double draw(Random random, int kind) {
    return switch (kind) {
      case 0 -> Double.longBitsToDouble(random.nextLong());
      case 1 -> random.nextDouble();
      case 2 -> random.nextDouble() * 50;
      case 3 -> Math.scalb(random.nextDouble(), random.nextInt(140) - 70);
      case 4 -> 1 + Math.scalb(random.nextDouble() - 0.5, -random.nextInt(50));
      default -> (long) Math.scalb(random.nextDouble(), random.nextInt(50)) * (Math.PI / 2);
    };
  }

  static long mix(long hash, double result) {
    return Long.rotateLeft(hash, 7) * 31 + Double.doubleToLongBits(result);
  }

  static void unary(String name, DoubleUnaryOperator function) {
    long hash = 0;
    for (double argument : ARGUMENTS) {
      hash = mix(hash, function.applyAsDouble(argument));
    }
    print(name, Long.toHexString(hash));
  }

  static void binary(String name, DoubleBinaryOperator function) {
    int edges = 2 * EDGES.length;
    long hash = 0;
    for (int i = 0; i < ARGUMENTS.length; i++) {
      hash = mix(hash, function.applyAsDouble(ARGUMENTS[i], ARGUMENTS[i * 7 % ARGUMENTS.length]));
      hash = mix(hash, function.applyAsDouble(ARGUMENTS[i % edges], ARGUMENTS[i / edges]));
    }
    print(name, Long.toHexString(hash));
  }

  public static void main(String[] arguments) {
    Random random = new Random(1);
    for (int i = 0; i < ARGUMENTS.length / 2; i++) {
      ARGUMENTS[2 * i] = i < EDGES.length ? EDGES[i] : draw(random, i % 6);
      ARGUMENTS[2 * i + 1] = -ARGUMENTS[2 * i];
    }
    unary("sin", StrictMath::sin);
    unary("cos", StrictMath::cos);
    unary("tan", StrictMath::tan);
    unary("asin", StrictMath::asin);
    unary("acos", StrictMath::acos);
    unary("atan", StrictMath::atan);
    unary("exp", StrictMath::exp);
    unary("expm1", StrictMath::expm1);
    unary("sinh", StrictMath::sinh);
    unary("cosh", StrictMath::cosh);
    unary("tanh", StrictMath::tanh);
    unary("log", StrictMath::log);
    unary("log10", StrictMath::log10);
    unary("log1p", StrictMath::log1p);
    unary("sqrt", StrictMath::sqrt);
    unary("cbrt", StrictMath::cbrt);
    binary("atan2", StrictMath::atan2);
    binary("IEEEremainder", StrictMath::IEEEremainder);
    binary("pow", StrictMath::pow);
    binary("hypot", StrictMath::hypot);
  }
}

// expect: sin: b9b495094ce36284
// expect: cos: 778ccd9197804280
// expect: tan: 215240a2dd9abbe2
// expect: asin: 5ca8365ddd8560b2
// expect: acos: 9d801842fa9bcdf9
// expect: atan: 6e5d0c48c7929fde
// expect: exp: 2c020a121e8a8fee
// expect: expm1: 46fb4a97ef96cb46
// expect: sinh: d01efd929a6434c9
// expect: cosh: bf33314ee415dd7a
// expect: tanh: fdf3c88167498712
// expect: log: b5d37dd1454572bb
// expect: log10: 31748be6617821ed
// expect: log1p: 2c446ec965f9578e
// expect: sqrt: 2e29ac66dffa0229
// expect: cbrt: 18ffffb6e05b06d2
// expect: atan2: 41954ef784adc674
// expect: IEEEremainder: bd56c71438ff4bd1
// expect: pow: e2f7816456b4ba87
// expect: hypot: 788b4b0e906ad17a
