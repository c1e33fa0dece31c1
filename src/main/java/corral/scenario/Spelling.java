package corral.scenario;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Guesses what a misspelt name was meant to be. */
public final class Spelling {
  private static final int MOST_LISTED = 30;

  private Spelling() {}

  /** The end of a message: the nearest of the known names if one is near, and otherwise a list. */
  public static String suggest(String name, Collection<String> known) {
    return guess(name, known).orElseGet(() -> "use one of " + list(known));
  }

  /** All of the names, unless they are as many as only a file's ids can be. */
  static String list(Collection<String> known) {
    List<String> sorted = known.stream().sorted(Ids.ORDER).toList();
    return sorted.size() > MOST_LISTED
        ? Ids.list(sorted)
        : sorted.stream().map(Ids::quote).collect(Collectors.joining(", "));
  }

  /** The same if a known name is near, and otherwise empty. */
  public static Optional<String> guess(String name, Collection<String> known) {
    return known.stream()
        .sorted(Ids.ORDER)
        .filter(other -> name.length() <= Limits.ID_CHARS && near(name, other))
        .min(Comparator.comparingInt(other -> distance(name, other)))
        .map(other -> "did you mean " + Ids.quote(other) + "?");
  }

  private static boolean near(String name, String other) {
    return distance(name, other) <= Math.max(2, other.length() / 3)
        || (name.length() >= 3 && lower(other).contains(lower(name)));
  }

  private static int distance(String name, String other) {
    return LevenshteinDistance.getDefaultInstance().apply(lower(name), lower(other));
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
