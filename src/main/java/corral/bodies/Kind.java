package corral.bodies;

/** What a row stands for. */
public enum Kind {
  /** Nobody has this number. A row of zeros is absent. */
  ABSENT(0),
  FOLLOWER(1),
  /** A follower that stands by, without a body yet, until its place is clear. */
  WAITING(2),
  /** A leader that obeys no rule, and that bodies keep away from. */
  SOLID_LEADER(3),
  /** A leader that bodies may pass through. */
  WAYPOINT_LEADER(4),
  /** A leader that moves as a follower does, towards a goal of its own. */
  STEERED_LEADER(5),
  /** One that stands by until its place is clear. */
  WAITING_LEADER(6);

  /** What a row stores. Kinds are declared in this order. */
  final int code;

  Kind(int code) {
    this.code = code;
  }

  /** Whether this is a follower, entered or waiting: one that has a slot and hears messages. */
  public boolean follows() {
    return this == FOLLOWER || this == WAITING;
  }

  public boolean leads() {
    return this != ABSENT && !follows();
  }

  /** Whether the safety rule moves it, or will once it has entered. */
  public boolean isSteered() {
    return hasEntered() || waits();
  }

  /** Whether the safety rule moves it now. */
  public boolean hasEntered() {
    return this == FOLLOWER || this == STEERED_LEADER;
  }

  public boolean waits() {
    return this == WAITING || this == WAITING_LEADER;
  }

  /** The same steered agent, waiting or entered. */
  Kind waiting(boolean waits) {
    return follows() ? (waits ? WAITING : FOLLOWER) : waits ? WAITING_LEADER : STEERED_LEADER;
  }
}
