package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.rounds.Rows;
import corral.run.mail.Mail;
import corral.run.mail.Mail.Collected;
import corral.run.mail.Mail.Phase;
import corral.run.mail.Mail.Summary;
import corral.run.mail.Mail.UpdateBatch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A monitor's unread mail. It keeps what is early, and drops what is late or repeated. */
final class MonitorInbox {
  private static final Comparator<Summary> BY_SHARD = Comparator.comparingInt(Summary::shard);

  /** Each round's are in the order of their shards. */
  private final Map<Phase, Map<Long, List<Summary>>> summaries = new EnumMap<>(Phase.class);

  private final Map<Long, Map<Integer, Collected>> collected = new HashMap<>();
  private final Map<Long, UpdateBatch> batches = new HashMap<>();
  private Phase phase;
  private long round;

  /** {@code round} is the last one of {@code phase} that was taken. */
  record Unread(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("round") long round,
      @JsonProperty("mail") List<Mail> mail) {
    static final Unread NONE = new Unread(Phase.WEIGHTS, -1, List.of());
  }

  MonitorInbox(Unread unread) {
    phase = unread.phase();
    round = unread.round();
    unread.mail().forEach(this::add);
  }

  Unread unread() {
    List<Mail> mail = new ArrayList<>(batches.values());
    collected.values().forEach(byShard -> mail.addAll(byShard.values()));
    summaries.values().forEach(rounds -> rounds.values().forEach(mail::addAll));
    return new Unread(phase, round, mail);
  }

  void add(Mail mail) {
    if (mail instanceof Summary summary && after(summary.phase(), summary.round())) {
      List<Summary> known =
          rounds(summary.phase()).computeIfAbsent(summary.round(), key -> new ArrayList<>(1));
      int at = Collections.binarySearch(known, summary, BY_SHARD);
      if (at < 0) {
        known.add(-1 - at, summary);
      }
    } else if (mail instanceof Collected rows && after(Phase.PROTOCOL, rows.round() + 1)) {
      collected
          .computeIfAbsent(rows.round(), key -> new TreeMap<>())
          .putIfAbsent(rows.shard(), rows);
    } else if (mail instanceof UpdateBatch batch && after(Phase.PROTOCOL, batch.after() + 1)) {
      batches.putIfAbsent(batch.after(), batch);
    }
  }

  private boolean after(Phase otherPhase, long otherRound) {
    return otherPhase == phase ? otherRound > round : otherPhase == Phase.PROTOCOL;
  }

  private Map<Long, List<Summary>> rounds(Phase of) {
    return summaries.computeIfAbsent(of, key -> new HashMap<>());
  }

  /** A round's summaries, if every shard's is in; else none. */
  List<Summary> summaries(Phase of, long number, int shards) {
    List<Summary> byShard = rounds(of).get(number);
    return byShard == null || byShard.size() < shards ? List.of() : byShard;
  }

  /** Takes a round's summaries, if every shard's is in. Rounds are taken in order. */
  List<Summary> takeSummaries(Phase of, long next, int shards) {
    List<Summary> byShard = summaries(of, next, shards);
    if (byShard.isEmpty()) {
      return byShard;
    }
    if (of == Phase.PROTOCOL) {
      summaries.remove(Phase.WEIGHTS);
      collected.remove(round);
      batches.remove(round);
    }
    rounds(of).remove(next);
    phase = of;
    round = next;
    return byShard;
  }

  /** Every follower's report of the round last taken, if every shard's is in. */
  List<Rows> collected(int shards) {
    Map<Integer, Collected> byShard = collected.getOrDefault(round, Map.of());
    return byShard.size() < shards
        ? List.of()
        : byShard.values().stream().map(Collected::rows).toList();
  }

  /** The update batch that follows a round, if it has come back from the feedback topic. */
  @Nullable UpdateBatch batch(long after) {
    return batches.get(after);
  }
}
