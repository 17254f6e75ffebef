package intrinsics;

import static intrinsics.Sweep.over;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;

// tags: sanitize
public class Strings {
  static final String[] TEXTS = {null, "", "a", "ab", "AB", "abcabc", " ab\t", "\0", "caf\u00e9", "CAF\u00c9",
      "ab\u20acab", "\u20ac", "\u212a", "k", "I", "x\ud83d\ude00y"};
  static final Integer[] INDEXES = {Integer.MIN_VALUE, -1, 0, 1, 2, 3, 5, 6, 7, Integer.MAX_VALUE};
  static final Integer[] CODE_POINTS = {-1, 0, (int) 'a', (int) 'b', 0xe9, 0x161, 0x20ac, 0xd83d, 0x1f600, 0x10061};
  static final Locale[] LOCALES = {null, Locale.ROOT, new Locale("tr")};
  static final Charset[] CHARSETS = {UTF_8, ISO_8859_1, US_ASCII};

  public static void main(String[] arguments) {
    comparing();
    searching();
    copying();
    building();
  }

  static void comparing() {
    over("hashCode", TEXTS, text -> new String(text.toCharArray()).hashCode());
    over("charAt", TEXTS, INDEXES, String::charAt);
    over("equals", TEXTS, TEXTS, (text, other) -> new String(text).equals(other));
    over("equalsIgnoreCase", TEXTS, TEXTS, String::equalsIgnoreCase);
    over("compareTo", TEXTS, TEXTS, String::compareTo);
    over("startsWith", TEXTS, TEXTS, INDEXES, String::startsWith);
    over("endsWith", TEXTS, TEXTS, String::endsWith);
    over("regionMatches", TEXTS, INDEXES, INDEXES, (text, at, size) -> "abcabc".regionMatches(at, text, 1, size));
  }

  static void searching() {
    over("indexOf character", TEXTS, CODE_POINTS, INDEXES, String::indexOf);
    over("lastIndexOf character", TEXTS, CODE_POINTS, INDEXES, String::lastIndexOf);
    over("indexOf string", TEXTS, TEXTS, INDEXES, String::indexOf);
    over("contains", TEXTS, TEXTS, String::contains);
  }

  static void copying() {
    over("substring", TEXTS, INDEXES, INDEXES, String::substring);
    over("trim", TEXTS, text -> new Object[] {text.trim(), text.trim() == text});
    over("concat", TEXTS, TEXTS, String::concat);
    over("replace", TEXTS, CODE_POINTS, CODE_POINTS, (text, from, to) -> text.replace((char) +from, (char) +to));
    over("toLowerCase", TEXTS, LOCALES, String::toLowerCase);
    over("toUpperCase", TEXTS, LOCALES, String::toUpperCase);
    over("from characters", TEXTS, INDEXES, INDEXES, (text, at, size) -> new String(text.toCharArray(), at, size));
    over("getChars", TEXTS, INDEXES, INDEXES, (text, end, at) -> {
      char[] target = new char[6];
      text.getChars(1, end, target, at);
      return target;
    });
    over("getBytes", TEXTS, CHARSETS, String::getBytes);
    over("from bytes", TEXTS, CHARSETS, (text, charset) -> new String(text.getBytes(UTF_8), charset));
    over("coders", TEXTS, CHARSETS,
        (text, charset) -> charset.decode(charset.encode(CharBuffer.wrap(text.toCharArray()))).toString());
  }

  static void building() {
    over("append", TEXTS, TEXTS, (first, second) -> {
      StringBuilder builder = new StringBuilder(1).append(first).append(-17).append((Object) second).append('\u00ff');
      builder.append(Long.MIN_VALUE).append((CharSequence) first).append('\u0100').append(second).append(9);
      return new Object[] {builder.toString(), builder.capacity(), builder.charAt(3)};
    });
    over("append part", TEXTS, INDEXES, INDEXES,
        (text, begin, end) -> new StringBuilder().append(text, begin, end).toString());
    over("append array", TEXTS, INDEXES, INDEXES,
        (text, at, size) -> new StringBuffer("<").append(text.toCharArray(), at, size).append(1L).toString());
    over("shrink", TEXTS, text -> new StringBuilder("\u20ac").append(text).deleteCharAt(0).toString());
    over("builder charAt", TEXTS, INDEXES, (text, at) -> new StringBuilder().append(text).charAt(at));
  }
}
