package corral.rounds;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A shard's wiring after a {@link Rewiring}. Making it is one pass over the shard's arrays. */
public final class WiringPatch {
  private final Wiring old;
  private final int shard;
  private final Map<Integer, Rewiring.Row> rows = new HashMap<>();
  private final Map<Integer, Integer> oldSlots = new HashMap<>();
  private final int[] oldMembers;
  private final Wiring wiring;

  public WiringPatch(Wiring old, Rewiring change, int shard) {
    this.old = old;
    this.shard = shard;
    change.rows().forEach(row -> rows.put(row.agent(), row));
    Set<Integer> touched = new HashSet<>(rows.keySet());
    touched.addAll(change.removed());
    for (int member = 0; member < old.members(); member++) {
      if (touched.contains(old.agents()[member])) {
        oldSlots.put(old.agents()[member], member);
      }
    }
    if (change.relinks()) {
      int[] followers = members(0, old.followers(), false, touched);
      int[] members =
          IntStream.concat(
                  Arrays.stream(followers),
                  Arrays.stream(members(old.followers(), old.members(), true, touched)))
              .toArray();
      oldMembers =
          Arrays.stream(members)
              .map(agent -> place(old.agents(), old.followers(), old.members(), agent))
              .toArray();
      wiring = relink(members, followers.length);
    } else {
      oldMembers = new int[0];
      wiring = old;
    }
  }

  public Wiring wiring() {
    return wiring;
  }

  /** The place among the old members of an agent that the change touches; -1 if it joins. */
  int oldMember(int agent) {
    return oldSlots.getOrDefault(agent, -1);
  }

  /** An agent's place among the new members. */
  int member(int agent) {
    return place(wiring.agents(), wiring.followers(), wiring.members(), agent);
  }

  /**
   * The messages in the old slots, moved to the new. A sender that is new to the shard is silent.
   */
  Messages moved(Messages heard, int size) {
    if (oldMembers.length == 0 && wiring.members() > 0) {
      return heard;
    }
    Map<Integer, Integer> outside = new HashMap<>();
    IntStream.range(old.members(), old.agents().length)
        .forEach(slot -> outside.put(old.agents()[slot], slot));
    Messages moved = Messages.silent(wiring.agents().length, size);
    for (int slot = 0; slot < wiring.agents().length; slot++) {
      int from =
          slot < oldMembers.length
              ? oldMembers[slot]
              : outside.getOrDefault(wiring.agents()[slot], -1);
      if (from >= 0) {
        moved.sent()[slot] = heard.sent()[from];
        System.arraycopy(heard.values(), from * size, moved.values(), slot * size, size);
      }
    }
    return moved;
  }

  private int[] members(int from, int to, boolean leaders, Set<Integer> touched) {
    return IntStream.concat(
            Arrays.stream(old.agents(), from, to).filter(agent -> !touched.contains(agent)),
            rows.values().stream()
                .filter(row -> row.leader() == leaders)
                .mapToInt(Rewiring.Row::agent))
        .sorted()
        .toArray();
  }

  private static int place(int[] agents, int followers, int members, int agent) {
    int at = Arrays.binarySearch(agents, 0, followers, agent);
    return at >= 0 ? at : Math.max(-1, Arrays.binarySearch(agents, followers, members, agent));
  }

  private Wiring relink(int[] members, int followers) {
    int[] start = new int[members.length + 1];
    int[] outDegrees = new int[members.length];
    int[] oldShards = new int[old.agents().length];
    Arrays.fill(oldShards, shard);
    old.imports()
        .forEach((other, slots) -> Arrays.stream(slots).forEach(slot -> oldShards[slot] = other));
    Map<Integer, SortedSet<Integer>> heard = new TreeMap<>();
    BitSet stillHeard = new BitSet();
    for (int member = 0; member < members.length; member++) {
      Rewiring.Row row = rows.get(members[member]);
      int was = oldMembers[member];
      start[member + 1] =
          start[member]
              + (row != null ? row.senders().length : old.start()[was + 1] - old.start()[was]);
      if (row == null) {
        Arrays.stream(old.slots(), old.start()[was], old.start()[was + 1]).forEach(stillHeard::set);
      }
      for (int link = 0; row != null && link < row.senders().length; link++) {
        heard
            .computeIfAbsent(row.senderShards()[link], other -> new TreeSet<>())
            .add(row.senders()[link]);
      }
    }
    stillHeard.stream()
        .filter(slot -> slot >= old.members())
        .forEach(
            slot ->
                heard
                    .computeIfAbsent(oldShards[slot], other -> new TreeSet<>())
                    .add(old.agents()[slot]));
    heard.remove(shard);

    int[] agents =
        IntStream.concat(
                Arrays.stream(members),
                heard.values().stream().flatMap(Set::stream).mapToInt(agent -> agent))
            .toArray();
    Map<Integer, Integer> outside = new HashMap<>();
    IntStream.range(members.length, agents.length).forEach(slot -> outside.put(agents[slot], slot));
    IntUnaryOperator slotOf =
        agent ->
            outside.containsKey(agent)
                ? outside.get(agent)
                : place(agents, followers, members.length, agent);
    int[] newSlots = Arrays.stream(old.agents()).map(slotOf).toArray();
    int[] slots = new int[start[members.length]];
    for (int member = 0; member < members.length; member++) {
      Rewiring.Row row = rows.get(members[member]);
      for (int link = 0; link < start[member + 1] - start[member]; link++) {
        slots[start[member] + link] =
            row != null
                ? slotOf.applyAsInt(row.senders()[link])
                : newSlots[old.slots()[old.start()[oldMembers[member]] + link]];
      }
    }
    Map<Integer, int[]> imports = new TreeMap<>();
    heard.forEach(
        (other, senders) ->
            imports.put(other, senders.stream().mapToInt(slotOf::applyAsInt).toArray()));
    double[] weights = new double[slots.length];
    Arrays.fill(weights, 1);
    Seating seating = (old.seating() != null ? old.seating() : Seating.of(old)).moved(oldMembers);
    return new Wiring(
        agents,
        followers,
        start,
        slots,
        weights,
        outDegrees,
        imports,
        exports(newSlots, slotOf),
        seating);
  }

  /** A bundle's senders are in rising order of number, as its receiver expects them. */
  private Map<Integer, int[]> exports(int[] newSlots, IntUnaryOperator slotOf) {
    Map<Integer, SortedSet<Integer>> spoken = new TreeMap<>();
    old.exports()
        .forEach(
            (other, slots) ->
                Arrays.stream(slots)
                    .filter(slot -> newSlots[slot] >= 0 && !rows.containsKey(old.agents()[slot]))
                    .forEach(
                        slot ->
                            spoken
                                .computeIfAbsent(other, key -> new TreeSet<>())
                                .add(old.agents()[slot])));
    for (Rewiring.Row row : rows.values()) {
      Arrays.stream(row.audiences())
          .forEach(other -> spoken.computeIfAbsent(other, key -> new TreeSet<>()).add(row.agent()));
    }
    spoken.remove(shard);
    Map<Integer, int[]> exports = new TreeMap<>();
    spoken.forEach(
        (other, senders) ->
            exports.put(other, senders.stream().mapToInt(slotOf::applyAsInt).toArray()));
    return exports;
  }
}
