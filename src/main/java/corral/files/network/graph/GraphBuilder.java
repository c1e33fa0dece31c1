package corral.files.network.graph;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.options.EdgeOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.generate.Pairs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Collects a network as its reader finds it, with self-loops, repeats and all. */
public final class GraphBuilder {
  /** The numbers that an edge carries. */
  public interface Values {
    Values NONE = column -> Double.NaN;

    /** The value in a column or attribute, or NaN if the edge has none. */
    double get(String column);

    /** The values in attributes keyed by {@link Cells#name}. */
    static Values of(Map<String, String> attributes) {
      return column -> {
        String cell = attributes.getOrDefault(Cells.name(column), "");
        return Cells.isMissing(cell)
            ? Double.NaN
            : Cells.requireNumber(cell, "an edge's " + Ids.quote(column));
      };
    }

    /** The one value of a matrix's entry or a Pajek arc, which is called "value". */
    static Values of(double value) {
      return column -> Cells.name(column).equals("value") ? value : Double.NaN;
    }
  }

  private final NodeIndex nodes = new NodeIndex();
  private final EdgeOptions options;
  private final ImportLog log;
  private Pairs pairs = new Pairs();
  private final BitSet bothWays = new BitSet();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private final DoubleStream.Builder losses = DoubleStream.builder();
  private final ContactTimes times = new ContactTimes();
  private final long roomForTimes = Runtime.getRuntime().maxMemory() / 2;
  private boolean undirected;
  private int listed;
  private long traceBytes;
  private @Nullable OutOfMemoryError exhausted;

  public GraphBuilder(EdgeOptions options, ImportLog log) {
    this.options = options;
    this.log = log;
    undirected = options.undirected();
  }

  public NodeIndex nodes() {
    return nodes;
  }

  public ImportLog log() {
    return log;
  }

  /** Makes every edge go both ways, those already added too. */
  public void makeUndirected() {
    undirected = true;
  }

  public boolean hasEdges() {
    return listed > 0;
  }

  public void edge(int from, int to, boolean twoWay, Values values) {
    Limits.check(++listed, Limits.EDGES, "edges");
    try {
      if (exhausted == null) {
        keep(from, to, twoWay, values);
      }
    } catch (OutOfMemoryError e) {
      // A larger heap is poor advice if the limit would then refuse the file, so the rest is
      // counted.
      exhausted = e;
      pairs = new Pairs();
    }
  }

  private void keep(int from, int to, boolean twoWay, Values values) {
    bothWays.set(pairs.size(), twoWay);
    pairs.add(options.transpose() ? to : from, options.transpose() ? from : to);
    if (options.weightColumn() != null) {
      weights.add(values.get(options.weightColumn()));
    }
    if (options.lossColumn() != null) {
      losses.add(chance(values, options.lossColumn()));
    } else if (options.deliveryColumn() != null) {
      losses.add(1 - chance(values, options.deliveryColumn()));
    }
  }

  /**
   * Counts memory that a trace's times are about to take, and says whether they are still kept.
   * They are small objects, with which a full heap would crawl for minutes before it failed.
   */
  public boolean hasRoomFor(int bytes) {
    traceBytes += bytes;
    if (exhausted == null && traceBytes > roomForTimes) {
      exhausted = new OutOfMemoryError("the times of the trace's contacts fill the heap");
    }
    return exhausted == null;
  }

  /** A trace's contacts: one for each edge, in the same order. */
  public ContactTimes contacts() {
    return times;
  }

  public boolean isUndirected() {
    return undirected;
  }

  /** Says how the edges were taken, where the format does not say which way they go. */
  public void noteNoWay(String taken, String otherwise) {
    if (!undirected) {
      log.say("took the edges to go " + taken + ", since the file does not say; " + otherwise);
    }
  }

  /** Says, once, that an attribute that could give an edge's direction has an unknown value. */
  public void noteUnknownWay(String attribute, String value, String known) {
    if (!undirected) {
      log.once(
          attribute,
          "took an edge whose %s is %s to go one way, since that is not %s; --undirected makes every edge go both ways"
              .formatted(attribute, Ids.quote(value), known));
    }
  }

  /** Says which way a matrix is read. */
  public void noteMatrix() {
    log.say(
        options.transpose()
            ? "read the entry in row i, column j as an edge from j to i"
            : "read the entry in row i, column j as an edge from i to j; --transpose turns it round");
  }

  /** Merges the edges, and says what was read; {@code format} is as in "an edge list". */
  public MergedEdges finish(String format) {
    if (exhausted != null) {
      throw exhausted;
    }
    if (undirected) {
      bothWays.set(0, pairs.size());
    }
    String lossColumn =
        options.lossColumn() != null ? options.lossColumn() : options.deliveryColumn();
    MergedEdges merged =
        new MergedEdges(
            nodes,
            pairs,
            bothWays,
            found(weights, options.weightColumn(), "run refuses an edge with no weight"),
            found(
                losses,
                lossColumn,
                "an edge with no loss of its own is as reliable as links.loss says"),
            options.trace() == null
                ? ContactTimes.Rounds.NONE
                : times.rounds(options.trace().roundLength()));
    boolean allTwoWay = bothWays.cardinality() == pairs.size();
    int distinct = merged.graph().edgeCount() / (allTwoWay ? 2 : 1);
    log.say(
        "read %s: %s and %s"
            .formatted(
                format,
                counted(nodes.size(), "node"),
                counted(distinct, allTwoWay ? "undirected edge" : "directed edge")));
    merged.noteChanges(log);
    return merged;
  }

  private double[] found(DoubleStream.Builder builder, @Nullable String column, String ifBlank) {
    double[] values = builder.build().toArray();
    if (column != null && Arrays.stream(values).allMatch(Double::isNaN)) {
      throw new BadInputException(
          "no edge has a value called "
              + Ids.quote(column)
              + "; check the name, which is 'value' for a matrix or a Pajek file");
    }
    if (column != null) {
      log.count(
          "found no value in " + Ids.quote(column) + " for",
          Arrays.stream(values).filter(Double::isNaN).count(),
          "edge",
          "of the file; " + ifBlank);
    }
    return values;
  }

  private static double chance(Values values, String column) {
    double chance = values.get(column);
    if (chance < 0 || chance > 1) {
      throw new BadInputException(
          "an edge's %s is %s; give a share from 0 to 1, or a percentage with its %% sign"
              .formatted(Ids.quote(column), chance));
    }
    return chance;
  }
}
