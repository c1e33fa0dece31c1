package corral.files;

import corral.avro.BodyDetails;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.run.client.DetailLog;
import corral.run.client.Ending;
import corral.run.output.Leaders;
import corral.scenario.BodySettings;
import corral.scenario.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes convergence.csv, trajectories.csv and leaders.csv, a round at a time. */
public final class RoundTables implements Closeable {
  private static final int MOST_REPEATED_LEADERS = 1_000;

  private final CsvTable convergence;
  private final CsvTable trajectories;
  private final CsvTable leaders;
  private final int dimension;
  private final SortedSet<String> figures;
  private final boolean bodied;
  private final boolean unicycles;
  private final @Nullable BigDecimal roundSeconds;
  private List<LeaderDetails> leadersBefore = List.of();

  /**
   * Writes the headers.
   *
   * @param figures the names of all that a plug-in gives in any round
   * @param settings null if the topics no longer hold them
   */
  public RoundTables(
      Path dir,
      int dimension,
      SortedSet<String> figures,
      boolean bodied,
      @Nullable Settings settings)
      throws IOException {
    this.dimension = dimension;
    this.figures = figures;
    this.bodied = bodied;
    unicycles =
        settings != null
            && settings.bodies() != null
            && settings.bodies().model() == BodySettings.Model.UNICYCLE;
    // In decimal, so that round 3 is at 0.3, and not at 0.30000000000000004.
    roundSeconds = settings == null ? null : BigDecimal.valueOf(settings.secondsPerRound());
    convergence = new CsvTable(ResultFiles.open(dir.resolve("convergence.csv")));
    trajectories = new CsvTable(ResultFiles.open(dir.resolve("trajectories.csv")));
    leaders = new CsvTable(ResultFiles.open(dir.resolve("leaders.csv")));
    List<String> header = new ArrayList<>(columns(List.of("round", "error", "spread"), "target"));
    figures.forEach(name -> header.add(Ending.FIGURE + name));
    List<String> states = columns(List.of("round", "id"), "x");
    List<String> motion = new ArrayList<>(columns(columns(states, "velocity"), "estimate"));
    motion.addAll(unicycles ? List.of("time", "heading") : List.of("time"));
    if (bodied) {
      header.add("outsideHull");
    }
    convergence.header(header);
    trajectories.header(bodied ? motion : states);
    leaders.header(states);
  }

  public void add(Convergence round, DetailLog details, boolean last) throws IOException {
    convergence.count(round.getRound()).number(round.getError()).number(round.getSpread());
    convergence.numbers(round.getTarget());
    Details own = details.at(round.getRound());
    for (String name : figures) {
      convergence.number(own == null ? null : own.getFigures().get(name));
    }
    if (bodied) {
      convergence.number(own == null ? null : own.getOutsideHull());
    }
    convergence.endRow();
    addFollowers(round, details.bodiesAt(round.getRound()));
    addLeaders(round.getRound(), details.leadersAt(round.getRound()), last);
  }

  private void addFollowers(Convergence round, Map<String, BodyDetails> bodies) throws IOException {
    Double time =
        roundSeconds == null
            ? null
            : roundSeconds.multiply(BigDecimal.valueOf(round.getRound())).doubleValue();
    for (Map.Entry<String, List<Double>> follower :
        ResultFiles.inOrder(round.getFollowers()).entrySet()) {
      trajectories.count(round.getRound()).id(follower.getKey()).numbers(follower.getValue());
      if (bodied) {
        BodyDetails body = bodies.get(follower.getKey());
        addVector(body == null ? null : body.getVelocity());
        addVector(body == null ? null : body.getEstimate());
        trajectories.number(time);
        if (unicycles) {
          trajectories.number(body == null ? null : body.getHeading());
        }
      }
      trajectories.endRow();
    }
  }

  private void addVector(@Nullable List<Double> vector) throws IOException {
    for (int axis = 0; axis < dimension; axis++) {
      trajectories.number(vector == null ? null : vector.get(axis));
    }
  }

  /** Of very many leaders that stay as they are, only the first and the last round have all. */
  void addLeaders(long round, List<LeaderDetails> listed, boolean last) throws IOException {
    boolean thinned =
        !last && listed.size() > MOST_REPEATED_LEADERS && listed.equals(leadersBefore);
    for (LeaderDetails leader : listed) {
      if (!thinned || Leaders.inSample(leader.getId(), listed.size(), MOST_REPEATED_LEADERS)) {
        leaders.count(round).id(leader.getId()).numbers(leader.getState()).endRow();
      }
    }
    leadersBefore = listed;
  }

  private List<String> columns(List<String> first, String coordinate) {
    return Stream.concat(
            first.stream(), IntStream.rangeClosed(1, dimension).mapToObj(axis -> coordinate + axis))
        .toList();
  }

  @Override
  public void close() throws IOException {
    try (trajectories;
        leaders) {
      convergence.close();
    }
  }
}
