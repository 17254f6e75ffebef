package support;

import java.util.List;

/** Prints tables that read well both in a terminal and as Markdown. */
public final class Markdown {
  private Markdown() {}

  public static void printTable(List<List<String>> lines) {
    System.out.print(table(lines));
  }

  /** The first line is the heading. The first column is aligned to the left, the others to the right. */
  public static String table(List<List<String>> lines) {
    int[] widths = new int[lines.get(0).size()];
    for (List<String> cells : lines) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], cells.get(column).length());
      }
    }
    StringBuilder format = new StringBuilder("|");
    StringBuilder rule = new StringBuilder("|");
    for (int column = 0; column < widths.length; column++) {
      format.append(column == 0 ? " %-" : " %").append(widths[column]).append("s |");
      rule.append("-".repeat(widths[column] + 1)).append(column == 0 ? "-|" : ":|");
    }
    StringBuilder text = new StringBuilder();
    for (int line = 0; line < lines.size(); line++) {
      text.append(String.format(format.toString(), lines.get(line).toArray())).append('\n');
      if (line == 0) {
        text.append(rule).append('\n');
      }
    }
    return text.toString();
  }
}
