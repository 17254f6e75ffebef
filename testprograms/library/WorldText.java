package library;

import static support.Report.print;

import java.nio.charset.Charset;
import java.text.BreakIterator;
import java.text.Collator;
import java.text.Normalizer;
import java.text.NumberFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;

/** Charsets, locales and time zones, whose data the library reads from the JDK's image and folder. */
// run:
// env: TZ=Asia/Kolkata
public class WorldText {
  public static void main(String[] arguments) {
    String text = "aé€日\uD83D\uDE00";
    for (String name : List.of("UTF-8", "UTF-16", "ISO-8859-15", "Shift_JIS", "GB18030", "IBM037")) {
      byte[] bytes = text.getBytes(Charset.forName(name));
      print(name, HexFormat.of().formatHex(bytes), new String(bytes, Charset.forName(name)));
    }
    print("numbers", String.format(Locale.GERMANY, "%,.2f", 1234567.891),
        NumberFormat.getCurrencyInstance(Locale.UK).format(9.5));
    print("case", "title".toUpperCase(new Locale("tr")), "straße".toUpperCase(Locale.ROOT));
    String[] words = {"zebra", "Äpfel", "apple"};
    Arrays.sort(words, Collator.getInstance(Locale.GERMAN));
    BreakIterator breaks = BreakIterator.getWordInstance(Locale.ROOT);
    breaks.setText("it's here");
    print("text", words, breaks.next(), Normalizer.normalize("é", Normalizer.Form.NFD).length());
    Instant moment = Instant.parse("2021-07-01T12:00:00Z");
    print("zones", TimeZone.getDefault().getID(), moment.atZone(ZoneId.systemDefault()),
        DateTimeFormatter.ofPattern("EEEE d MMMM HH:mm", Locale.FRENCH).format(moment.atZone(ZoneId.of("Europe/Paris"))));
  }
}

// expect: UTF-8: 61c3a9e282ace697a5f09f9880 aé€日😀
// expect: UTF-16: feff006100e920ac65e5d83dde00 aé€日😀
// expect: ISO-8859-15: 61e9a43f3f aé€??
// expect: Shift_JIS: 613f3f93fa3f a??日?
// expect: GB18030: 61a8a6a2e3c8d59439fc36 aé€日😀
// expect: IBM037: 81513f3f3f aé
// expect: numbers: 1.234.567,89 £9.50
// expect: case: TİTLE STRASSE
// expect: text: [Äpfel, apple, zebra] 4 2
// expect: zones: Asia/Kolkata 2021-07-01T17:30+05:30[Asia/Kolkata] jeudi 1 juillet 14:00
