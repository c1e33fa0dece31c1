package corral.run.monitor;

import corral.bodies.Rules;
import corral.run.output.Safety;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what came too close to what, with the worst first. */
final class Breaches {
  private static final MathContext DIGITS = new MathContext(4, RoundingMode.DOWN);

  /** {@code share} is of the distance that should have been kept. */
  private record Breach(double share, String text) {}

  private Breaches() {}

  /** A body may start just as near as it must keep, which rounding may make a hair less. */
  static boolean isBreach(double distance, double needed) {
    return distance < Rules.ROUNDING * Rules.ROUNDING * needed;
  }

  /** Null if none of the approaches is a breach. */
  static @Nullable String describe(
      Rules rules,
      Safety.@Nullable Pair followers,
      Safety.@Nullable Pair withLeader,
      @Nullable String leaderCause,
      Safety.@Nullable Pair withWall) {
    String all =
        Stream.of(
                ofPair(rules, followers, ""),
                ofPair(rules, withLeader, leaderCause == null ? "" : "; " + leaderCause),
                ofWall(rules, withWall))
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingDouble(Breach::share))
            .map(Breach::text)
            .collect(Collectors.joining("; also, "));
    return all.isEmpty() ? null : all;
  }

  private static @Nullable Breach ofPair(Rules rules, Safety.@Nullable Pair pair, String cause) {
    if (pair == null || !isBreach(pair.distance(), rules.separation())) {
      return null;
    }
    return new Breach(
        pair.distance() / rules.separation(),
        String.format(
            Locale.ROOT,
            "%s and %s came within %s of each other in round %,d, %sand bodies.separation is %s%s",
            Ids.quote(pair.first()),
            Ids.quote(pair.second()),
            digits(pair),
            pair.round(),
            rules.heightScale() < 1 ? "with heights scaled for bodies.verticalSeparation, " : "",
            rules.separation(),
            cause));
  }

  private static @Nullable Breach ofWall(Rules rules, Safety.@Nullable Pair pair) {
    if (pair == null || !isBreach(pair.distance(), rules.clearance())) {
      return null;
    }
    return new Breach(
        pair.distance() / rules.clearance(),
        String.format(
            Locale.ROOT,
            "%s came within %s of world.%s in round %,d, and bodies.clearance is %s",
            Ids.quote(pair.first()),
            digits(pair),
            pair.second(),
            pair.round(),
            rules.clearance()));
  }

  /** Rounded down, so that it never reads as the distance that was needed. */
  private static String digits(Safety.Pair pair) {
    return BigDecimal.valueOf(pair.distance()).round(DIGITS).toPlainString();
  }
}
