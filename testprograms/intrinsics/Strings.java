package intrinsics;

import static intrinsics.Sweep.over;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.stream.IntStream;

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
    characters();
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
    over("lastIndexOf string", TEXTS, TEXTS, INDEXES, String::lastIndexOf);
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

  static void characters() {
    Integer[] codes = IntStream.range(-1, 200).boxed().toArray(Integer[]::new);
    over("classes", codes, code -> new boolean[] {Character.isUpperCase(code), Character.isLowerCase(code),
        Character.isLetter(code), Character.isAlphabetic(code), Character.isDigit(code),
        Character.isLetterOrDigit(code), Character.isWhitespace(code), Character.isJavaIdentifierStart(code),
        Character.isJavaIdentifierPart(code), Character.isIdentifierIgnorable(code)});
    over("cases", codes, code -> new int[] {Character.toLowerCase(code), Character.toUpperCase((char) +code)});
    over("digit", codes, new Integer[] {1, 2, 10, 16, 36, 37}, Character::digit);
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

// expect: hashCode: acb64e0c6bb35eea, 1 thrown
// expect: charAt: b36c646e412d3542, 125 thrown
// expect: equals: 41c2d25609c68a10, 16 thrown
// expect: equalsIgnoreCase: 45fe9676f67cfe8b, 16 thrown
// expect: compareTo: 18906f0a1a7a3914, 31 thrown
// expect: startsWith: 84f618b8c23a2f60, 280 thrown
// expect: endsWith: ad29d839955e7b5e, 31 thrown
// expect: regionMatches: c4e02ff7f119a092, 100 thrown
// expect: indexOf character: 1f9f0dc300153915, 100 thrown
// expect: lastIndexOf character: bcaf0e64278cfc75, 100 thrown
// expect: indexOf string: 4f1979e5545fc7ca, 310 thrown
// expect: lastIndexOf string: 3e84ef9b8197bab2, 310 thrown
// expect: contains: 69f9cd8bb82ccf40, 31 thrown
// expect: substring: 674e3337f56bf13d, 1493 thrown
// expect: trim: bff3313b68283ef, 1 thrown
// expect: concat: 7720c42ecacabb61, 31 thrown
// expect: replace: 100a779db58e5cc4, 100 thrown
// expect: toLowerCase: a1351e35db27c05f, 18 thrown
// expect: toUpperCase: bd6d1e0ff1385538, 18 thrown
// expect: from characters: 15b23882b04aefb1, 1478 thrown
// expect: getChars: c825d763fc83338b, 1444 thrown
// expect: getBytes: 7a6ab58539a7bad, 3 thrown
// expect: from bytes: 6cc993f6f36fd2f8, 3 thrown
// expect: coders: 226f6f2b070a4740, 3 thrown
// expect: append: 4e8c75740ba88978, 0 thrown
// expect: append part: 6c4f8ed05ba18f3b, 1483 thrown
// expect: append array: a79cc9801d6f5c5e, 1478 thrown
// expect: shrink: 83b1cfd6bb034fad, 0 thrown
// expect: builder charAt: ddea902dd3edd317, 121 thrown
// expect: classes: 4cf0c7c18e246a0, 0 thrown
// expect: cases: 5879359553051a6b, 0 thrown
// expect: digit: 849cdca6208bfa57, 0 thrown
