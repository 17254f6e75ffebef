package intrinsics;

import static intrinsics.Sweep.over;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

// tags: sanitize
public class Numbers {
  static final Long[] LONGS = {0L, 1L, -1L, 9L, 10L, -10L, 33L, 99L, 100L, 999_999_999L, 1_000_000_000L, -1L << 31,
      (1L << 31) - 1, 1L << 32, 999_999_999_999_999_999L, Long.MIN_VALUE, Long.MAX_VALUE};
  static final Double[] DOUBLES = {0.0, -0.0, 0.5, -0.5, 0.49999999999999994, 1.0, -1.0, 2.0, 2.5, -3.5, 1e-3, 9e-4,
      0.1 + 0.2, 9999999.999, 1e7, 0x1p52 + 1, 1e23, Double.MIN_VALUE, Double.NaN, 1 / 0.0, -1 / 0.0};
  static final Double[] EXACT = {0.0, -0.0, 1.0, -1.0, 2.0, -2.0, Double.NaN, 1 / 0.0, -1 / 0.0};
  static final String[] NUMERALS = {null, "", "-", "+7", "-0", "007", "2147483647", "2147483648", "-2147483648", "zZ",
      "9223372036854775808", " 1", "1f", "1.", ".5", "1e", "1e-400", "1e400", "4.9e-324", "0x1p3", "inf", "nan",
      "NaN", "\u0663"};

  public static void main(String[] arguments) throws GeneralSecurityException {
    integers();
    floatingPoint();
    bigIntegers();
    codes();
    for (String algorithm : new String[] {"MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512"}) {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      over(algorithm, new Integer[] {0, 55, 56, 64, 128, 1000}, size -> {
        byte[] bytes = new byte[size + 3];
        new Random(size).nextBytes(bytes);
        digest.update(bytes, 3, size);
        return digest.digest();
      });
    }
  }

  static void codes() throws GeneralSecurityException {
    String[] texts = {"", "QQ==", "QUJD", "QUJDRA", "QUJD+/+/QUJD", "QUJD-_-_QUJD", "QUJD\r\nQUJDQUJD", "QUJDQ\u00e9JD", "QUJD=QUJD"};
    Base64.Decoder[] decoders = {Base64.getDecoder(), Base64.getUrlDecoder(), Base64.getMimeDecoder()};
    Base64.Encoder[] encoders = {Base64.getEncoder(), Base64.getUrlEncoder(), Base64.getMimeEncoder()};
    over("decode", decoders, texts, Base64.Decoder::decode);
    byte[] bytes = new byte[200];
    new Random(2).nextBytes(bytes);
    over("encode", encoders, new Integer[] {0, 1, 3, 57, 200}, (encoder, size) -> encoder.encode(Arrays.copyOf(bytes, size)));
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(bytes, 0, 16, "AES"), new GCMParameterSpec(128, bytes, 16, 12));
    over("GCM", new byte[][] {cipher.doFinal(bytes)}, sealed -> sealed);
  }

  static void integers() {
    over("toString", LONGS, value -> new String[] {Long.toString(value), Integer.toString(value.intValue())});
    over("boxes", new Integer[] {-129, -128, 127, 128}, value -> new Object[] {Integer.valueOf(+value), Long.valueOf(+value),
        Integer.valueOf(+value) == Integer.valueOf(+value), Long.valueOf(+value) == Long.valueOf(+value)});
    over("long bits", LONGS, LONGS, (value, by) -> new long[] {Long.bitCount(value), Long.numberOfLeadingZeros(value),
        Long.numberOfTrailingZeros(value), Long.reverseBytes(value), Long.rotateLeft(value, by.intValue()),
        Long.rotateRight(value, by.intValue()), Math.multiplyHigh(value, by)});
    over("long division", LONGS, LONGS, (value, by) -> new long[] {Long.divideUnsigned(value, by),
        Long.remainderUnsigned(value, by), Math.floorMod(value, by)});
    Integer[] ints = Stream.of(LONGS).map(Long::intValue).toArray(Integer[]::new);
    over("int bits", ints, ints, (value, by) -> new int[] {Integer.bitCount(value),
        Integer.numberOfLeadingZeros(value), Integer.numberOfTrailingZeros(value), Integer.reverseBytes(value),
        Integer.rotateLeft(value, by), Integer.rotateRight(value, by)});
    over("int division", ints, ints, (value, by) -> new int[] {Integer.divideUnsigned(value, by),
        Integer.remainderUnsigned(value, by), Math.floorMod(value, by)});
    // Often enough for the calls to become single operations.
    over("extremes", ints, ints, new Object[20], (first, second, unused) -> new double[] {Math.min(first, second),
        Math.max(first, second), Math.max(7, first), Math.min(first, -7), Math.abs(first), Math.abs(first * -0.5)});
    Integer[] radixes = {1, 2, 10, 36, 37};
    over("parseInt", NUMERALS, radixes, Integer::parseInt);
    over("parseLong", NUMERALS, radixes, Long::parseLong);
  }

  static void floatingPoint() {
    over("double text", DOUBLES, value -> value + " " + new StringBuilder().append(-value));
    over("parseDouble", NUMERALS, Double::parseDouble);
    over("rounding", DOUBLES, value -> new Object[] {Math.floor(value), Math.ceil(value), Math.rint(value),
        Math.round(value), Math.sqrt(value)});
    over("two doubles", DOUBLES, DOUBLES, (first, second) -> new double[] {Math.min(first, second),
        Math.max(first, second), Math.fma(first, second, -0.0)});
    over("pow", EXACT, EXACT, Math::pow);
    over("elementary", EXACT, value -> new float[] {(float) Math.sin(value), (float) Math.cos(value),
        (float) Math.tan(value), (float) Math.exp(value), (float) Math.log(value), (float) Math.log10(value)});
  }

  static void bigIntegers() {
    Random random = new Random(1);
    BigInteger[] values = Stream.of(0, 1, 32, 33, 64, 200, 700, 3000)
        .flatMap(bits -> Stream.of(new BigInteger(bits, random), BigInteger.ONE.shiftLeft(bits).negate(),
            BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE)))
        .toArray(BigInteger[]::new);
    over("small factors", values, LONGS, (value, factor) -> new Object[] {value.multiply(BigInteger.valueOf(factor)),
        value.divideAndRemainder(BigInteger.valueOf(factor)), value.gcd(BigInteger.valueOf(factor))});
    over("add", values, values, BigInteger::add);
    over("subtract", values, values, BigInteger::subtract);
    over("multiply", values, values, BigInteger::multiply);
    over("divide", values, values, BigInteger::divideAndRemainder);
    over("modPow", values, values, (base, modulus) -> base.modPow(BigInteger.valueOf(1021), modulus));
    over("shift", values, new Integer[] {-65, -32, -31, -1, 1, 31, 32, 65}, BigInteger::shiftLeft);
    over("decimal", values, value -> new BigInteger(value.toString()));
  }
}

// expect: toString: 25c05faa27bed85e, 0 thrown
// expect: boxes: 82ed766c0f6864ef, 0 thrown
// expect: long bits: 34c0aa4343e862f4, 0 thrown
// expect: long division: 14cf3a457aaf73f1, 17 thrown
// expect: int bits: 19419c5033d55340, 0 thrown
// expect: int division: 7fb51bc2c25318af, 51 thrown
// expect: extremes: e40ec8f158cb0189, 0 thrown
// expect: parseInt: bf461551c73e428c, 101 thrown
// expect: parseLong: d734378ebee402c5, 97 thrown
// expect: double text: 3880b8ff77ee6ae7, 0 thrown
// expect: parseDouble: cddd14e87281d2e8, 8 thrown
// expect: rounding: 294b7dbe88c2d617, 0 thrown
// expect: two doubles: 2eca35bf1fc0807e, 0 thrown
// expect: pow: 57e4f1cb57565e5b, 0 thrown
// expect: elementary: d5d1e4951cc7c978, 0 thrown
// expect: small factors: 94cfc7259ed172e4, 24 thrown
// expect: add: b82b7e9039f8e1b6, 0 thrown
// expect: subtract: 2910d28da97f8c96, 0 thrown
// expect: multiply: 8feae45bbddfcca7, 0 thrown
// expect: divide: a17a9c78c046ee99, 48 thrown
// expect: modPow: 815c9333cdd421c4, 240 thrown
// expect: shift: 7c8024d4cedf27e4, 0 thrown
// expect: decimal: b18600b97e349f26, 0 thrown
// expect: decode: 519e33d2e802cdb3, 9 thrown
// expect: encode: 47af5ea8e1e55fa, 0 thrown
// expect: GCM: 1d0601706f96d3cb, 0 thrown
// expect: MD5: b445ff6ef6625eca, 0 thrown
// expect: SHA-1: 3be545c39ab979d7, 0 thrown
// expect: SHA-224: 6be4b2cfefce63ec, 0 thrown
// expect: SHA-256: 1ee21e7cb0da181a, 0 thrown
// expect: SHA-384: 7e2699a65a88a6e1, 0 thrown
// expect: SHA-512: 2031982f7e990cd6, 0 thrown
