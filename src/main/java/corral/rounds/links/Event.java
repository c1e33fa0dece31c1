package corral.rounds.links;

import static java.util.Objects.requireNonNullElse;

import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.scenario.FormationSettings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Something that happens to an agent or a link at the start of a round. A script's events are known
 * early, and a live run's come with its update batches.
 *
 * @param peer a link's receiver, where {@code agent} is its sender
 */
public record Event(long round, Kind kind, int agent, int peer, double[] data) {
  private static final Kind[] KINDS = Kind.values();
  private static final double[] NOTHING = {};

  /** The events of one round apply in this order, which is also how they are stored. */
  public enum Kind {
    /** An agent comes. The data are the round of its first turn, and its initial values. */
    JOIN,
    /** A live leader is put somewhere else. */
    MOVE,
    /** A link comes. The data are its {@link LinkProperties}. */
    LINK,
    /** The sender learns that a link has gone for good. */
    CLOSE_OUT,
    /** The receiver learns it. */
    CLOSE_IN,
    /** A follower's last turn, in which it can hand over. */
    LEAVE,
    /** A follower's last turn, in which nothing that it sends will arrive. */
    MUTE,
    /** An agent's body appears, in every shard. The peer is its shard, and the data its row. */
    ENTER,
    /** Its body is out of the way. */
    EXIT,
    /** An agent is no longer there. */
    REMOVE,
    /** A follower notices that a neighbour has gone without handing over. */
    FAILURE,
    /** A follower learns that the leaders whose ranks are the data no longer count. */
    FORMER_LEADERS,
    /** Those near where an agent was notice a {@link #FAILURE}. */
    FAILURE_NEAR,
    /** Those near where it was learn {@link #FORMER_LEADERS}. */
    FORMER_LEADERS_NEAR,
    /** A robot has reported a position. */
    POSE,
    /** A set-point is put on its robot; every one, if the agent is -1. */
    RESTORE,
    /** Bodies brake and stay while the one datum is 1. */
    HOLD,
    /** A set-point stays still until its robot's next {@link #POSE}. */
    DOUBT,
    /** The data are where else robots may be from now on, with three coordinates for each place. */
    CLAIMS,
    /** The one datum is a live round's number by the clock. */
    CLOCK,
    /** A set-point at rest takes its robot's heading, which is the one datum. */
    HEADING,
    /** The data are the numbers of the leaders that are there, but do not count. */
    IDLE_LEADERS,
    /** The data are the whole formation from now on. */
    FORMATION,
    /** The data are a follower's own offset; with none, it takes a slot of the shape. */
    OFFSET
  }

  /** An event of one agent. */
  public static Event of(long round, Kind kind, int agent, double... data) {
    return new Event(round, kind, agent, -1, data);
  }

  /** An event that names a link, and has no data. */
  public static Event ofLink(long round, Kind kind, int sender, int receiver) {
    return new Event(round, kind, sender, receiver, NOTHING);
  }

  @SuppressWarnings("EnumOrdinal") // A new shape goes at the end.
  public static Event of(long round, FormationSettings formation) {
    return of(
        round,
        Kind.FORMATION,
        -1,
        requireNonNullElse(formation.shape(), FormationSettings.Shape.DISC).ordinal(),
        requireNonNullElse(formation.spacing(), 0.0),
        Boolean.TRUE.equals(formation.turns()) ? 1 : 0);
  }

  /** That of a {@link Kind#FORMATION}. */
  @SuppressWarnings("EnumOrdinal")
  FormationSettings formation() {
    return new FormationSettings(
        FormationSettings.Shape.values()[(int) data[0]],
        data[1] > 0 ? Double.valueOf(data[1]) : null,
        data[2] != 0,
        List.of());
  }

  public static Event read(DoubleReader packed) {
    return new Event(
        packed.nextLong(),
        KINDS[packed.nextInt()],
        packed.nextInt(),
        packed.nextInt(),
        packed.nextArray());
  }

  /** One shard's events, which are added in any order and come out in the order of applying. */
  public static final class Sorter {
    private final Map<Long, DoubleWriter> byTime = new TreeMap<>();

    @SuppressWarnings("EnumOrdinal") // The kinds' order is their meaning, and is stored.
    public void add(Event event) {
      byTime
          .computeIfAbsent(
              event.round * KINDS.length + event.kind.ordinal(), time -> new DoubleWriter())
          .add(event.round)
          .add(event.kind.ordinal())
          .add(event.agent)
          .add(event.peer)
          .addArray(event.data);
    }

    /** Adds all that is left to read. */
    public Sorter addAll(DoubleReader events) {
      while (events.hasNext()) {
        add(read(events));
      }
      return this;
    }

    public double[] toArray() {
      DoubleWriter all = new DoubleWriter();
      byTime.values().forEach(part -> all.addAll(part.toArray()));
      return all.toArray();
    }
  }
}
