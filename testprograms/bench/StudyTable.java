package bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import support.Markdown;

/** A table of the monitor study, with a heading above it and perhaps one line of small print below. */
final class StudyTable {
  private final String title;
  private final List<List<String>> lines = new ArrayList<>();
  private String footnote = "";

  StudyTable(String title, String... headings) {
    this.title = title;
    add("", Stream.of(headings));
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String percent(double share, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f%%", share);
  }

  void add(String label, Stream<String> cells) {
    lines.add(Stream.concat(Stream.of(label.replace("|", "\\|")), cells).toList());
  }

  StudyTable withFootnote(String text) {
    footnote = "\n*" + text + "*\n";
    return this;
  }

  @Override
  public String toString() {
    return "### " + title + "\n\n" + Markdown.table(lines) + footnote;
  }

  /** Replaces the table of this title in a Markdown file. */
  void writeInto(Path page) throws IOException {
    Matcher old = Pattern.compile("### " + Pattern.quote(title) + "\n\n(\\|.*\n)+(\n\\*.*\\*\n)?").matcher(Files.readString(page));
    if (!old.find()) {
      throw new IOException(page + " has no table under the heading \"" + title + "\"");
    }
    Files.writeString(page, old.replaceFirst(Matcher.quoteReplacement(toString())));
  }
}
