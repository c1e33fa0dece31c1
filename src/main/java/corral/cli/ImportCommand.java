package corral.cli;

import corral.files.network.Importer;
import corral.files.network.options.Choices;
import corral.files.network.options.EdgeOptions;
import corral.files.network.options.LeaderOptions;
import corral.files.network.options.NetworkFormat;
import corral.files.network.options.ReadOptions;
import corral.files.network.options.TraceOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code corral import}. */
@Command(
    name = "import",
    description = {
      "Prints a scenario made from a network file.",
      "Reads edge lists, contact traces, adjacency lists and matrices, positions, GraphML, GML, DOT, Pajek,"
          + " SIF, Matrix Market and JSON, and says on standard error what it read, dropped or assumed."
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral import links.csv --leaders leaders.csv > scenario.json",
      "  corral import email.txt.gz --largest-component | corral run - --out out",
      "  corral import motes.txt --radius 6 --leader-nodes 1,16,42",
      "  corral import trace.csv --delivery-column pdr",
      "  corral import tij.dat --time-column 1 --round-length 20 --repeat --undirected",
      "  corral import haggle.dat --time-column 3 --end-column 4 --round-length 20",
      "  corral import links.csv --leader-tracks flight.csv --time-unit ms"
    })
final class ImportCommand implements Runnable {
  @Parameters(paramLabel = "NETWORK", description = "The network file, or - for standard input.")
  private String network = "";

  @Option(
      names = "--leaders",
      paramLabel = "FILE",
      description = "A table of leaders: id, a column for each coordinate, and sendsTo.")
  private @Nullable String leaders;

  @Option(
      names = "--leader-nodes",
      paramLabel = "ID",
      description = "Nodes, between commas, that become leaders, and lose the edges into them.")
  private List<String> leaderNodes = new ArrayList<>();

  @Option(
      names = "--leader-count",
      paramLabel = "M",
      description = "Adds so many leaders, placed from the seed.")
  private @Nullable Integer leaderCount;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Decides what the files leave open (default: 0).")
  private long seed;

  @Option(
      names = "--largest-component",
      description = "Keeps only the followers' largest strongly connected component.")
  private boolean largestComponent;

  @Option(names = "--undirected", description = "Makes every edge go both ways.")
  private boolean undirected;

  @Option(
      names = "--transpose",
      description = "Turns every edge round: row i, column j of a matrix is then from j to i.")
  private boolean transpose;

  @Option(
      names = "--radius",
      paramLabel = "R",
      description = "Reads positions, and links the nodes at most this far apart.")
  private @Nullable Double radius;

  @Option(
      names = "--positions",
      paramLabel = "FILE",
      description = "A table of the nodes' starting states: id and coordinates.")
  private @Nullable String positions;

  @Option(
      names = "--header",
      negatable = true,
      description =
          "Whether the first row of the network's table is a header (default: told from the text).")
  private @Nullable Boolean header;

  @Option(
      names = "--positions-header",
      negatable = true,
      description = "The same for the table of --positions.")
  private @Nullable Boolean positionsHeader;

  @Option(
      names = "--id-column",
      paramLabel = "C",
      description = "The ids in a table of positions, or none to number its rows from 1.")
  private @Nullable String idColumn;

  @Option(
      names = "--links-by-position",
      negatable = true,
      description =
          "Whether the links of node-link JSON count the nodes from 0, or give their ids.")
  private @Nullable Boolean linksByPosition;

  @Option(
      names = "--from-column",
      paramLabel = "C",
      description = "An edge list's senders, by name or by number from 1.")
  private @Nullable String fromColumn;

  @Option(names = "--to-column", paramLabel = "C", description = "An edge list's receivers.")
  private @Nullable String toColumn;

  @Option(
      names = "--tie-column",
      paramLabel = "C",
      description = "An edge list's column in which 0 means that there is no edge.")
  private @Nullable String tieColumn;

  @Option(
      names = "--time-column",
      paramLabel = "C",
      description =
          "Reads a contact trace: each row's edge is up in the round that holds this time.")
  private @Nullable String timeColumn;

  @Option(
      names = "--end-column",
      paramLabel = "C",
      description =
          "When each contact ends, or none. It is then up from the time in --time-column.")
  private @Nullable String endColumn;

  @Option(
      names = "--duration-column",
      paramLabel = "C",
      description = "How long each contact lasts.")
  private @Nullable String durationColumn;

  @Option(
      names = "--event-column",
      paramLabel = "C",
      description = "Whether each row's link goes up or down (default: a column of such words).")
  private @Nullable String eventColumn;

  @Option(
      names = "--round-length",
      paramLabel = "T",
      description = "The time that a round covers, in the trace's unit, or in seconds for dates.")
  private @Nullable String roundLength;

  @Option(names = "--repeat", description = "Starts the trace again after its last round.")
  private boolean repeat;

  @Option(
      names = "--loss-column",
      paramLabel = "C",
      description = "The column or edge attribute with each link's chance of loss.")
  private @Nullable String lossColumn;

  @Option(
      names = "--delivery-column",
      paramLabel = "C",
      description = "The same for a delivery ratio, which is 1 - loss.")
  private @Nullable String deliveryColumn;

  @Option(
      names = "--weight-column",
      paramLabel = "C",
      description = "The same for weights, which the scenario then uses as given.")
  private @Nullable String weightColumn;

  @Option(names = "--keep-zeros", description = "Keeps an edge list's rows whose value is 0.")
  private boolean keepZeros;

  @Option(
      names = "--no-edge",
      paramLabel = "V",
      description = "The entry of a matrix that means no edge, as 0 does; such as -1.")
  private @Nullable Double noEdge;

  @Option(
      names = "--relation",
      paramLabel = "NAME",
      description = "Keeps only this relation of a Pajek or SIF file.")
  private @Nullable String relation;

  @Option(
      names = "--ignore-labels",
      description = "Names agents by the file's node ids, even where it has labels.")
  private boolean ignoreLabels;

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "edges, adjlist, matrix, positions, sif, graphml, gml, dot, pajek, mtx or json (default: told from the text).")
  private @Nullable String format;

  @Mixin private TrackFlags tracks = new TrackFlags();

  @Mixin private ScenarioOutput output = new ScenarioOutput();

  @Override
  public void run() {
    ReadOptions options =
        new ReadOptions(
            Choices.named(NetworkFormat.class, format),
            output.encoding(),
            header,
            positionsHeader,
            idColumn,
            linksByPosition,
            keepZeros,
            ignoreLabels,
            radius,
            positions,
            fromColumn,
            toColumn,
            tieColumn,
            noEdge,
            relation,
            new EdgeOptions(
                undirected,
                transpose,
                weightColumn,
                lossColumn,
                deliveryColumn,
                TraceOptions.of(
                    timeColumn,
                    endColumn,
                    durationColumn,
                    eventColumn,
                    roundLength,
                    tracks.options().timeUnit(),
                    repeat)));
    LeaderOptions leaderOptions = new LeaderOptions(leaders, leaderNodes, leaderCount, seed);
    output.print(
        () ->
            new Importer(options, output::override, output::note)
                .scenario(network, leaderOptions, tracks.options(), largestComponent));
  }
}
