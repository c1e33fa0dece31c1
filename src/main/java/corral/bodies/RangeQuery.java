package corral.bodies;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Links by position: an agent reaches the followers within its own range, waiting ones included.
 * One instance serves round after round, on one thread.
 */
public final class RangeQuery {
  private final SpatialGrid followers;
  private final Found found = new Found();
  private final Vector3 place = new Vector3();

  public RangeQuery(Rules rules) {
    this(new SpatialGrid(rules.dimension()));
  }

  private RangeQuery(SpatialGrid followers) {
    this.followers = followers;
  }

  /** One for another thread, which looks at whatever rows this one takes. */
  public RangeQuery twin() {
    return new RangeQuery(followers);
  }

  /** Looks at these rows from here on. They are not copied, and must not change meanwhile. */
  public RangeQuery take(double[] rows) {
    long exponents = 0;
    int senders = 0;
    for (int number = 0; number < Body.count(rows); number++) {
      if (Body.range(rows, number) > 0 && Body.kind(rows, number) != Kind.ABSENT) {
        exponents += Math.getExponent(Body.range(rows, number));
        senders++;
      }
    }
    // Cubes suit the usual range, so that a few far-reaching senders do not slow the others.
    double side = Math.scalb(1.0, (int) (exponents / Math.max(1, senders)) - 1);
    followers.fill(rows, Body.POSITION, side, number -> Body.kind(rows, number).follows());
    return this;
  }

  /** Finds the followers that a sender reaches, in ascending number, and counts them. */
  public int find(int sender) {
    int count = findUnsorted(sender);
    Arrays.sort(found.numbers, 0, count);
    return count;
  }

  /** Those last found, at the start of an array that the next search overwrites. */
  public int[] found() {
    return found.numbers;
  }

  /** Whether {@link #find} would find this receiver. */
  public boolean reaches(int sender, int receiver) {
    double[] rows = followers.rows();
    double range = Body.range(rows, sender);
    return range > 0
        && sender != receiver
        && Body.kind(rows, receiver).follows()
        && place.between(rows, sender, receiver, Body.POSITION).dot(place) <= range * range;
  }

  /** Counts all links, but stops at some figure above the limit once it is passed. */
  public long countAll(long limit) {
    long links = 0;
    for (int sender = 0; sender < Body.count(followers.rows()) && links <= limit; sender++) {
      links += count(sender);
    }
    return links;
  }

  /** Like {@link #find} and quicker, for callers to whom the order does not matter. */
  public int findUnsorted(int sender) {
    return search(sender, found);
  }

  /** How many {@link #find} would find. */
  public int count(int sender) {
    return search(sender, null);
  }

  private int search(int sender, @Nullable Found into) {
    double[] rows = followers.rows();
    double range = Body.range(rows, sender);
    return range > 0
        ? followers.near(place.read(rows, sender, Body.POSITION), range, sender, into)
        : 0;
  }
}
