package reflection;

import static support.Report.print;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Script interpreters recurse through Method.invoke: that goes deep, and ends in an error that can be caught. */
// run:
public class Recursion {
  static Method descend;

  public static int descend(int levels) throws Throwable {
    try {
      return levels == 0 ? 0 : 1 + (int) descend.invoke(null, levels - 1);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause();
    }
  }

  public static void main(String[] arguments) throws Throwable {
    descend = Recursion.class.getMethod("descend", int.class);
    print("depth", descend(1500));
    support.Report.kind("without end", () -> descend(-1));
  }
}

// expect: depth: 1500
// expect: without end: StackOverflowError
