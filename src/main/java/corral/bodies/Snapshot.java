package corral.bodies;

import corral.bodies.world.FreeSpace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * All rows of one round, filed so that a body finds its neighbours. One snapshot serves round after
 * round, and remembers nothing of an earlier one. Within a round several threads may read it.
 */
public final class Snapshot {
  final Rules rules;

  /** Within this distance bodies trade slots and make room. */
  final double neighbourhood;

  /** A body that wants to move less than this stays where it is. */
  final double stillness;

  final Formation formation;
  final LeaderClaim leaderClaim;
  final @Nullable FreeSpace space;

  /** Bodies take turns by its number at work that need not be done in every round. */
  long round;

  /** The heights between which bodies stay. */
  double floor;

  double ceiling;

  /** Whether all leaders are going the same way, at a pace that followers can keep. */
  boolean leadersKeepTogether;

  double[] rows = {};

  /** Where robots have last reported themselves, and other places where they may be. */
  final SpatialGrid poses;

  double[] claimed = {};

  /** The leaders that have a claim. */
  int[] movingLeaders = {};

  int movingLeaderCount;

  private final SpatialGrid everyone;

  private final double side;

  public Snapshot(Rules rules) {
    this(rules, new Formation(rules, null));
  }

  Snapshot(Rules rules, Formation formation) {
    this.rules = rules;
    this.formation = formation;
    leaderClaim = new LeaderClaim(rules);
    space = rules.freeSpace();
    floor = rules.world().floor();
    ceiling = rules.world().ceiling();
    everyone = new SpatialGrid(rules.dimension());

    neighbourhood = 3 * rules.widestKeep();
    stillness = Math.min(rules.tolerance(), rules.maxStep()) / 1000;
    side =
        Math.max(
            neighbourhood, rules.widestKeep() / rules.heightScale() + 2 * new Braking(rules).reach);
    poses = new SpatialGrid(rules.dimension());
  }

  /** Looks at these rows from here on. They are not copied, and must not change meanwhile. */
  public Snapshot take(double[] newRows) {
    return take(newRows, new double[0]);
  }

  /** The same, with further places where robots may be, of three coordinates each. */
  public Snapshot take(double[] newRows, double[] places) {
    rows = newRows;
    claimed = places;
    everyone.fillOnDemand(rows, Body.POSITION, side, this::takesRoom);

    poses.fillOnDemand(
        rows,
        Body.POSE,
        side,
        number -> Body.hasPose(rows, number) && Body.kind(rows, number).isSteered());
    movingLeaderCount = 0;
    int leaders = 0;
    for (int number = 0; number < Body.count(rows); number++) {
      leaders += Body.kind(rows, number).leads() ? 1 : 0;
      if (LeaderClaim.exists(rows, number)) {
        if (movingLeaderCount == movingLeaders.length) {
          movingLeaders = Arrays.copyOf(movingLeaders, 2 * movingLeaderCount + 4);
        }
        movingLeaders[movingLeaderCount++] = number;
      }
    }
    leadersKeepTogether =
        leaders == movingLeaderCount
            && Arrays.stream(movingLeaders, 0, leaders).allMatch(this::keepsWithFirst);
    return this;
  }

  private boolean keepsWithFirst(int leader) {
    return Leader.counts(rows, leader)
        && leaderClaim.pace(rows, leader) <= GivingWay.KEEPS_UP
        && new Vector3().between(rows, movingLeaders[0], leader, LeaderClaim.END).length()
            <= rules.widestKeep();
  }

  /** How far a body at rest looks, but for leaders that move. */
  public double neighbourhood() {
    return neighbourhood;
  }

  /** Whether a solid leader is on its way. */
  public boolean hasMovingLeader() {
    return movingLeaderCount > 0;
  }

  /** Finds and counts a body's neighbours. Bodies that keep no distance have none. */
  int near(Vector3 position, double radius, int body, Found found) {
    return rules.widestKeep() == 0 ? 0 : everyone.near(position, radius, body, found);
  }

  /** Whether a follower in the neighbourhood is not settled. */
  boolean anyRestlessNear(Vector3 position, int body, Found found) {
    int count = near(position, neighbourhood, body, found);
    for (int index = 0; index < count; index++) {
      if (isRestless(found.numbers[index])) {
        return true;
      }
    }
    return false;
  }

  /** Whether a follower rests on its slot and has no business with anyone. */
  boolean isSettled(int number) {
    int row = number * Body.WIDTH;
    return !Body.moves(rows, number)
        && rows[row + Body.REMAINING] >= 0
        && rows[row + Body.REMAINING] <= stillness
        && rows[row + Body.IMPATIENCE] == 0
        && rows[row + Body.SWELL] == 0
        && rows[row + Body.PROPOSAL] == 0;
  }

  private boolean takesRoom(int number) {
    Kind kind = Body.kind(rows, number);
    return kind.isSteered() || kind == Kind.SOLID_LEADER;
  }

  private boolean isRestless(int number) {
    return Body.kind(rows, number).isSteered() && !isSettled(number);
  }
}
