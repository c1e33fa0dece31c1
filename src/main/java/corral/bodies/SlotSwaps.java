package corral.bodies;

/**
 * Neighbours swap slots when that shortens their ways, in the sum of squares. Each proposes to its
 * best partner in one round. In the next both see whether the other did too, so both swap or
 * neither.
 */
final class SlotSwaps {
  private final Vector3 apart = new Vector3();
  private final Vector3 slotsApart = new Vector3();

  /** The body whose slot this one takes in this round: its partner, or else itself. */
  static int giver(double[] rows, int body) {
    int partner = proposal(rows, body);
    boolean mutual = partner >= 0 && partner < Body.count(rows) && proposal(rows, partner) == body;
    return mutual ? partner : body;
  }

  /** The neighbour that it gains most by swapping with, or -1. Ties go to the lower number. */
  int choose(Snapshot snapshot, int body, int[] neighbours, int count) {
    double[] rows = snapshot.rows;
    int best = -1;
    double bestGain = leastGain(snapshot);
    for (int index = 0; index < count; index++) {
      int other = neighbours[index];
      apart.between(rows, body, other, Body.POSITION);
      double gain = -apart.dot(slotsApart.between(rows, body, other, Body.OFFSET));
      if ((gain > bestGain || (gain == bestGain && other < best)) && swaps(rows, other)) {
        best = other;
        bestGain = gain;
      }
    }
    return best;
  }

  /** The same among walls, by the lengths of ways. */
  int choose(Snapshot snapshot, Navigator navigator, int body, int[] neighbours, int count) {
    double[] rows = snapshot.rows;
    int best = -1;
    double own = Body.way(rows, body);
    double bestGain = 2 * leastGain(snapshot) + 1e-5 * own * own;
    for (int index = 0; own >= 0 && index < count; index++) {
      int other = neighbours[index];
      double theirs = Body.way(rows, other);
      if (theirs < 0
          || !swaps(rows, other)
          || rows[other * Body.WIDTH + Body.WAYPOINT] == Navigator.UNPLANNED) {
        continue;
      }
      double now = own * own + theirs * theirs;
      boolean inDoubt =
          (Body.isHeldUp(rows, body) || Body.isHeldUp(rows, other))
              && (navigator.isTurning(body) || navigator.isTurning(other));
      if (inDoubt
          || now - squares(navigator.roughWay(body, other), navigator.roughWay(other, body))
              > bestGain) {
        double gain = now - squares(navigator.way(body, other), navigator.way(other, body));
        if (gain > bestGain || (gain == bestGain && other < best)) {
          best = other;
          bestGain = gain;
        }
      }
    }
    return best;
  }

  private static double squares(double one, double other) {
    return one * one + other * other;
  }

  private static double leastGain(Snapshot snapshot) {
    return snapshot.stillness * snapshot.rules.spacing(snapshot.rules.formation());
  }

  static boolean swaps(double[] rows, int body) {
    return Body.kind(rows, body) == Kind.FOLLOWER && !Body.hasOwnOffset(rows, body);
  }

  private static int proposal(double[] rows, int body) {
    return (int) rows[body * Body.WIDTH + Body.PROPOSAL] - 1;
  }
}
