package kernels;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import support.Arguments;

/** Building, splitting, searching and parsing text: a log that is written and read back. */
// run: -- 1
// tags: sanitize
public class Strings {
  private static final String[] LEVELS = {"debug", "info", "warning", "error"};
  private static final Pattern ITEM = Pattern.compile("/items/(\\d+)\\?page=(\\d)");

  static String writeLog(int round) {
    StringBuilder log = new StringBuilder();
    for (int line = 0; line < 200; line++) {
      String path = "/items/" + (line * 31 + round) + "?page=" + line % 10;
      log.append(line * 977L).append(',').append(LEVELS[line % 4]).append(", GET ").append(path).append('\n');
    }
    return log.toString();
  }

  static long readLine(String line) {
    String[] fields = line.split(",");
    long sum = Long.parseLong(fields[0]) + fields[1].toUpperCase().hashCode();
    String request = fields[2].trim();
    if (fields[1].equals("error")) {
      Matcher matcher = ITEM.matcher(request);
      sum += matcher.find() ? Integer.parseInt(matcher.group(1)) : 0;
    } else if (request.startsWith("GET")) {
      sum += request.substring(request.indexOf("page")).replace('=', ':').compareTo("page:5");
    }
    for (int i = 0; i < request.length(); i++) {
      sum += Character.isDigit(request.charAt(i)) ? 1 : 0;
    }
    return sum;
  }

  public static void main(String[] arguments) {
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 80); round > 0; round--) {
      for (String line : writeLog(round).split("\n")) {
        sum += readLine(line);
      }
    }
    System.out.println(sum);
  }
}

// expect: 98812051212
