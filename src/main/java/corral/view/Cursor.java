package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import corral.scenario.BadInputException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a page is looking at, and what it already has.
 *
 * @param version of the board when it last asked
 * @param scenario the id that it shows, or empty
 * @param serial of the run that the two sequence numbers are of
 * @param round the sequence number of its last round
 * @param iteration the sequence number of its last iteration
 * @param sized whether it has that run's sizes and world
 * @param orders the partitions and offsets of the records whose answers it awaits, as in 2-17
 */
record Cursor(
    String version,
    String scenario,
    String serial,
    long round,
    long iteration,
    boolean sized,
    List<String> orders) {
  private static final Pattern ORDER = Pattern.compile("\\d{1,9}-\\d{1,18}");

  static Cursor parse(@Nullable String query) {
    try {
      Map<String, String> fields = new HashMap<>();
      for (String field : requireNonNullElse(query, "").split("&", -1)) {
        fields.put(
            StringUtils.substringBefore(field, "="),
            URLDecoder.decode(StringUtils.substringAfter(field, "="), UTF_8));
      }
      return new Cursor(
          fields.getOrDefault("version", ""),
          fields.getOrDefault("scenario", ""),
          fields.getOrDefault("serial", ""),
          Long.parseLong(fields.getOrDefault("round", "-1")),
          Long.parseLong(fields.getOrDefault("iteration", "-1")),
          Boolean.parseBoolean(fields.get("sized")),
          ORDER
              .matcher(fields.getOrDefault("orders", ""))
              .results()
              .map(MatchResult::group)
              .toList());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the query is not one that the page makes", e);
    }
  }
}
