package kernels;

import support.Arguments;

/** Exceptions that are made, thrown through a few frames with finally blocks, wrapped and caught. */
// run: -- 100
// tags: sanitize
public class Exceptions {
  static class Rejected extends Exception {
    private static final long serialVersionUID = 1;

    Rejected(String reason, Throwable cause) {
      super(reason, cause);
    }
  }

  private static final String[] INPUTS = {"12", "x", "0", "7", null, "-3"};
  private static final int[] PRICES = {5, 10, 15, 20, 25, 30, 35, 40};
  private static int cleanUps;

  static int price(String input) throws Rejected {
    try {
      int index = Integer.parseInt(input.trim());
      return PRICES[index] / index;
    } catch (NumberFormatException | IndexOutOfBoundsException cause) {
      throw new Rejected("not an item", cause);
    }
  }

  static int descend(int depth, String input) throws Rejected {
    try {
      return depth == 0 ? price(input) : descend(depth - 1, input);
    } finally {
      cleanUps++;
    }
  }

  public static void main(String[] arguments) {
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 100_000); round > 0; round--) {
      try {
        sum += descend(round % 7, INPUTS[round % INPUTS.length]);
      } catch (Rejected rejected) {
        sum += rejected.getMessage().length();
      } catch (ArithmeticException | NullPointerException fault) {
        sum--;
      }
    }
    System.out.println(sum + " " + cleanUps);
  }
}

// expect: 590 397
