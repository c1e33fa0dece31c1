package corral.bodies;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Two things that are too close for a run to start.
 *
 * @param first a body's number
 * @param second the number of another, or of a solid leader
 * @param needed the separation, and the margins of those that are real
 */
public record Clash(Between between, int first, int second, double distance, double needed) {
  /** What is too close. */
  public enum Between {
    BODIES,
    BODY_AND_LEADER,
    SLOTS
  }

  /** Finds the clash with the lowest numbers, in rows whose slots have been dealt. */
  public static Optional<Clash> find(Rules rules, double[] rows) {
    if (rules.widestKeep() == 0) {
      return Optional.empty();
    }
    IntPredicate solid =
        number ->
            Body.kind(rows, number).hasEntered() || Body.kind(rows, number) == Kind.SOLID_LEADER;
    return find(rules, rows, Body.POSITION, solid)
        .or(
            () ->
                find(
                    rules,
                    rows,
                    Body.OFFSET,
                    number -> Body.kind(rows, number).follows() && !Body.lacksRoom(rows, number)));
  }

  private static Optional<Clash> find(Rules rules, double[] rows, int field, IntPredicate member) {
    Found found = new Found();
    SpatialGrid grid = new SpatialGrid(rules.dimension());
    grid.fill(rows, field, rules.widestKeep(), member);
    Vector3 place = new Vector3();
    for (int body = 0; body < Body.count(rows); body++) {
      if (!member.test(body) || !Body.kind(rows, body).isSteered()) {
        continue;
      }
      int count =
          grid.near(
              place.read(rows, body, field), rules.widestKeep() / rules.heightScale(), body, found);
      Arrays.sort(found.numbers, 0, count);
      for (int index = 0; index < count; index++) {
        int other = found.numbers[index];
        place.between(rows, body, other, field);
        double distance = place.set(place.x, place.y, place.z * rules.heightScale()).length();
        double needed = rules.keep(rows, body, other);
        if (distance < Rules.ROUNDING * needed) {
          Between bodies =
              Body.kind(rows, other).isSteered() ? Between.BODIES : Between.BODY_AND_LEADER;
          Between between = field == Body.OFFSET ? Between.SLOTS : bodies;
          return Optional.of(new Clash(between, body, other, distance, needed));
        }
      }
    }
    return Optional.empty();
  }
}
