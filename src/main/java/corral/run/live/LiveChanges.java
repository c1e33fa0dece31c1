package corral.run.live;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.change.Split;
import corral.rounds.ProgramSpec;
import corral.rounds.Rewiring;
import corral.run.mail.LiveAgent;
import corral.run.mail.Mail;
import corral.run.output.PendingOutput;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of a live run whose agents run a program for changing networks: {@code flood} from its
 * start, and push-sum from the first change to a follower.
 */
final class LiveChanges {
  private final ValidatedScenario scenario;
  private final LiveGraph graph;
  private final Register register;
  private List<Rebriefing.Departure> departing;
  private int leaderSlots;
  private long busyUntil;
  private boolean unchecked;
  private @Nullable String split;
  private List<String> idle;

  /**
   * The same in a checkpoint.
   *
   * @param busyUntil the last round in which a change is still to be noticed; no other is made
   *     before
   * @param unchecked the network has not been checked for a split since it changed
   * @param idle the leaders that fed nobody at the last check
   */
  record Saved(
      @JsonProperty("register") Register.Saved register,
      @JsonProperty("departing") List<Rebriefing.Departure> departing,
      @JsonProperty("leaderSlots") int leaderSlots,
      @JsonProperty("busyUntil") long busyUntil,
      @JsonProperty("unchecked") boolean unchecked,
      @JsonProperty("split") @Nullable String split,
      @JsonProperty("idle") List<String> idle) {
    static Saved of(Network network) {
      return new Saved(
          Register.Saved.of(network), List.of(), network.leaders(), 0, false, null, List.of());
    }
  }

  LiveChanges(ValidatedScenario scenario, LiveGraph graph, Saved saved) {
    this.scenario = scenario;
    this.graph = graph;
    register = new Register(scenario, graph, saved.register());
    departing = saved.departing();
    leaderSlots = saved.leaderSlots();
    busyUntil = saved.busyUntil();
    unchecked = saved.unchecked();
    split = saved.split();
    idle = saved.idle();
  }

  Saved save() {
    return new Saved(register.save(), departing, leaderSlots, busyUntil, unchecked, split, idle);
  }

  /** Moves a run from its program for a fixed network, whose leaders may have come and gone. */
  List<Rewiring> convert(long round) {
    Network network = scenario.network();
    Rebriefing all = new Rebriefing(scenario, graph, register, round);
    for (int leader = network.followers(); leader < network.size(); leader++) {
      if (graph.get(network.ids().get(leader)) == null) {
        all.takeOut(leader, List.of());
        register.remove(network.ids().get(leader), true);
      }
    }
    graph.leaders().stream()
        .filter(leader -> register.slot(leader.id()) < 0)
        .forEach(register::add);
    all.touchAll();
    leaderSlots = Math.max(leaderSlots, register.slotsUsed());
    return all.rewirings(program(), true);
  }

  /**
   * Applies a stride, and returns what that means for each shard; nothing if it changes nothing.
   */
  List<Rewiring> apply(Mail.Stride stride, Consumer<PendingOutput> notices) {
    if (stride.after() < busyUntil) {
      return List.of();
    }
    Rebriefing change = new Rebriefing(scenario, graph, register, stride.after() + 1);
    departing.forEach(gone -> change.takeOut(gone.number(), gone.receivers()));
    boolean purges = change.relinks();
    change.apply(stride);
    if (!scenario.protocol().usesWeights() && register.slotsUsed() > leaderSlots) {
      leaderSlots = register.slotsUsed() + register.slotsUsed() / 4;
      change.touchAll();
    }
    departing = change.departures();
    busyUntil = stride.changes() ? change.lastEvent() : busyUntil;
    boolean reshaped = change.relinks() && (!purges || stride.changes());
    if (reshaped) {
      unchecked |= change.cuts() || split != null || !idle.isEmpty();
    } else if (unchecked) {
      check(stride.after(), notices);
    }
    return change.isEmpty() ? List.of() : change.rewirings(program(), false);
  }

  /**
   * Looks for a split, which takes a pass over all edges, and so waits for a pause in the changes.
   */
  private void check(long round, Consumer<PendingOutput> notices) {
    unchecked = false;
    String now = graph.split(scenario.protocol().usesWeights());
    if (now != null && !now.equals(split)) {
      notices.accept(
          new PendingOutput.OfNotice(
              round, "split", "the network has split: " + now + "; the run waits for it to heal"));
    } else if (now == null && split != null) {
      notices.accept(new PendingOutput.OfNotice(round, "healed", "the network is whole again"));
    }
    split = now;
    List<String> feedless =
        graph.leaders().stream()
            .filter(leader -> leader.sendsTo().isEmpty())
            .map(LiveAgent::id)
            .toList();
    if (!idle.containsAll(feedless)) {
      notices.accept(
          new PendingOutput.OfNotice(round, "idle-leaders", Split.idleLeaders(feedless)));
    }
    idle = feedless;
  }

  private ProgramSpec program() {
    return scenario.protocol().liveProgram(scenario.network(), scenario.settings(), leaderSlots);
  }

  /** The id of a follower that is present, or is handing over. */
  String id(int number) {
    String id = register.id(number);
    return id != null
        ? id
        : departing.stream().filter(gone -> gone.number() == number).findFirst().orElseThrow().id();
  }

  long busyUntil() {
    return busyUntil;
  }

  boolean isSplit() {
    return split != null;
  }

  /** Whether another stride is needed, to finish what a change began. */
  boolean unfinished() {
    return unchecked || !departing.isEmpty();
  }
}
