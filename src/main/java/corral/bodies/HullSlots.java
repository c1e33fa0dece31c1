package corral.bodies;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.geometry.ConvexHull;
import corral.bodies.geometry.Lattice;
import corral.bodies.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Slots that are convex combinations of the leaders, and so stay inside their hull wherever they
 * go. Each is made of the leaders' mean and the corners of one side.
 *
 * @param terms for each slot, three pairs of a rank and its share, and then a plain offset, which
 *     only a slot outside the hull has
 * @param spacing at which they were laid
 * @param inside how many are inside the hull; they come first
 */
public record HullSlots(
    @JsonProperty("terms") double[] terms,
    @JsonProperty("spacing") double spacing,
    @JsonProperty("inside") int inside) {
  private static final int SIZE = 9;
  private static final int PLAIN = 6;

  /** What slots keep from a solid leader, as a multiple of what bodies keep. */
  static final double BERTH = 1.5;

  private static final int BISECTIONS = 7;

  /**
   * Lays so many slots, as widely spaced as they fit. A hull that is too thin for them is filled in
   * its plane, or along its length. Those for which it has no room lie just outside it.
   */
  static HullSlots lay(
      Rules rules,
      LeaderStates leaders,
      SlotSpace space,
      int count,
      double widest,
      List<double[]> taken) {
    Search best = new Search(rules, leaders, space, taken, rules.dimension()).fit(count, widest);
    for (int flat = best.hull.axes().size() - 1; flat > 0 && best.slots.size() < count; flat--) {
      Search flatter = new Search(rules, leaders, space, taken, flat).fit(count, widest);
      best = flatter.slots.size() > best.slots.size() ? flatter : best;
    }
    int inside = best.slots.size();
    double[] terms = new double[SIZE * count];
    List<double[]> laid = new ArrayList<>(taken);
    for (int slot = 0; slot < inside; slot++) {
      System.arraycopy(best.terms(best.slots.get(slot)), 0, terms, SIZE * slot, SIZE);
      laid.add(best.offset(best.slots.get(slot)));
    }
    double keep = rules.widestKeep();
    List<double[]> outside =
        space.fill(count - inside, new double[3], 0, BERTH * keep, laid, BERTH * keep);
    for (int slot = 0; slot < outside.size(); slot++) {
      System.arraycopy(outside.get(slot), 0, terms, SIZE * (inside + slot) + PLAIN, 3);
    }
    return new HullSlots(terms, best.spacing, inside);
  }

  int count() {
    return terms.length / SIZE;
  }

  /** Sets a vector to a slot's offset from the mean. A leader that is not known is at the mean. */
  Vector3 offset(int slot, LeaderStates leaders, Vector3 mean, Vector3 into) {
    int at = SIZE * slot;
    into.set(terms[at + PLAIN], terms[at + PLAIN + 1], terms[at + PLAIN + 2]);
    for (int term = at; term < at + PLAIN; term += 2) {
      int rank = (int) terms[term];
      double share = terms[term + 1];
      if (leaders.has(rank)) {
        double[] places = leaders.places();
        into.set(
            into.x + share * (places[3 * rank] - mean.x),
            into.y + share * (places[3 * rank + 1] - mean.y),
            into.z + share * (places[3 * rank + 2] - mean.z));
      }
    }
    return into;
  }

  /** Looks for a lattice in the hull, with heights scaled as they are between bodies. */
  private static final class Search {
    private final Rules rules;
    private final LeaderStates leaders;
    private final SlotSpace space;
    private final List<double[]> taken;
    private final int[] ranks;
    private final Vector3 mean;
    private final ConvexHull hull;
    private List<double[]> slots = List.of();
    private double spacing;

    Search(
        Rules rules, LeaderStates leaders, SlotSpace space, List<double[]> taken, int dimensions) {
      this.rules = rules;
      this.leaders = leaders;
      this.space = space;
      this.taken = taken;
      ranks = leaders.ranks();
      mean = leaders.mean(new Vector3());
      LeaderStates centred = leaders.centred(0);
      hull =
          new ConvexHull(
              Arrays.stream(ranks)
                  .mapToObj(rank -> scaled(centred.place(rank)))
                  .toArray(double[][]::new),
              dimensions);
    }

    private double[] scaled(double[] offset) {
      return new double[] {offset[0], offset[1], offset[2] * rules.heightScale()};
    }

    /** Finds the widest spacing at which so many fit, or else takes the tightest. */
    Search fit(int count, double widest) {
      spacing = Formation.TIGHTEST * rules.widestKeep();
      slots = hull.axes().isEmpty() ? List.of() : at(spacing, count);
      double wide = Math.max(spacing, Math.min(widest, hull.radius()));
      for (int bisection = 0;
          slots.size() == count && spacing < wide && bisection < BISECTIONS;
          bisection++) {
        double tried = bisection == 0 ? wide : Math.sqrt(spacing * wide);
        List<double[]> found = at(tried, count);
        if (found.size() == count) {
          spacing = tried;
          slots = found;
        } else {
          wide = tried;
        }
      }
      return this;
    }

    private List<double[]> at(double tried, int count) {
      return new Lattice(new double[3], hull.axes(), tried)
          .nearest(
              count,
              hull.radius(),
              point ->
                  hull.depth(point) >= inset(tried) && isUsable(offset(point), tried)
                      ? Points.length(point)
                      : Double.POSITIVE_INFINITY);
    }

    /** Half a body at the tightest spacing, and as much more as slots have room round them. */
    private double inset(double tried) {
      return tried / 2 / Formation.TIGHTEST;
    }

    private boolean isUsable(double[] offset, double tried) {
      return space.isClearOfLeaders(offset, Math.max(BERTH * rules.widestKeep(), tried))
          && taken.stream().allMatch(own -> Points.distance(scaled(own), scaled(offset)) >= tried)
          && space.isClearOfWalls(offset, Formation.SPARE)
          && Double.isFinite(space.way(offset));
    }

    double[] terms(double[] point) {
      ConvexHull.Combination combination = hull.combination(point);
      double[] terms = new double[SIZE];
      for (int term = 0; term < combination.points().size(); term++) {
        terms[2 * term] = ranks[combination.points().get(term)];
        terms[2 * term + 1] = combination.shares()[term];
      }
      return terms;
    }

    double[] offset(double[] point) {
      return hull.axes().size() == rules.dimension()
          ? new double[] {point[0], point[1], point[2] / rules.heightScale()}
          : new HullSlots(terms(point), 0, 0).offset(0, leaders, mean, new Vector3()).toArray();
    }
  }
}
