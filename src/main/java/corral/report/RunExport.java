package corral.report;

import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Residuals;
import corral.avro.Result;
import corral.avro.Weights;
import corral.avro.WeightsRecord;
import corral.files.OutputFolder;
import corral.files.ResultFiles;
import corral.files.RoundTables;
import corral.kafka.Connection;
import corral.kafka.ScenarioHistory;
import corral.kafka.Topic;
import corral.run.client.DetailLog;
import corral.run.client.Ending;
import corral.run.client.Recording;
import corral.run.client.RunAssembler;
import corral.run.output.OutputFields;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes what the topics hold of a run as the files of {@code run --out}. A first pass finds the
 * run and its tables' columns, and a second writes the rounds one at a time.
 */
public final class RunExport {
  private static final String REPORT = "report.html";

  private final String id;
  private final ScenarioHistory history;
  private final Outline run;
  private final RunAssembler assembler = new RunAssembler();
  private final RoundSample sample;
  private String summary = "";

  /** What the first pass learns of a run. */
  private static final class Outline {
    private final String name;
    private final SortedSet<String> figures = new TreeSet<>();
    private @Nullable Settings settings;
    private List<Long> worstRounds = List.of();
    private boolean ended;
    private long millis;
    private int dimension;
    private long rounds;
    private long states;

    /** The last round that lists bodies, or -1. */
    private long lastBodies = -1;

    Outline(String name) {
      this.name = name;
    }

    /** A live run repeats its setup, but that may have been deleted with the rest. */
    boolean live() {
      return !ended && (settings == null || settings.live());
    }

    void add(SpecificRecord record, long written) {
      millis = Math.max(millis, written);
      if (record instanceof Result result) {
        ended = true;
        dimension = result.getTarget() == null ? dimension : result.getTarget().size();
      } else if (record instanceof Convergence round) {
        dimension = round.getTarget().size();
        rounds += round.getPart() == 0 ? 1 : 0;
        states += round.getFollowers().size();
      } else if (record instanceof Details details) {
        figures.addAll(details.getFigures().keySet());
        if (details.getSafety() != null && details.getRound() >= lastBodies) {
          worstRounds =
              Closeness.least(details).values().stream().map(Closeness.Pair::round).toList();
        }
        lastBodies =
            details.getBodies() == null ? lastBodies : Math.max(lastBodies, details.getRound());
        if (settings == null && details.getSetup() != null) {
          settings = DetailLog.settings(details.getSetup());
        }
      }
    }
  }

  private RunExport(String id, ScenarioHistory history, Outline run) {
    this.id = id;
    this.history = history;
    this.run = run;
    sample = new RoundSample(run.rounds, run.states, run.worstRounds);
  }

  /** Writes an id's live run, or else its newest, and says in words what that was. */
  public static String write(Connection connection, String id, Path dir) throws IOException {
    OutputFolder folder = OutputFolder.prepare(dir);
    try (ScenarioHistory history = new ScenarioHistory(connection)) {
      history.fetch(id, dir);
      Outline run = choose(history);
      if (run == null) {
        throw new BadInputException(
            "the topics %s hold no output of %s; it has not been submitted, has not begun, or has been deleted by retention"
                .formatted(connection, Ids.quote(id)));
      }
      RunExport export = new RunExport(id, history, run);
      folder.replace(export::write);
      if (export.reportable()) {
        return export.summary;
      }
      Files.deleteIfExists(folder.resolve(REPORT));
      return export.summary + "; the topics hold too little of it for " + REPORT;
    }
  }

  private static @Nullable Outline choose(ScenarioHistory history) throws IOException {
    Map<String, Outline> runs = new HashMap<>();
    for (Topic topic : ScenarioHistory.TOPICS) {
      history
          .read(topic)
          .forEach(
              each ->
                  runs.computeIfAbsent(OutputFields.run(each.record()), Outline::new)
                      .add(each.record(), each.millis()));
    }
    return runs.values().stream()
        .max(Comparator.comparing(Outline::live).thenComparingLong(run -> run.millis))
        .orElse(null);
  }

  /** The run's records on a topic, each once and whole. */
  private <T extends SpecificRecord> Stream<T> whole(Topic topic, Class<T> type)
      throws IOException {
    return history
        .read(topic)
        .map(ScenarioHistory.Stamped::record)
        .filter(record -> run.name.equals(OutputFields.run(record)) && assembler.add(record))
        .<@Nullable SpecificRecord>map(assembler::join)
        .filter(type::isInstance)
        .map(type::cast);
  }

  private boolean reportable() {
    return run.settings != null && sample.hasAgents();
  }

  private void write(Path draft) throws IOException {
    Details latest = writeRounds(draft);
    List<Residuals> iterations = whole(Topic.RESIDUALS, Residuals.class).toList();
    Weights weights =
        whole(Topic.WEIGHTS, WeightsRecord.class)
            .map(WeightsRecord::getWeights)
            .reduce((older, newer) -> newer)
            .orElse(null);
    Ending ending =
        whole(Topic.RESULTS, Result.class).findFirst().isPresent()
            ? assembler.ending()
            : Ending.of(soFar(weights), latest);
    List<Convergence> rounds = sample.rounds();
    Recording recording = Recording.filled(ending, weights, rounds, iterations, sample.details());
    ResultFiles.writeAllButRounds(draft, recording, null);
    summary =
        "run %s, %s, with %s"
            .formatted(
                run.name,
                ending.result().getStatus(),
                rounds.isEmpty()
                    ? "no rounds"
                    : "rounds "
                        + rounds.get(0).getRound()
                        + " to "
                        + rounds.get(rounds.size() - 1).getRound());
    if (reportable() && run.settings != null) {
      ReportPage.writeObserved(draft.resolve(REPORT), run.settings, sample, recording);
    }
  }

  /** Reads the rounds and their details side by side, and returns the last details. */
  private @Nullable Details writeRounds(Path draft) throws IOException {
    // A live run's newest round may have been fetched without its bodies.
    long last = run.ended || run.lastBodies < 0 ? Long.MAX_VALUE : run.lastBodies;
    Iterator<Convergence> rounds =
        whole(Topic.CONVERGENCE, Convergence.class)
            .filter(round -> round.getRound() <= last)
            .iterator();
    Iterator<Details> details = whole(Topic.DETAILS, Details.class).iterator();
    DetailLog window = new DetailLog();
    Details latest = null;
    try (RoundTables tables =
        new RoundTables(draft, run.dimension, run.figures, run.lastBodies >= 0, run.settings)) {
      while (rounds.hasNext()) {
        Convergence round = rounds.next();
        while (details.hasNext() && (latest == null || latest.getRound() <= round.getRound())) {
          latest = details.next();
          window.add(latest);
          window.forgetBefore(round.getRound());
        }
        tables.add(round, window, !rounds.hasNext());
        sample.add(round, window, !rounds.hasNext());
      }
    }
    while (details.hasNext()) {
      latest = details.next();
    }
    return latest;
  }

  /** In place of the result that a run has yet to give, the figures of its last round. */
  private Result soFar(@Nullable Weights weights) {
    Result result = new Result();
    result.setId(id);
    result.setRun(run.name);
    result.setStatus(Ending.RUNNING);
    result.setProtocol(run.settings == null ? null : run.settings.protocol().method());
    result.setWeights(weights);
    if (!sample.rounds().isEmpty()) {
      Convergence round = sample.rounds().get(sample.rounds().size() - 1);
      result.setRounds(round.getRound());
      result.setTarget(round.getTarget());
      result.setMaxError(round.getError());
      result.setFollowers(round.getSampled() ? null : round.getFollowers());
    }
    return result;
  }
}
