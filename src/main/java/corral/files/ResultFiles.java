package corral.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import corral.avro.AgentResidual;
import corral.avro.Convergence;
import corral.avro.Residuals;
import corral.avro.Result;
import corral.avro.WeightEntry;
import corral.avro.Weights;
import corral.kafka.PlainJson;
import corral.run.client.DetailLog;
import corral.run.client.Ending;
import corral.run.client.Recording;
import corral.scenario.Ids;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Writes a run as {@code result.json} and five CSV tables, a row at a time.
 *
 * <p>The files do not depend on the engine: followers are in {@link Ids#ORDER}, and the fields that
 * only tell records apart on a topic are left out.
 */
public final class ResultFiles {
  private static final Set<String> TRANSPORT_FIELDS = Set.of("run", "sequence");
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private ResultFiles() {}

  /**
   * Makes the directory if need be, and replaces all six files. A table with nothing to hold has
   * its header alone, so that nothing of an earlier run is left.
   */
  public static void write(Path dir, Recording recording, @Nullable Integer leastRounds)
      throws IOException {
    Files.createDirectories(dir);
    DetailLog details = recording.details();
    SortedSet<String> figures = new TreeSet<>();
    details.all().forEach(round -> figures.addAll(round.getFigures().keySet()));
    try (RoundTables tables =
        new RoundTables(
            dir, dimension(recording), figures, details.hasBodies(), details.settings())) {
      for (Iterator<Convergence> rounds = recording.rounds().iterator(); rounds.hasNext(); ) {
        tables.add(rounds.next(), details, !rounds.hasNext());
      }
      if (recording.rounds().isEmpty()) {
        tables.addLeaders(0, details.leadersAt(0), true);
      }
    }
    writeAllButRounds(dir, recording, leastRounds);
  }

  /** Writes the three files that {@link RoundTables} does not. */
  public static void writeAllButRounds(Path dir, Recording recording, @Nullable Integer leastRounds)
      throws IOException {
    try (Writer out = open(dir.resolve("result.json"))) {
      writeResult(out, recording.ending(), leastRounds);
    }
    try (CsvTable table = new CsvTable(open(dir.resolve("residuals.csv")))) {
      writeResiduals(table, recording.iterations());
    }
    try (CsvTable table = new CsvTable(open(dir.resolve("weights.csv")))) {
      writeWeights(table, recording.result().getWeights());
    }
  }

  /** Writes the text of {@code result.json}, and leaves the writer open. */
  public static void writeResult(Writer out, Ending ending, @Nullable Integer leastRounds)
      throws IOException {
    try (JsonGenerator json =
        JSON.createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      writeResult(json, ending, leastRounds);
    }
  }

  private static void writeResult(JsonGenerator json, Ending ending, @Nullable Integer leastRounds)
      throws IOException {
    Result result = ending.result();
    json.setPrettyPrinter(new ResultLayout());
    json.writeStartObject();
    for (Schema.Field field : result.getSchema().getFields()) {
      if (!TRANSPORT_FIELDS.contains(field.name())) {
        Object value =
            field.name().equals("messages") ? ending.messages() : result.get(field.pos());
        boolean followers = value != null && field.name().equals("followers");
        json.writeFieldName(field.name());
        PlainJson.value(followers ? inOrder(result.getFollowers()) : value, json);
      }
      if (field.name().equals("rounds")) {
        json.writeObjectField("leastRounds", leastRounds);
      }
      if (field.name().equals("messages")) {
        for (Map.Entry<String, @Nullable Object> more : ending.fields().entrySet()) {
          json.writeFieldName(more.getKey());
          PlainJson.value(more.getValue(), json);
        }
      }
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }

  private static void writeResiduals(CsvTable table, List<Residuals> iterations)
      throws IOException {
    table.header(
        List.of(
            "iteration", "id", "residual", "objective", "maxResidual", "lowerBound", "upperBound"));
    for (Residuals iteration : iterations) {
      // A method that runs in one place gets one row, for no follower.
      List<AgentResidual> agents =
          iteration.getAgents().isEmpty()
              ? List.of(new AgentResidual("", iteration.getMaxResidual(), null))
              : iteration.getAgents();
      for (AgentResidual agent : agents) {
        table.count(iteration.getIteration()).id(agent.getId());
        table.number(agent.getResidual()).number(agent.getObjective());
        table.number(iteration.getMaxResidual());
        table.number(iteration.getLowerBound()).number(iteration.getUpperBound()).endRow();
      }
    }
  }

  private static void writeWeights(CsvTable table, @Nullable Weights weights) throws IOException {
    table.header(List.of("from", "to", "weight"));
    if (weights != null && weights.getEntries() != null) {
      for (WeightEntry entry : weights.getEntries()) {
        table.id(entry.getFrom()).id(entry.getTo()).number(entry.getWeight()).endRow();
      }
    }
  }

  /** The length of a state, or 0 for a run that was rejected before it had any. */
  private static int dimension(Recording recording) {
    List<Double> target =
        recording.rounds().isEmpty()
            ? recording.result().getTarget()
            : recording.rounds().get(0).getTarget();
    return target == null ? 0 : target.size();
  }

  static Map<String, List<Double>> inOrder(Map<String, List<Double>> followers) {
    Map<String, List<Double>> ordered = new LinkedHashMap<>();
    followers.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Ids.ORDER))
        .forEachOrdered(follower -> ordered.put(follower.getKey(), follower.getValue()));
    return ordered;
  }

  /** Unlike {@link Files#newBufferedWriter}, this does not fail on half a surrogate pair. */
  static Writer open(Path file) throws IOException {
    return new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8));
  }
}
