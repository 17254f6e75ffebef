package launching;

import java.util.Currency;
import java.util.Locale;

/** A program may choose its locale data in main, although the start-up image has used the default ones. */
// run:
public class LateLocaleProviders {
  public static void main(String[] arguments) {
    System.setProperty("java.locale.providers", "COMPAT");
    System.out.println(String.format(Locale.US, "%,.1f", 1234.5));
    System.out.println((int) new java.text.DecimalFormatSymbols(Locale.US).getNaN().charAt(0));
    System.out.println(Currency.getInstance("JPY").getSymbol(Locale.US));
  }
}

// expect: 1,234.5
// expect: 65533
// expect: JPY
