package corral.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Runs import or generate in this process, on files in a scratch folder. */
final class Imports {
  static final Path NETWORKS = Path.of("src/test/resources/networks");

  /** The edges of the network that the files in {@link #NETWORKS} hold. */
  static final List<String> PEOPLE = List.of("Bo>Cy", "Bo>Zoé", "Cy>Di", "Di>Zoé", "Zoé>Bo");

  /** What a command printed. */
  record Printed(String out, String notes) {
    Scenario scenario() {
      return ScenarioJson.read(new StringReader(out), "unnamed");
    }

    /** The edges among followers, sorted, of a scenario that meets the assumptions. */
    List<String> edges() {
      Network network = Network.of(scenario());
      List<String> followers = network.ids().subList(0, network.followers());
      return scenario().edges().stream()
          .filter(edge -> followers.contains(edge.from()))
          .map(edge -> edge.from() + ">" + edge.to())
          .sorted()
          .toList();
    }

    /** The rounds in which edges are up, as in "1>2[[1, 3]]". */
    String schedules() {
      return scenario().edges().stream()
          .filter(edge -> edge.up() != null)
          .map(edge -> edge.from() + ">" + edge.to() + requireNonNull(edge.up()).toLists())
          .sorted()
          .collect(Collectors.joining(" "));
    }

    /** The leaders' starts and moves, as in "a: 0,0 5=1,2; b: 3,3". */
    String paths() {
      return scenario().agents().stream()
          .filter(agent -> "leader".equals(agent.role()))
          .map(
              agent ->
                  agent.id()
                      + ": "
                      + point(agent.state())
                      + agent.moves().stream()
                          .map(move -> " " + move.round() + "=" + point(move.state()))
                          .collect(Collectors.joining()))
          .collect(Collectors.joining("; "));
    }

    private static String point(double[] state) {
      return Arrays.stream(state)
          .mapToObj(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
          .collect(Collectors.joining(","));
    }

    double[] state(String id) {
      return scenario().agents().stream()
          .filter(agent -> agent.id().equals(id))
          .findFirst()
          .orElseThrow()
          .state();
    }
  }

  private final Path folder;
  private int files;

  Imports(Path folder) {
    this.folder = folder;
  }

  static Printed run(Runnable command, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    new CommandLine(command)
        .addMixin("encoding", new EncodingOption())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .parseArgs(arguments);
    command.run();
    return new Printed(out.toString(), err.toString());
  }

  /** Edges written as a>b, or as a-b for both ways. */
  static List<String> edges(String list) {
    return Arrays.stream(list.split(" (?!\\d\\))"))
        .flatMap(
            edge ->
                edge.contains("-")
                    ? Stream.of(edge.replace('-', '>'), edge.replaceAll("(.*)-(.*)", "$2>$1"))
                    : Stream.of(edge))
        .sorted()
        .toList();
  }

  static String fixture(String name) {
    try {
      return Files.readString(NETWORKS.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Saves text as UTF-8, with a line end for each " / ", and gives its path. */
  String save(String text) {
    return save(text.replace(" / ", "\n").getBytes(UTF_8));
  }

  String save(byte[] bytes) {
    try {
      return Files.write(folder.resolve("file" + files++), bytes).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Printed of(String text, String... options) {
    return ofFile(save(text), options);
  }

  Printed ofFile(String path, String... options) {
    Stream<String> given =
        Arrays.stream(options)
            .filter(Objects::nonNull)
            .flatMap(option -> Arrays.stream(option.split(" (?=--)")));
    return run(
        new ImportCommand(),
        Stream.concat(Stream.of(path, "--id=test"), given).toArray(String[]::new));
  }
}
