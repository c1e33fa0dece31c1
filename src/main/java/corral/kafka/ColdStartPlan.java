package corral.kafka;

import corral.run.input.Input;
import corral.run.input.Origin;
import corral.run.intake.OpenRun;
import corral.scenario.Ids;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Where a job with no checkpoint takes over from the job before it.
 *
 * <p>That job had read the input up to its committed offsets, and its {@link Ledger} lists the runs
 * that it had not finished. The new job goes back for their records alone, and reads everything
 * from the committed offsets on. A run that cannot be repeated is abandoned, with a result.
 *
 * @param offsets where to begin in each partition of the input and feedback topics
 * @param committed records before these offsets have been read before
 * @param repeated the runs to go back for, by scenario id
 * @param millis when this was worked out
 * @param ledger whether a later job may read the ledger, so that this one must keep it
 * @param job the id of the job before, if the ledger or its offsets name it
 * @param checkpoint the number of the checkpoint that its offsets are from, or 0 if unknown
 * @param noted the jobs that the committed offsets name
 * @param generation of the new job's {@link Claim}
 */
public record ColdStartPlan(
    Map<TopicPartition, Long> offsets,
    Map<TopicPartition, Long> committed,
    Map<String, List<OpenRun>> repeated,
    List<OpenRun> abandoned,
    long millis,
    boolean ledger,
    @Nullable String job,
    long checkpoint,
    List<String> noted,
    long generation)
    implements Serializable {
  /** For topics that begin and end with the job. */
  public static final ColdStartPlan NONE =
      new ColdStartPlan(Map.of(), Map.of(), Map.of(), List.of(), 0, false, null, 0, List.of(), 1);

  /** With {@code fromBeginning}, the committed offsets do not count. */
  public static ColdStartPlan read(Connection connection, boolean fromBeginning) {
    return Offsets.ask(connection, offsets -> read(connection, fromBeginning, offsets));
  }

  private static ColdStartPlan read(Connection connection, boolean fromBeginning, Offsets ask) {
    Set<TopicPartition> inputs = ask.partitions(Topic.SCENARIOS, Topic.AGENTS);
    Map<TopicPartition, Long> beginnings = ask.beginnings(inputs);
    Map<TopicPartition, Long> ends = ask.ends(inputs);
    Map<TopicPartition, Long> committed = fromBeginning ? new HashMap<>() : ask.committed(inputs);
    committed
        .entrySet()
        .removeIf(offset -> offset.getValue() > ends.getOrDefault(offset.getKey(), 0L));
    Map<TopicPartition, Long> offsets = new HashMap<>(beginnings);
    offsets.putAll(committed);

    Ledger ledger = Ledger.read(connection, ask);
    Map<String, List<OpenRun>> repeated = new HashMap<>();
    List<OpenRun> abandoned = new ArrayList<>();
    for (OpenRun run : ledger.runs()) {
      TopicPartition home = new TopicPartition(run.topic(), run.partition());
      Map<TopicPartition, Long> firsts = new HashMap<>();
      run.agentsFrom()
          .forEach(
              (partition, offset) ->
                  firsts.put(new TopicPartition(connection.name(Topic.AGENTS), partition), offset));
      firsts.merge(home, run.offset(), Math::min);
      boolean retained =
          firsts.entrySet().stream()
              .allMatch(
                  first ->
                      first.getValue() >= beginnings.getOrDefault(first.getKey(), 0L)
                          && first.getValue() < ends.getOrDefault(first.getKey(), 0L));
      if (!retained || (run.live() && run.offset() < committed.getOrDefault(home, 0L))) {
        abandoned.add(run);
      } else {
        repeated.computeIfAbsent(run.id(), id -> new ArrayList<>()).add(run);
        firsts.forEach((partition, offset) -> offsets.merge(partition, offset, Math::min));
      }
    }
    // Found now, because a source that asked for itself might do so after the first mail is sent.
    offsets.putAll(ask.ends(ask.partitions(Topic.FEEDBACK)));
    List<CommitNote> notes = ask.notes(inputs);
    String job = ledger.newestJob(notes).orElse(null);
    return new ColdStartPlan(
        offsets,
        committed,
        repeated,
        abandoned,
        System.currentTimeMillis(),
        true,
        job,
        notes.stream()
            .filter(note -> note.job().equals(job))
            .mapToLong(CommitNote::checkpoint)
            .max()
            .orElse(0),
        notes.stream().map(CommitNote::job).distinct().toList(),
        ledger.claim().generation() + 1);
  }

  /**
   * For a job that restores a checkpoint, which says where to read and what is unfinished. One that
   * was taken before a source had its partitions does not, and then no feedback may be skipped.
   */
  public ColdStartPlan underCheckpoint(Connection connection) {
    Map<TopicPartition, Long> inputs = new HashMap<>(offsets);
    inputs
        .keySet()
        .removeIf(partition -> partition.topic().equals(connection.name(Topic.FEEDBACK)));
    return new ColdStartPlan(
        inputs, Map.of(), Map.of(), List.of(), millis, ledger, job, checkpoint, noted, generation);
  }

  /** Whether the new job needs a record. One newer than the plan is in a topic made anew. */
  public boolean needs(Input input) {
    Origin origin = input.origin();
    return origin.timestampMillis() > millis
        || origin.offset()
            >= committed.getOrDefault(new TopicPartition(origin.topic(), origin.partition()), 0L)
        || repeated.getOrDefault(input.id(), List.of()).stream().anyMatch(run -> run.needs(input));
  }

  /** The inputs that end the abandoned runs. */
  public List<Input> endings() {
    return abandoned.stream()
        .map(
            run ->
                run.abandoned(
                    "abandoned: the job started again without its checkpoint, and "
                        + (run.live()
                            ? "a live run cannot be repeated"
                            : "the run's input is no longer in the topics")
                        + "; send the scenario again"))
        .toList();
  }

  /** What the user should know. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!repeated.isEmpty()) {
      notes.add(
          "there is no checkpoint, so unfinished runs begin again: "
              + ids(repeated.keySet().stream()));
    }
    if (!abandoned.isEmpty()) {
      notes.add(
          "there is no checkpoint, so runs that are live or whose input is gone end as rejected: "
              + ids(abandoned.stream().map(OpenRun::id)));
    }
    return notes;
  }

  private static String ids(Stream<String> ids) {
    return Ids.list(ids.distinct().sorted(Ids.ORDER).toList());
  }
}
