package corral.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import corral.Fixtures;
import corral.run.actor.Cbor;
import corral.run.output.Leaders;
import corral.scenario.BodySettings.Model;
import corral.scenario.FormationSettings.Shape;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodiesTest {
  private static final Scenario FLEET = Fleets.read(Fleets.EVERY_KEY);
  private static final double ANY = Double.POSITIVE_INFINITY;

  private static Scenario with(Scenario scenario, String settings) {
    return settings == null ? scenario : Fixtures.with(scenario, settings.split(" "));
  }

  /** A leader that feeds a follower, with more keys in each. */
  private static Scenario pair(String state, String inLeader, String inFollower, String settings) {
    return with(
        Fleets.read(
            "{'agents': [{'id': 'L', 'state': %s, %s}, {'id': 'F', 'state': %s, %s}], 'edges': [['L', 'F']]}"
                .formatted(
                    state,
                    Objects.toString(inLeader, "'role': null"),
                    state,
                    Objects.toString(inFollower, "'role': null"))),
        settings);
  }

  private static Bodies resolved(String settings) {
    return resolved(pair("[0, 0]", null, null, settings));
  }

  private static Bodies resolved(Scenario scenario) {
    return Bodies.of(scenario.settings(), Network.of(scenario));
  }

  @Test
  void everyKeyReachesTheValuesThatHold() {
    assertThat(resolved(FLEET))
        .isEqualTo(
            new Bodies(
                0.05,
                1.5,
                2,
                Model.UNICYCLE,
                3,
                0.5,
                0,
                0.02,
                false,
                1.25,
                0.25,
                0.5,
                new FormationSettings(Shape.RING, 1.25, null, List.of()),
                World.OPEN));
    Network network = Network.of(FLEET);
    assertThat(network.ids()).containsExactly("A", "B", "C", "L");
    assertThat(network.followers()).isEqualTo(3);
    assertThat(network.bodyOf(0).offset()).containsExactly(-0.0, 1e-7);
    assertThat(network.bodyOf(0).heading()).isEqualTo(-1.5);
    assertThat(Leaders.range(network.bodyOf(0), FLEET.settings().links())).isEqualTo(8);
    assertThat(Leaders.range(network.bodyOf(3), FLEET.settings().links())).isEqualTo(20);
  }

  @Test
  void defaultsFollowFromWhatIsGiven() {
    assertThat(resolved("roundSeconds=1")).isNull();
    assertThat(resolved("bodies.maxSpeed=2 bodies.maxTurnRate=1 protocol.tolerance=1e-4"))
        .isEqualTo(
            new Bodies(
                0.1,
                2,
                ANY,
                Model.POINT,
                ANY,
                0,
                0,
                1e-4,
                true,
                0,
                0,
                0,
                FormationSettings.NONE,
                World.OPEN));
    assertThat(resolved("bodies.separation=0.5 bodies.maxSpeed=2"))
        .isEqualTo(
            new Bodies(
                0.1,
                2,
                ANY,
                Model.POINT,
                ANY,
                0.5,
                0,
                0.01,
                true,
                1,
                0.25,
                0.5,
                FormationSettings.NONE,
                World.OPEN));
    assertThat(resolved("bodies.maxSpeed=2 formation.spacing=3").tolerance()).isEqualTo(0.03);
  }

  @ParameterizedTest
  @CsvSource({
    "bodies.maxSpeed=1, flood",
    "bodies.separation=1 links.loss=0.1 bodies.maxSpeed=1, flood",
    "bodies.maxSpeed=1 bodies.maxSpeed=null, push-sum",
    "bodies.maxSpeed=1 protocol.method=push-sum links.loss=0.1, push-sum",
    "protocol.method=push-sum links.loss=0.1 bodies.maxSpeed=1, push-sum",
    "protocol.method=flood bodies.maxSpeed=1 bodies.maxSpeed=null, flood",
    "protocol.method=classic bodies.maxSpeed=1 protocol.method=null, flood"
  })
  void floodIsTheDefaultWithBodiesAndANamedProtocolStays(String settings, String method) {
    Scenario scenario = pair("[0, 0]", null, null, settings);
    assertThat(List.of(scenario, Fleets.read(Fleets.text(scenario))))
        .extracting(each -> each.settings().protocol().method())
        .containsOnly(method);
  }

  @Test
  void robotsWidenTheFormationByTheirMargins() {
    Scenario robot = Fleets.read(Fleets.text(Fleets.read(Fleets.ROBOT)));
    Bodies usual = resolved(robot);
    assertThat(
            List.of(usual.margin(), usual.setPointSeparation(), usual.spacing(), usual.tolerance()))
        .containsExactly(0.25, 1.0, 2.0, 0.0625);
    assertThat(resolved(with(robot, "bodies.margin=0.125")).spacing()).isEqualTo(1.5);
    assertThat(resolved("bodies.maxSpeed=1 bodies.margin=0.25").setPointSeparation())
        .isEqualTo(0.5);
    assertThat(pair("[0]", null, "'real': false", null).agents().get(1).body()).isNull();
  }

  @Test
  void aFileAndACheckpointKeepEveryKey() throws IOException {
    String text = Fleets.text(FLEET);
    assertThat(text).doesNotContain("edges", "protocol");
    ObjectMapper cbor = Cbor.mapper();
    for (Scenario copy :
        List.of(Fleets.read(text), cbor.readValue(cbor.writeValueAsBytes(FLEET), Scenario.class))) {
      assertThat(copy).usingRecursiveComparison().isEqualTo(FLEET);
    }
    Network network = Network.of(FLEET);
    Network restored = cbor.readValue(cbor.writeValueAsBytes(network), Network.class);
    assertThat(restored.byPosition()).isTrue();
    assertThat(restored.bodyOf(0).fields()).hasSize(2).isEqualTo(network.bodyOf(0).fields());
  }

  @Test
  void aScenarioWithoutBodiesStoresNothingOfThem() throws IOException {
    Scenario plain = pair("[0, 0]", null, null, "protocol.method=push-sum");
    ObjectMapper cbor = Cbor.mapper();
    assertThat(cbor.readTree(cbor.writeValueAsBytes(List.of(plain, Network.of(plain)))).toString())
        .contains("maxRounds")
        .doesNotContain("bod", "formation", "range", "roundSeconds", "Position", "pinned");
  }

  @Test
  void linksByPositionAreNotJudgedByTheEdges() {
    Scenario still =
        new Scenario(
            "still",
            List.of(FLEET.agents().get(0), new Agent("A", 0, 0), new Agent("B", 2, 0)),
            List.of(),
            FLEET.settings());
    Network network = Network.of(still);
    assertThat(Reach.gapAmongFollowers(network)).isNull();
    assertThat(Reach.gapFromLeaders(network)).isNull();
    assertThat(Reach.leastRounds(network)).isNull();
    assertThat(network.unreliable(still.settings().links())).isFalse();
    assertThat(network.unreliable(with(still, "links.loss=0.1").settings().links())).isTrue();
  }

  @Test
  void withoutMarksTheEdgesTellWhoLeads() {
    Network network = Network.of(pair("[0, 0]", null, "'range': 2", "bodies.maxSpeed=1"));
    assertThat(network.ids()).containsExactly("F", "L");
    assertThat(network.byPosition()).isTrue();
    assertThat(Leaders.range(network.bodyOf(1), LinkSettings.RELIABLE)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bodies.maxSpeed=0         | bodies.maxSpeed must be a positive number
          bodies.maxSpeed=1e999     | bodies.maxSpeed is not finite
          bodies.maxSpeed=1e200     | bodies.maxSpeed must be at most 1.0E150
          bodies.maxAcceleration=-1 | bodies.maxAcceleration must be a positive number
          bodies.maxTurnRate=0      | bodies.maxTurnRate must be a positive number
          bodies.separation=-1      | bodies.separation must be 0 or more
          bodies.tolerance=0        | bodies.tolerance must be a positive number
          bodies.margin=0           | bodies.margin must be a positive number
          bodies.margin=0.5         | below the separation of 0.5 plus two margins of 0.5
          roundSeconds=0            | roundSeconds must be a positive number
          links.range=0             | links.range must be a positive number
          bodies.model=Unicycle     | did you mean 'unicycle'?
          formation.shape=disk      | did you mean 'disc'?
          bodies.maxSpeed=null      | bodies.maxSpeed is missing
          bodies.maxTurnRate=null   | a unicycle needs bodies.maxTurnRate
          formation.spacing=0.4     | formation.spacing is 0.4, below the separation of 0.5
          """)
  void aBadSettingIsRefusedByName(String setting, String message) {
    assertThatThrownBy(() -> Network.of(with(FLEET, setting)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [0]          | | | bodies.maxSpeed=1 | 2 or 3 dimensions, but the states have dimension 1
          [0, 0, 0, 0] | | | bodies.maxSpeed=1 | the states have dimension 4
          [0, 0, 0]    | | | bodies.maxSpeed=1 bodies.model=unicycle | a unicycle moves in 2 dimensions
          [0, 0] | | | formation.shape=ring | there is a formation, but the followers have no bodies
          [0, 0] | | | links.range=3        | links.range makes links by position, which needs
          [0, 0] | 'range': 3 | | | 'L' has a range, which makes links by position
          [0, 0] | | 'offset': [1, 1] | | 'F' has offset set, but the followers have no bodies
          [0, 0] | | 'heading': 1     | | 'F' has heading set, but the followers have no bodies
          [0, 0] | | 'offset': [1]        | bodies.maxSpeed=1 | 'F' has 2 coordinates, but its offset has 1
          [0, 0] | | 'offset': [1, 1e200] | bodies.maxSpeed=1 | in its offset, past the limit
          [0, 0] | | 'offset': 1          | bodies.maxSpeed=1 | agents[1].offset must be an array
          [0, 0] | | 'range': 0           | bodies.maxSpeed=1 | the range of agent 'F' must be a positive
          [0, 0] | | 'real': true | live=true | 'F' has real set, but the followers have no bodies
          [0, 0] | | 'real': true | live=true bodies.maxSpeed=1 | set bodies.separation
          [0, 0] | | 'real': true | bodies.maxSpeed=1 bodies.separation=1 | only a live run steers robots
          [0, 0] | | 'steered': true | bodies.maxSpeed=1 | 'F' is a follower and has steered set
          [0, 0] | | 'maxSpeed': 2 | bodies.maxSpeed=1 | must be at most bodies.maxSpeed
          [0, 0] | 'maxSpeed': 1 | | bodies.maxSpeed=1 | unless that leader is steered
          [0, 0] | | | bodies.maxSpeed=1 formation.shape=hull | set bodies.separation
          [0, 0] | | | bodies.maxSpeed=1 bodies.separation=1 bodies.verticalSeparation=2 | 3 dimensions
          [0, 0, 0] | | | bodies.maxSpeed=1 bodies.separation=2 bodies.verticalSeparation=1 | at least
          [0, 0] | 'offset': [1, 1] | | bodies.maxSpeed=1 | 'L' is a leader and has an offset
          [0, 0] | | 'role': 'leader' | bodies.maxSpeed=1 links.range=3 | an edge from 'L' enters it
          """)
  void whatDoesNotFitTogetherIsRefused(
      String state, String inLeader, String inFollower, String settings, String message) {
    assertThatThrownBy(() -> Network.of(pair(state, inLeader, inFollower, settings)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'range': 1                   | 'role': null                 | mark each leader with
          'role': 'leader'             | 'range': 1                   | give each leader a range or an edge
          'role': 'leader'             | 'role': null                 | or "links": {"range": ...}
          'role': 'leader', 'range': 1 | 'role': 'leader', 'range': 1 | every agent is marked as a leader
          'role': 'leader', 'range': 1 | 'moves': [{'round': 2, 'state': [1, 1]}] | 'B' has moves, which only a leader
          """)
  void withoutEdgesTheRolesMustBeClear(String inFirst, String inSecond, String message) {
    String json =
        "{'bodies': {'maxSpeed': 1}, 'agents': [{'id': 'A', 'state': [0, 0], %s}, {'id': 'B', 'state': [2, 0], %s}]}";
    assertThatThrownBy(() -> Network.of(Fleets.read(json.formatted(inFirst, inSecond))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
