package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import corral.avro.Convergence;
import corral.avro.Result;
import corral.run.client.Recording;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary runs converge, and the others name their true cause. */
class BodyVerdictsTest {
  private static final String LEADER = ", {'id': 'L', 'role': 'leader', 'state': [6, 1]}";

  @ParameterizedTest
  @ValueSource(strings = {"start-at-separation", "start-at-separation-decimal"})
  void aStartAtJustTheSeparationIsSafe(String name) {
    assertThat(Recording.of(Swarms.stored(name)).result().getStatus()).isEqualTo("converged");
  }

  @Test
  void aFormationMakesRoomForASolidLeader() {
    Result result = Recording.of(Swarms.of("", Swarms.block(7, 0, 0, "]") + LEADER)).result();
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getFollowers().values())
        .allMatch(place -> Paths.distance(place, List.of(6.0, 1.0)) < 1.8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disc", "ring", "line", "grid"})
  void aFormationWhoseSpacingIsTheSeparationForms(String shape) {
    for (int followers : new int[] {5, 19, 30}) {
      Result result =
          Recording.of(
                  Swarms.of(
                      "",
                      Swarms.block(followers, -9, 0, "]") + LEADER,
                      "formation.spacing=0.5",
                      "formation.shape=" + shape,
                      "bodies.solidLeaders=false",
                      "reportEvery=1000"))
              .result();
      assertThat(result.getStatus())
          .as("%d: %s", followers, result.getReason())
          .isEqualTo("converged");
    }
  }

  @Test
  void longStepsMakeNoLongDetours() {
    List<Convergence> rounds = Recording.of(Swarms.stored("long-rounds")).rounds();
    for (String id : rounds.get(0).getFollowers().keySet()) {
      double travelled =
          IntStream.range(1, rounds.size())
              .mapToDouble(
                  at ->
                      Paths.distance(
                          rounds.get(at - 1).getFollowers().get(id),
                          rounds.get(at).getFollowers().get(id)))
              .sum();
      assertThat(travelled).isBetween(7.9, 16.0);
    }
  }

  @Test
  void aRunInWhichNobodyHearsALeaderEndsEarly() {
    Result result = Recording.of(Swarms.stored("no-leader-heard")).result();
    assertThat(result.getRounds()).isLessThan(150);
    assertThat(result.getReason()).contains("no follower that is left hears 'L'");
  }

  @Test
  void aWrongEstimateIsBlamedOnItsCauseAndTheAdviceHelps() {
    assertThat(Recording.of(Swarms.stored("followers-unlinked")).result().getReason())
        .contains(
            "push-sum needs every follower to hear from every other",
            "raise links.range, or use flood");
    for (String advice : List.of("links.range=30", "protocol.method=flood")) {
      assertThat(Recording.of(Swarms.stored("followers-unlinked", advice)).result().getStatus())
          .isEqualTo("converged");
    }
  }

  @Test
  void estimatesThatStopShortAreNotBlamedOnTheLinks() {
    String edges =
        "'edges': [['L', 'F0'], ['M', 'F1'], ['M', 'F2'], ['F0', 'F1'], ['F1', 'F2'], ['F2', 'F0'], ['F0', 'F2']]";
    String agents = Swarms.block(3, 0, 0, "]") + LEADER + ", {'id': 'M', 'state': [6, 9]}";
    Result result =
        Recording.of(
                Swarms.of(
                    edges,
                    agents,
                    "links.range=null",
                    "protocol.method=push-sum-paper",
                    "bodies.tolerance=1e-9"))
            .result();
    assertThat(result.getReason())
        .contains("the estimates of push-sum-paper have stopped short of the mean")
        .doesNotContain("earshot");
  }

  @Test
  void ordinarySwarmsConverge() {
    assertThat(IntStream.range(0, 12))
        .allMatch(
            seed -> Recording.of(OrdinarySwarms.of(seed)).result().getStatus().equals("converged"));
  }
}
