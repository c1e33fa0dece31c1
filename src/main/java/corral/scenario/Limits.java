package corral.scenario;

import java.util.Locale;

/** The largest input that Corral takes. Each weight method adds a limit of its own. */
public final class Limits {
  public static final int AGENTS = 2_000_000;
  public static final int EDGES = 40_000_000;
  public static final int DIMENSION = 1_024;
  public static final int COORDINATES = 64_000_000;
  public static final int ID_CHARS = 256;
  public static final int NESTING = 32;
  public static final int OPTIONS = 64;
  public static final int SHARDS = 128;
  public static final int DELAY_ROUNDS = 1_000;

  /** In the two buffers of a round together, which must fit one array of bytes. */
  public static final int MESSAGE_NUMBERS = Integer.MAX_VALUE / Double.BYTES;

  /** Leaves room to sum every agent's state without overflow. */
  public static final double MAGNITUDE = 1e150;

  /** In all of a world's outlines, which must fit one record. A circle counts as several. */
  public static final int CORNERS = 10_000;

  public static final int CIRCLE_CORNERS = 8;

  /** Of a world's coordinates. */
  public static final double WORLD_MAGNITUDE = 1e12;

  private Limits() {}

  /** Refuses a count past its limit; {@code what} is a plural such as "agents". */
  public static void check(long count, long limit, String what) {
    if (count > limit) {
      throw new BadInputException(
          String.format(Locale.ROOT, "too many %s: %,d, and the limit is %,d", what, count, limit));
    }
  }
}
