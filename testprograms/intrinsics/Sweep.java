package intrinsics;

import java.lang.reflect.Array;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Applies an operation to every combination of inputs, and prints a checksum of its results and exceptions. */
final class Sweep {
  interface TriFunction<A, B, C> {
    Object apply(A first, B second, C third);
  }

  private long checksum;
  private int failures;

  static <A> void over(String label, A[] firsts, Function<A, Object> operation) {
    over(label, firsts, new Object[1], (first, unused) -> operation.apply(first));
  }

  static <A, B> void over(String label, A[] firsts, B[] seconds, BiFunction<A, B, Object> operation) {
    over(label, firsts, seconds, new Object[1], (first, second, unused) -> operation.apply(first, second));
  }

  static <A, B, C> void over(String label, A[] firsts, B[] seconds, C[] thirds, TriFunction<A, B, C> operation) {
    Sweep sweep = new Sweep();
    for (A first : firsts) {
      for (B second : seconds) {
        for (C third : thirds) {
          sweep.attempt(() -> operation.apply(first, second, third));
        }
      }
    }
    System.out.println(label + ": " + Long.toHexString(sweep.checksum) + ", " + sweep.failures + " thrown");
  }

  private void attempt(Supplier<Object> operation) {
    try {
      add(operation.get());
    } catch (RuntimeException thrown) {
      failures++;
      add(thrown instanceof IndexOutOfBoundsException ? "bounds" : thrown.getClass().getName());
    }
  }

  private void add(Object result) {
    if (result != null && result.getClass().isArray()) {
      add(result.getClass().getName());
      for (int i = 0; i < Array.getLength(result); i++) {
        add(Array.get(result, i));
      }
    } else if (result instanceof String text) {
      // A string in the wrong encoding would differ from its own copy.
      mix(text.equals(new String(text.toCharArray())) ? text.hashCode() : -1);
    } else {
      mix(result == null ? 0 : result.hashCode());
    }
  }

  private void mix(int value) {
    checksum = (checksum + value + 1) * 0x9E3779B97F4A7C15L;
    checksum ^= checksum >>> 29;
  }
}
