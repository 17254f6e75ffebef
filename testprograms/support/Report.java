package support;

import java.lang.reflect.Array;
import java.util.StringJoiner;

/**
 * Prints one line for each thing a fixture tries: its value, or what it threw. With -Drepeat=N each is tried N more
 * times, so that the VM translates it again as hot code, and a second line appears if the outcome changes.
 */
public final class Report {
  private static final int REPEATS = Integer.getInteger("repeat", 0);

  private Report() {}

  public interface Expression {
    Object evaluate() throws Throwable;
  }

  public interface Statement {
    void execute() throws Throwable;
  }

  public static void print(String label, Object... values) {
    StringBuilder line = new StringBuilder(label).append(':');
    for (Object value : values) {
      line.append(' ').append(text(value));
    }
    System.out.println(line);
  }

  /** Prints the value, or the exception with its message and causes. */
  public static void show(String label, Expression expression) {
    report(label, expression, true);
  }

  /** Prints "ok", or the exception with its message and causes. */
  public static void attempt(String label, Statement statement) {
    report(label, asExpression(statement), true);
  }

  /** Prints "ok", or only the classes of the exception and its causes, for when a VM may choose the words. */
  public static void kind(String label, Statement statement) {
    report(label, asExpression(statement), false);
  }

  private static Expression asExpression(Statement statement) {
    return () -> {
      statement.execute();
      return "ok";
    };
  }

  private static void report(String label, Expression expression, boolean withMessages) {
    String first = text(outcome(expression, withMessages));
    print(label, first);
    if (REPEATS > 0) {
      for (int i = 0; i < REPEATS; i++) {
        try {
          expression.evaluate();
        } catch (Throwable expected) {
          // Only the last outcome is compared, since describing one costs far more than the expression does.
        }
      }
      String last = text(outcome(expression, withMessages));
      if (!last.equals(first)) {
        print(label, "when hot:", last);
      }
    }
  }

  private static Object outcome(Expression expression, boolean withMessages) {
    try {
      return expression.evaluate();
    } catch (Throwable thrown) {
      StringJoiner chain = new StringJoiner(" <- ");
      for (Throwable link = thrown; link != null; link = link.getCause()) {
        String name = link.getClass().getSimpleName();
        String message = withMessages ? link.getMessage() : null;
        chain.add(message == null ? name : name.concat(": ").concat(withoutHashes(message)));
      }
      return chain;
    }
  }

  /** Drops the digits of each "@1b6d3586", which differ from run to run. */
  private static String withoutHashes(String message) {
    StringBuilder text = new StringBuilder();
    boolean inHash = false;
    for (char letter : message.toCharArray()) {
      if (!inHash || Character.digit(letter, 16) < 0) {
        text.append(letter);
        inHash = letter == '@';
      }
    }
    return text.toString();
  }

  private static String text(Object value) {
    if (value == null || !value.getClass().isArray()) {
      return String.valueOf(value);
    }
    StringJoiner elements = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < Array.getLength(value); i++) {
      elements.add(text(Array.get(value, i)));
    }
    return elements.toString();
  }
}
