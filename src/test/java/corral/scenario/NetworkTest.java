package corral.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.run.client.Preflight;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class NetworkTest {
  private static Scenario scenario(String agents, String edges, Agent... more) {
    return new Scenario(
        "test",
        Stream.concat(
                Arrays.stream(agents.split(" ")).map(id -> new Agent(id, 1, 2)),
                Arrays.stream(more))
            .toList(),
        Arrays.stream(edges.split(" "))
            .map(edge -> new Edge(edge.split(">")[0], edge.split(">")[1]))
            .toList(),
        Settings.DEFAULTS);
  }

  static Stream<Arguments> broken() {
    Move move = new Move(5, new double[] {0, 0}, false);
    return Stream.of(
        Arguments.of(scenario("a b", "a>b b>a"), "no leader: an edge enters each of 'a', 'b'"),
        Arguments.of(scenario("a b", "a>a"), "no follower: no edge enters any of 'a', 'b'"),
        Arguments.of(scenario("L M a", "L>a"), "a leader feeds nobody: 'M'"),
        Arguments.of(scenario("L a b c", "L>a a>b b>c c>b"), "'b', 'c' cannot reach 'a'"),
        Arguments.of(scenario("L a b", "L>a L>b b>a"), "'a' cannot reach 'b'"),
        Arguments.of(scenario("L a", "L>a a>x"), "unknown agent 'x'"),
        Arguments.of(scenario("L a a", "L>a"), "'a' is listed more than once"),
        Arguments.of(
            scenario("L", "L>a", new Agent("a", 1)),
            "'a' has a state of dimension 1, but 'L' has dimension 2"),
        Arguments.of(
            scenario("L", "L>a", new Agent("a", 1, Double.NaN)),
            "'a' has a value that is not finite"),
        Arguments.of(scenario("L", "L>a", new Agent("a", new double[2_000])), "the limit is 1,024"),
        Arguments.of(
            scenario("L", "L>a", new Agent("a", new double[2], "leader", List.of())),
            "'a' is marked as a leader, but an edge from 'L'"),
        Arguments.of(
            scenario("L", "L>a", new Agent("a", new double[2], null, List.of(move))),
            "only a leader may have"),
        Arguments.of(
            scenario("a", "L>a", new Agent("L", new double[2], null, List.of(move, move))),
            "rising order"));
  }

  @ParameterizedTest
  @MethodSource("broken")
  void eachBrokenAssumptionHasItsOwnMessage(Scenario scenario, String message) {
    assertThatThrownBy(() -> Preflight.check(scenario))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void numberingIgnoresOrderSelfLoopsAndRepeats() {
    Network network =
        Network.of(scenario("F10 A F2 F02", "F10>F2 A>A F2>F02 F02>F10 F2>F2 A>F2 F10>F2"));
    assertThat(network.ids()).containsExactly("F2", "F02", "F10", "A");
    assertThat(network.graph().start()).containsExactly(0, 2, 3, 4, 4);
    assertThat(network.graph().from()).containsExactly(2, 3, 0, 1);
  }
}
