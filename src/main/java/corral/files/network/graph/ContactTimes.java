package corral.files.network.graph;

import corral.scenario.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The times of a trace's rows, in decimal, so that 0.3 is exactly three rounds of 0.1. */
final class ContactTimes {
  private static final int MAX_ROUNDS = 10_000_000;

  private final List<BigDecimal> times = new ArrayList<>();

  void add(BigDecimal time) {
    times.add(time);
  }

  /** The round that holds each time. Round 1 starts at the earliest. */
  int[] rounds(BigDecimal length) {
    if (times.isEmpty()) {
      return new int[0];
    }
    BigDecimal first = Collections.min(times);
    BigDecimal span = Collections.max(times).subtract(first);
    if (span.compareTo(length.multiply(BigDecimal.valueOf(MAX_ROUNDS))) >= 0) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "too many rounds: the last time is %s after the first, and a trace takes up to %,d rounds, here of %s each;"
                  + " give a longer --round-length, in the unit of the times, or look for a stray time",
              span.stripTrailingZeros().toPlainString(),
              MAX_ROUNDS,
              length.toPlainString()));
    }
    return times.stream()
        .mapToInt(time -> 1 + time.subtract(first).divide(length, 0, RoundingMode.FLOOR).intValue())
        .toArray();
  }
}
