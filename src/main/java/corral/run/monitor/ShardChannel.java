package corral.run.monitor;

import corral.bodies.Body;
import corral.rounds.Rows;
import corral.rounds.Stepper;
import corral.rounds.Traffic;
import corral.run.actor.OutgoingQueue;
import corral.run.mail.Address;
import corral.run.mail.Mail;
import corral.run.mail.ReportSchedule;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A monitor's mail to and from the shards of its run. */
public final class ShardChannel {
  /** Shards keep the reports of the rounds that they are ahead by: about this many numbers. */
  private static final int LEAD_NUMBERS = 1_000_000;

  private final Address monitor;
  private final int shards;
  private final OutgoingQueue outgoing;
  private final MonitorInbox inbox;

  /** Every shard's summary of one round, and the traffic that they count together. */
  record Round(List<Mail.Summary> summaries, Traffic traffic) {
    List<Rows> rows() {
      return summaries.stream().map(Mail.Summary::rows).toList();
    }
  }

  ShardChannel(Address monitor, int shards, OutgoingQueue outgoing, MonitorInbox inbox) {
    this.monitor = monitor;
    this.shards = shards;
    this.outgoing = outgoing;
    this.inbox = inbox;
  }

  /**
   * How many of a protocol's rounds shards may be ahead by. With several shards, it must cover a
   * summary's and a grant's trips through Kafka. Live bodies take one round at a time, by the
   * clock.
   */
  static int lead(ValidatedScenario scenario) {
    Network network = scenario.network();
    boolean bodies = scenario.settings().bodies() != null;
    if (bodies && scenario.settings().live()) {
      return 1;
    }
    int width = network.dimension() + 1 + (bodies ? Body.WIDTH : 0);
    return Math.max(
        scenario.shards() > 1 ? 8 : 4, Math.min(32, LEAD_NUMBERS / (network.followers() * width)));
  }

  /** Begins a phase, with each shard's position. */
  void start(
      Mail.Phase phase,
      ReportSchedule reporting,
      List<Stepper.Position> positions,
      long reservedBytes) {
    tellEach(
        shard -> new Mail.Start(phase, shards, reporting, positions.get(shard), reservedBytes));
  }

  /** Sends each shard the mail for its number. */
  void tellEach(IntFunction<Mail> mail) {
    for (int shard = 0; shard < shards; shard++) {
      outgoing.send(monitor, monitor.shard(shard, shards), mail.apply(shard));
    }
  }

  /** Those of one of a protocol's rounds that has yet to be taken; empty until all are in. */
  List<Mail.Summary> peek(long round) {
    return inbox.summaries(Mail.Phase.PROTOCOL, round, shards);
  }

  /**
   * Takes a round's summaries, if all are in. Rounds are taken in order.
   *
   * @param length how many rounds have been run since the last that was taken, for the metrics
   */
  @Nullable Round take(Mail.Phase phase, long round, int length) {
    List<Mail.Summary> summaries = inbox.takeSummaries(phase, round, shards);
    if (summaries.isEmpty()) {
      return null;
    }
    Traffic traffic = Traffic.NONE;
    for (Mail.Summary summary : summaries) {
      traffic = traffic.plus(summary.traffic());
    }
    outgoing.metrics().addRounds(phase, round == 0 ? 0 : length, traffic);
    return new Round(summaries, traffic);
  }

  /** Every follower's report of the round last taken; empty until all shards have answered. */
  List<Rows> collected() {
    return inbox.collected(shards);
  }

  /** Sends a live run's next update batch round the feedback topic. */
  void propose(Mail.UpdateBatch batch) {
    outgoing.send(monitor, monitor, batch);
  }

  /** The update batch that follows a round, if it has come back. */
  Mail.@Nullable UpdateBatch agreed(long after) {
    return inbox.batch(after);
  }
}
