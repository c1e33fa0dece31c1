package corral.files.network;

import corral.files.TextFiles;
import corral.files.network.assembly.ScenarioBuilder;
import corral.files.network.assembly.TraceSettings;
import corral.files.network.assembly.TrackedRecipe;
import corral.files.network.format.NetworkReader;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.Leader;
import corral.files.network.graph.MergedEdges;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.LeaderOptions;
import corral.files.network.options.ReadOptions;
import corral.files.network.options.TraceOptions;
import corral.files.network.options.TrackOptions;
import corral.files.network.table.LeadersReader;
import corral.files.network.table.PositionsReader;
import corral.files.network.text.ImportLog;
import corral.files.network.track.LeaderTracks;
import corral.protocol.Flood;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.WeightSettings;
import corral.scenario.generate.Recipe;
import corral.scenario.generate.Topology;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes a scenario from a network file, and from the tracks that its leaders follow. */
public final class Importer {
  private final ReadOptions options;
  private final UnaryOperator<Settings> overrides;
  private final ImportLog log;

  /**
   * An importer that tells {@code log} what it reads, drops and assumes, a line at a time.
   *
   * @param overrides what the user will set in the scenario
   */
  public Importer(ReadOptions options, UnaryOperator<Settings> overrides, Consumer<String> log) {
    this.overrides = overrides;
    this.options = options;
    this.log = new ImportLog(log);
  }

  /**
   * Reads a network from a file, or from standard input for "-".
   *
   * @param largestComponent keeps the followers' largest strong component instead of refusing a
   *     network that has several
   */
  public Scenario scenario(
      String pathOrDash,
      LeaderOptions leaders,
      TrackOptions trackOptions,
      boolean largestComponent) {
    if (leaders.count() != null && !trackOptions.files().isEmpty()) {
      throw new BadInputException(
          "--leader-tracks makes a leader of each track; leave out --leader-count");
    }
    if (trackOptions.timeUnit() != null
        && trackOptions.files().isEmpty()
        && options.timeColumn() == null) {
      throw new BadInputException(
          "--time-unit is for times; give --leader-tracks too, or read a contact trace");
    }
    LeaderTracks tracks =
        LeaderTracks.read(trackOptions, options.encoding(), null, false, overrides, log);
    GraphBuilder graph = new GraphBuilder(options.edges(), log);
    MergedEdges edges =
        parse(pathOrDash, file -> NetworkReader.read(pathOrDash, file, options, graph));
    NodeIndex nodes = graph.nodes();
    if (options.positions() != null) {
      List<String> strangers =
          parse(
              options.positions(), file -> PositionsReader.place(file.text(), options, nodes, log));
      log.count(
          "left out",
          strangers.size(),
          "position",
          "of nodes that the network does not have: " + Ids.list(strangers));
    }
    List<Leader> named =
        leaders.table() != null
            ? parse(
                leaders.table(),
                file -> LeadersReader.read(file.text(), nodes, !tracks.isEmpty(), log))
            : leaders.nodes().stream()
                .flatMap(list -> nodes.requireAll(list).stream())
                .distinct()
                .map(node -> Leader.of(node, nodes))
                .toList();
    boolean flood =
        overrides.apply(Settings.DEFAULTS).protocol().method().equals(new Flood().name());
    Scenario scenario =
        new ScenarioBuilder(nodes, edges, log)
            .scenario(
                TextFiles.baseName(pathOrDash),
                named,
                tracks.leaders(),
                leaders,
                largestComponent,
                overrides.apply(Settings.DEFAULTS));
    Limits.check(scenario.agents().size(), Limits.AGENTS, "agents");
    Limits.check(scenario.edges().size(), Limits.EDGES, "edges");
    Settings settings =
        options.edges().weightColumn() == null
            ? Settings.DEFAULTS
            : Settings.DEFAULTS.with(WeightSettings.of("given"));
    settings = tracks.fit(settings, overrides, log);
    TraceOptions trace = options.edges().trace();
    if (trace == null || edges.rounds() == 0) {
      return scenario.with(settings);
    }
    if (!tracks.isEmpty()) {
      log.say(
          "started the trace and the tracks together; they keep step if --round-length is roundSeconds, in the trace's unit");
    }
    if (!flood
        && scenario.edges().stream().anyMatch(edge -> edge.loss() != null && edge.loss() > 0)) {
      log.say("push-sum cannot run on a trace with losses; add --set protocol.method=flood");
    }
    return scenario.with(
        TraceSettings.of(settings, edges.rounds(), trace.repeat(), overrides, log));
  }

  /**
   * A generated scenario whose leaders follow tracks.
   *
   * @param dimension of the states; null for that of the tracks
   */
  public static Scenario generate(
      Recipe recipe,
      TrackOptions options,
      @Nullable Charset encoding,
      @Nullable Integer dimension,
      UnaryOperator<Settings> overrides,
      Consumer<String> notes) {
    ImportLog log = new ImportLog(notes);
    LeaderTracks tracks =
        LeaderTracks.read(
            options, encoding, dimension, recipe.topology() == Topology.SWARM, overrides, log);
    Scenario scenario = TrackedRecipe.scenario(recipe, tracks.leaders(), overrides, log);
    return scenario.with(tracks.fit(scenario.settings(), overrides, log));
  }

  private <T> T parse(String path, TextFiles.Parser<T> parser) {
    return TextFiles.read(path, options.encoding(), parser);
  }
}
