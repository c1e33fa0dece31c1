package corral.files.network.track;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's name as words, and the unit that it gives.
 *
 * @param words in lower case, without the unit
 * @param unit empty if it gives none
 */
record Heading(List<String> words, String unit) {
  private static final Pattern BRACKETS =
      Pattern.compile("[\\[(]\\s*+(?:in )?([^\\[\\]()]*+)[\\])]");
  private static final Pattern INDEX = Pattern.compile("(?i)(?<=pos|position)\\[([0-2])]");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}'^]++|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern LENGTH =
      Pattern.compile("[mck]?m|(milli|centi|kilo)?met(er|re)s?|ft|feet|inch(es)?|px|pixels?");
  private static final Pattern GLUED_UNIT =
      Pattern.compile("(?i)(?<=time|stamp)(?=([mun]s|[mun]?secs?)$)");

  /**
   * Reads a name such as "Time [msec]", "x_mm" or "TimeUS", with what a row of units has below it.
   */
  static Heading of(String name, String below) {
    Matcher brackets =
        BRACKETS.matcher(
            INDEX
                .matcher(name)
                .replaceAll(index -> " " + "xyz".charAt(Integer.parseInt(index.group(1)))));
    String unit = brackets.find() ? brackets.group(1) : below.replaceAll("[\\[\\]()]", "");
    List<String> words =
        BETWEEN_WORDS
            .splitAsStream(GLUED_UNIT.matcher(brackets.replaceAll(" ")).replaceAll(" "))
            .filter(word -> !word.isEmpty())
            .map(word -> word.toLowerCase(Locale.ROOT))
            .toList();
    String last = words.isEmpty() ? "" : words.get(words.size() - 1);
    // Unless it follows an axis, px is a position's x.
    boolean length =
        LENGTH.matcher(last).matches()
            && (!last.equals("px") || words.contains("x") || words.contains("y"));
    if (length || Clock.seconds(last) != null) {
      return new Heading(
          words.subList(0, words.size() - 1),
          unit.isEmpty() ? last : unit.strip().toLowerCase(Locale.ROOT));
    }
    return new Heading(words, unit.strip().toLowerCase(Locale.ROOT));
  }

  String joined() {
    return String.join("", words);
  }

  boolean hasWord(String pattern) {
    return words.stream().anyMatch(word -> word.matches(pattern));
  }

  boolean hasKnownUnit() {
    return isLength() || unit.startsWith("deg") || Clock.seconds(unit) != null;
  }

  boolean isLength() {
    return LENGTH.matcher(unit).matches();
  }
}
