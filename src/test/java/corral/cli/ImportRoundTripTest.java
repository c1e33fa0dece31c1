package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;

import corral.cli.ToolLayout.Frame;
import corral.scenario.BadInputException;
import corral.scenario.Edge;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes random networks as other tools do, and reads them back. */
@Tag("slow")
class ImportRoundTripTest {
  private static final int SEEDS = 24;

  /** A strongly connected network, whose edges are pairs of ids. */
  private record Sample(List<Object> ids, List<List<Object>> edges) {
    static Sample of(int seed) {
      List<Function<Integer, Object>> namings =
          List.of(at -> at, at -> at + 1, at -> "n" + (char) ('a' + at));
      return of(seed, namings.get(seed % 3));
    }

    static Sample of(int seed, Function<Integer, Object> naming) {
      Random random = new Random(seed);
      List<Object> ids = IntStream.range(0, 3 + seed / 3).boxed().map(naming).toList();
      List<Object> ring = new ArrayList<>(ids);
      Collections.shuffle(ring, random);
      Set<List<Object>> edges = new LinkedHashSet<>();
      int size = ring.size();
      for (int at = 0, count = size + random.nextInt(2 * size); at < count; at++) {
        edges.add(
            List.of(
                ring.get(at % size),
                ring.get((at + (at < size ? 1 : random.nextInt(1, size))) % size)));
      }
      return new Sample(ids, List.copyOf(edges));
    }

    String lines(String form) {
      return edges.stream()
          .map(edge -> form.formatted(edge.get(0), edge.get(1)))
          .collect(Collectors.joining("\n"));
    }

    Frame matrix(List<String> columns, Object edge, Object none) {
      return new Frame(
          columns,
          ids,
          ids.stream()
              .map(
                  from ->
                      ids.stream()
                          .map(to -> edges.contains(List.of(from, to)) ? edge : none)
                          .toList())
              .toList());
    }
  }

  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  private void assertComesBack(Sample sample, String text) {
    try {
      assertThat(imports.of(text).edges())
          .as(text)
          .isEqualTo(sample.lines("%s>%s").lines().sorted().toList());
    } catch (BadInputException e) {
      assertThat(e)
          .as(text)
          .hasMessageContaining("3 rows of 3 numbers could be a matrix or an edge list");
    }
  }

  @ParameterizedTest
  @EnumSource
  void edgeLists(ToolLayout layout) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Sample sample = Sample.of(seed);
      List<List<Object>> weighted =
          sample.edges().stream().map(edge -> List.of(edge.get(0), edge.get(1), 1.5)).toList();
      List<List<Object>> turned =
          sample.edges().stream().map(edge -> List.of(edge.get(1), edge.get(0))).toList();
      for (Frame frame :
          List.of(
              new Frame(List.of("source", "target", "weight"), List.of(), weighted),
              new Frame(List.of("to", "from"), List.of(), turned),
              new Frame(List.of("u", "v"), List.of(), sample.edges()),
              new Frame(layout.serialNames(2), List.of(), sample.edges()),
              new Frame(layout.serialNames(3), List.of(), weighted))) {
        String text = layout.write(frame.numbered(layout.name().startsWith("R_") ? 1 : 0));
        assertComesBack(
            sample, layout == ToolLayout.NUMPY ? text.replaceFirst("# 0.*\n", "") : text);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void matrices(ToolLayout layout) {
    List<List<Object>> spellings =
        List.of(
            List.of(1, 0),
            List.of(true, false),
            List.of(2.5, Double.POSITIVE_INFINITY),
            List.of(2.5, Double.NaN));
    for (int seed = 0; seed < SEEDS; seed++) {
      Sample sample = Sample.of(seed);
      List<String> names = sample.ids().stream().map(String::valueOf).toList();
      for (List<String> columns :
          List.of(names, layout == ToolLayout.NUMPY ? names : layout.serialNames(names.size()))) {
        for (List<Object> cells : spellings) {
          // NumPy writes no names, and the nodes are then numbered from 1.
          if (layout != ToolLayout.NUMPY || names.get(0).equals("1")) {
            assertComesBack(
                sample, layout.write(sample.matrix(columns, cells.get(0), cells.get(1))));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void positionsAndLeaders(ToolLayout layout) {
    for (int seed = 0; seed < SEEDS; seed += 2) {
      Sample sample = Sample.of(seed);
      List<Object> ids = sample.ids();
      List<List<Object>> places =
          IntStream.range(0, ids.size())
              .mapToObj(at -> List.of(ids.get(at), at + 0.5, -2.25))
              .toList();
      List<List<Object>> leaders =
          List.of(List.of("La", 1.5, 2.0, ids.get(0)), List.of("Lb", 4.0, 7.5, ids.get(1)));
      boolean named = layout == ToolLayout.NUMPY || seed % 4 == 0;
      String network = sample.lines("%s %s");
      Frame placed =
          new Frame(named ? List.of("id", "x", "y") : layout.serialNames(3), List.of(), places)
              .numbered(0);
      Frame led =
          new Frame(
                  named ? List.of("id", "x", "y", "sendsTo") : layout.serialNames(4),
                  List.of(),
                  leaders)
              .numbered(0);
      Imports.Printed printed =
          imports.of(
              network,
              "--positions=" + imports.save(layout.write(placed)),
              "--leaders=" + imports.save(layout.write(led)));
      assertThat(printed.state(ids.get(2).toString())).containsExactly(2.5, -2.25);
      assertThat(printed.state("Lb")).containsExactly(4, 7.5);
      assertThat(printed.scenario().edges()).contains(new Edge("Lb", ids.get(1).toString()));
    }
  }

  @Test
  void networkX() {
    for (int seed = 0; seed < SEEDS; seed++) {
      for (Sample sample :
          List.of(Sample.of(seed), Sample.of(seed, at -> "(" + at / 3 + ", " + at % 3 + ")"))) {
        for (String form :
            List.of(
                "%s %s {}", "%s %s {'weight': 2, 'pdr': 1}", "%s %s", "%s %s 0.5", "%s,%s,{}")) {
          assertComesBack(sample, sample.lines(form));
        }
        StringBuilder lists = new StringBuilder("#make.py\n# GMT Sun Jan  4 10:00:00 2026\n# \n");
        for (Object id : sample.ids()) {
          lists.append(id);
          sample.edges().stream()
              .filter(edge -> edge.get(0).equals(id))
              .forEach(edge -> lists.append(' ').append(edge.get(1)));
          lists.append('\n');
        }
        assertComesBack(sample, lists.toString());
      }
    }
  }
}
