package corral.run.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.rounds.links.ShardUpdate;
import corral.run.input.Input;
import corral.run.input.Order;
import corral.run.mail.LiveAgent;
import corral.run.mail.Mail;
import corral.run.output.Notices;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Digraph;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.weights.WeightMatrix;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A live run's network: as its newest records want it, and as its agents have been told.
 *
 * <p>Only the difference between the two is ever sent, so updates merge, and one that is read again
 * after a restore cannot count twice.
 */
public final class LiveRun {
  /** Roughly what a changed agent and each of its edges take, in both graphs and a checkpoint. */
  private static final long AGENT_BYTES = 2_000;

  private static final long EDGE_BYTES = 400;

  private final long agentBytes;
  private final LiveGraph wanted;
  private final LiveGraph told;
  private final LiveNetwork networkView;
  private final UpdateRules rules;

  /** The ids at which the two may differ. */
  private final Set<String> dirty = new TreeSet<>(Ids.ORDER);

  /** Those among them whose agent, as told, has failed rather than left. */
  private final Set<String> failed = new TreeSet<>();

  /** The formation as the newest records want it. */
  private FormationSettings formation;

  /** The wanted agents that are robots. Every round asks about each. */
  private final Set<String> robots = new LinkedHashSet<>();

  /** A live run in a checkpoint. {@code wanted} has the dirty ids' agents, where they have any. */
  public record Saved(
      @JsonProperty("world") LiveNetwork.Saved networkView,
      @JsonProperty("dirty") List<String> dirty,
      @JsonProperty("wanted") List<LiveAgent> wanted,
      @JsonProperty("failed") List<String> failed,
      @JsonProperty("formation") @Nullable FormationSettings formation) {

    /** A run that has had no update. */
    public static Saved first(ValidatedScenario scenario) {
      return new Saved(LiveNetwork.Saved.first(scenario), List.of(), List.of(), List.of(), null);
    }
  }

  public LiveRun(ValidatedScenario scenario, Saved saved) {
    Digraph out = scenario.network().graph().reversed();
    told =
        new LiveGraph(
            scenario.network(), out, scenario.settings().links(), saved.networkView().graph());
    wanted =
        new LiveGraph(
            scenario.network(), out, scenario.settings().links(), saved.networkView().graph());
    networkView = new LiveNetwork(scenario, told, saved.networkView());
    agentBytes = AGENT_BYTES + scenario.agentBytes();
    rules = new UpdateRules(scenario, wanted);
    saved.dirty().forEach(id -> wanted.set(id, null));
    saved.wanted().forEach(agent -> wanted.set(agent.id(), agent));
    dirty.addAll(saved.dirty());
    if (scenario.settings().bodies() != null) {
      Stream.concat(wanted.followers(), wanted.leaders().stream().map(LiveAgent::id))
          .filter(wanted::isReal)
          .forEach(robots::add);
    }
    failed.addAll(saved.failed());
    formation = requireNonNullElse(saved.formation(), networkView.formation());
  }

  public Saved save() {
    return new Saved(
        networkView.save(),
        List.copyOf(dirty),
        dirty.stream().flatMap(id -> Stream.ofNullable(wanted.get(id))).toList(),
        List.copyOf(failed),
        formation);
  }

  /** The memory that updates have added, apart from that of the shards. */
  public long grownBytes() {
    return wanted.addedAgents() * agentBytes + wanted.addedEdges() * EDGE_BYTES;
  }

  /** Says what they have added, and the remedy. */
  public String describeGrowth() {
    return String.format(
        Locale.ROOT,
        "updates added or changed %,d agents, with %,d edges; let fewer agents and edges join",
        Math.max(0, wanted.addedAgents()),
        Math.max(0, wanted.addedEdges()));
  }

  /** The network as its agents have been told. */
  public LiveNetwork networkView() {
    return networkView;
  }

  /** Whether the newest records have an agent of this id that is a robot. */
  public boolean steers(String id) {
    return robots.contains(id);
  }

  /** All such agents. */
  public List<String> robots() {
    return List.copyOf(robots);
  }

  public boolean hasLeader(String id) {
    return wanted.hasLeader(id);
  }

  /** Takes an agent's record, or throws {@link BadInputException} and changes nothing. */
  public void update(Order order) {
    Input.Node node = order.change();
    FormationSettings keys = node.instruction() == null ? null : node.instruction().formation();
    if (keys != null) {
      rules.check(formation.with(keys));
      formation = formation.with(keys);
      return;
    }
    String id = node.agent().id();
    LiveAgent before = wanted.get(id);
    Set<String> touched = rules.apply(node, order.origin().stamp().number());
    if (touched != null) {
      dirty.addAll(touched);
      if (wanted.isReal(id)) {
        robots.add(id);
      } else {
        robots.remove(id);
      }

      if (node.fail() && requireNonNull(before).isSameAs(told.get(id))) {
        failed.add(id);
      }
    }
  }

  /**
   * An update batch with what has changed.
   *
   * @param caughtUp false after a restore, while update batches can be ahead of the records read so
   *     far
   */
  public Mail.UpdateBatch propose(long after, boolean caughtUp) {
    if (!caughtUp || after < networkView.busyUntil()) {
      return new Mail.UpdateBatch(after, List.of(), List.of(), List.of(), null, null);
    }
    forgetAgreed();
    List<String> gone =
        dirty.stream()
            .filter(
                id ->
                    told.get(id) != null && !requireNonNull(told.get(id)).isSameAs(wanted.get(id)))
            .toList();
    // The edges into an agent go with it, so those into its namesake must be made again.
    Set<String> changed = new TreeSet<>(Ids.ORDER);
    changed.addAll(dirty);
    gone.forEach(id -> changed.addAll(wanted.senders(id)));
    return new Mail.UpdateBatch(
        after,
        gone.stream().filter(id -> !failed.contains(id)).toList(),
        gone.stream().filter(failed::contains).toList(),
        changed.stream().flatMap(id -> Stream.ofNullable(wanted.get(id))).toList(),
        formation.equals(networkView.formation()) ? null : formation,
        null);
  }

  private void forgetAgreed() {
    dirty.removeIf(
        id ->
            told.get(id) == null
                ? wanted.get(id) == null
                : requireNonNull(told.get(id)).matches(wanted.get(id)));
    failed.retainAll(dirty);
  }

  /**
   * Adopts an update batch, and returns each shard's orders; none if it changes nothing and has no
   * control tick.
   */
  public List<ShardUpdate> adopt(
      Mail.UpdateBatch batch, @Nullable WeightMatrix weights, Notices notices) {
    batch.agents().forEach(agent -> dirty.add(agent.id()));
    for (String id : batch.gone()) {
      dirty.add(id);
      dirty.addAll(told.senders(id));
      failed.remove(id);
    }

    List<ShardUpdate> orders = networkView.apply(batch, weights, notices);
    forgetAgreed();
    return orders;
  }
}
