package hot;

import static support.Report.kind;
import static support.Report.print;

/** Paths that are first taken after their method has become hot: they still initialize, throw and lock. */
// run:
// tags: gc sanitize
public class ColdPaths {
  private static final int HOT = 20_000;

  static int progress;

  static class ByCall {
    static final int AT = progress;

    static int value() {
      return 1;
    }
  }

  static class ByField {
    static int at = progress;
  }

  static class ByNew {
    static {
      print("ByNew is initialized at", progress);
    }
  }

  static class Broken {
    static int value = 1 / (progress - progress);

    static void nothing() {}
  }

  static int rarely(int i) {
    progress = i;
    if (i == HOT - 30) {
      return ByCall.value();
    }
    if (i == HOT - 20) {
      return ByField.at;
    }
    return i == HOT - 10 && new ByNew() != null ? 1 : 0;
  }

  static void callBroken(boolean really) {
    if (really) {
      Broken.nothing();
    }
  }

  static class Account {
    long balance;

    synchronized void add(long amount, int parts) {
      balance += amount / parts;
    }

    long balance() {
      return balance;
    }
  }

  static int element(int[] array, int index) {
    try {
      return array[index];
    } catch (ArrayIndexOutOfBoundsException outside) {
      return -1;
    }
  }

  /** A callee that assigns to its parameters must not disturb the caller's variables. */
  static int countDown(int n, long sum) {
    while (n > 0) {
      sum += n--;
    }
    return (int) sum;
  }

  static int difference(int a, int b) {
    a -= b;
    return a;
  }

  static boolean isEven(int n) {
    return n == 0 || isOdd(n - 1);
  }

  static boolean isOdd(int n) {
    return n != 0 && isEven(n - 1);
  }

  public static void main(String[] arguments) {
    Account account = new Account();
    int[] array = {1, 2, 3};
    long sum = 0;
    int faults = 0;
    double real = 0;
    for (int i = 0; i < HOT; i++) {
      int small = i & 7;
      sum += rarely(i) + element(array, i == HOT - 1 ? 3 : i % 3);
      sum += countDown(small, sum & 1) + small + difference(small, small++) + (isEven(small) ? 1 : 0);
      real += 0.5;
      callBroken(false);
      try {
        account.add(i, i == HOT - 5 ? 0 : 1);
        sum += (i == HOT - 4 ? null : account).balance() & 1;
      } catch (ArithmeticException | NullPointerException rare) {
        faults += Thread.holdsLock(account) ? 100 : 1;
      }
    }
    print("initialized at", ByCall.AT, ByField.at);
    print("results", sum, real, faults, account.balance());
    kind("an empty method of a failing class", () -> callBroken(true));
    kind("again", () -> callBroken(true));
  }
}

// expect: ByNew is initialized at: 19990
// expect: initialized at: 19970 19980
// expect: results: 373309 10000.0 2 199970005
// expect: an empty method of a failing class: ExceptionInInitializerError <- ArithmeticException
// expect: again: NoClassDefFoundError <- ExceptionInInitializerError
