package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Runs;
import corral.avro.Result;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Edge;
import corral.scenario.Network;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportLeadersTest {
  private static final String TWO_PARTS = "a b / b c / c a / c d / d e / e d / e f";
  private static final String FLOOD = "--set protocol.method=flood";

  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  private Imports.Printed withLeaders(String table) {
    return imports.of(Imports.fixture("snap.txt"), "--leaders=" + imports.save(table));
  }

  @Test
  void theExampleTablesGiveTheLeadersTheyList() {
    Imports.Printed printed =
        imports.ofFile("examples/campus-links.csv", "--leaders=examples/campus-leaders.csv");
    assertThat(printed.edges()).hasSize(16);
    assertThat(printed.state("east")).containsExactly(8, 3.5);
    assertThat(printed.scenario().edges())
        .contains(new Edge("east", "workshop"), new Edge("east", "boathouse"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x,y,sendsTo / L,1,2,\"Bo, Cy\"",
        "id,x,y,sendsTo / L,1,2,\"['Bo', 'Cy']\"",
        "id,x,y,sendsTo / L,1,2,Bo / L,1,2,Cy",
        "id x y sendsTo / L 1 2 Bo Cy",
        "sendsTo,lat,lon,remark,id / Bo Cy,2,1,on the roof,L",
        ",id,heat,damp,sends_to / 0,L,1,2,Bo|Cy"
      })
  void aLeadersTableMayListFollowersInManyWays(String table) {
    Imports.Printed printed = withLeaders(table);
    assertThat(printed.state("L")).containsExactly(1, 2);
    assertThat(printed.scenario().edges())
        .filteredOn(edge -> edge.from().equals("L"))
        .extracting(Edge::to)
        .containsExactly("Bo", "Cy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          L,1,2,Bo                             | needs a header
          id,x,y,sendsTo / L,1,2,Zoe           | line 2: the network has no node 'Zoe'; did you mean 'Zoé'?
          id,x,y,sendsTo / L,1,2,              | line 2: the leader 'L' feeds nobody
          id,x,y,sendsTo / L,1,,Bo             | line 2: column 'y' is empty
          id,x,y,sendsTo / L,1,5,2,Bo          | line 2: it has 5 cells
          id,x,y,sendsTo / Cy,1,2,Bo           | already has a node 'Cy'
          id,x,sendsTo / L,1,Bo / L,2,Cy       | line 3: the leader 'L' has another state
          id,sendsTo / L,Bo                    | no column holds a coordinate
          """)
  void aMistakeInALeadersTableIsNamed(String table, String message) {
    assertThatThrownBy(() -> withLeaders(table))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNodeThatBecomesALeaderLosesTheEdgesIntoIt() {
    String network = "a b / b a / b c / c a";
    Imports.Printed named = imports.of(network, "--leader-nodes=c");
    assertThat(named.edges()).containsExactly("a>b", "b>a");
    assertThat(named.notes()).contains("dropped 1 edge into");
    Imports.Printed listed = imports.of(network, "--leaders=" + imports.save("id,x,y / c,4,5"));
    assertThat(listed.scenario().edges()).isEqualTo(named.scenario().edges());
    assertThat(listed.state("c")).containsExactly(4, 5);
  }

  @Test
  void placedLeadersFollowTheSeedAndAvoidTheNodesNames() {
    String network = "L1 b / b L1";
    Imports.Printed printed = imports.of(network, "--leader-count=2 --seed=5");
    assertThat(Network.of(printed.scenario()).ids()).containsExactly("L1", "b", "L2", "L3");
    assertThat(imports.of(network, "--leader-count=2 --seed=5").out()).isEqualTo(printed.out());
    assertThat(imports.of(network, "--leader-count=2 --seed=6").out()).isNotEqualTo(printed.out());
  }

  @Test
  void aTableOfPositionsGivesTheStartingStates() {
    Imports.Printed printed =
        imports.of(
            "a b / b a", "--positions=" + imports.save("name;y;x / b;2,5;1 / a;0;0 / z;9;9"));
    assertThat(printed.state("b")).containsExactly(1, 2.5);
    assertThat(printed.notes()).contains("left out 1 position");
  }

  @Test
  void aNetworkInPartsIsRefusedWithTheirSizes() {
    assertThatThrownBy(() -> imports.of(TWO_PARTS))
        .hasMessageContainingAll("1 of 3 nodes, 1 of 2 nodes, 1 of 1 node", "--largest-component");
    assertThatThrownBy(() -> imports.of("a b / b c")).hasMessageContaining("--undirected");
    assertThatThrownBy(() -> imports.of("a b / b a / c a")).hasMessageContaining("--leader-nodes");
  }

  @Test
  void floodIsOfferedWhereEveryLeaderReachesEveryFollowerAndThenKeepsThemAll() {
    String table = "--leaders=" + imports.save("id,x,sendsTo / L,1,a / M,3,c");
    for (String leaders : List.of(table, "--leader-count=5", "--leader-nodes=a")) {
      assertThatThrownBy(() -> imports.of(TWO_PARTS, leaders)).hasMessageContaining(FLOOD);
      Result result =
          Runs.result(imports.of(TWO_PARTS, leaders, FLOOD.replace(' ', '=')).scenario());
      assertThat(result.getStatus()).isEqualTo("converged");
      assertThat(result.getFollowers()).containsKeys("b", "c", "d", "e", "f");
    }
  }

  @Test
  void floodIsNotOfferedWhereItWouldFail() {
    String table = "--leaders=" + imports.save("id,x,sendsTo / L,1,a / M,3,d");
    assertThatThrownBy(() -> imports.of(TWO_PARTS, table)).hasMessageNotContaining("flood");
    assertThatThrownBy(() -> imports.of(TWO_PARTS, table, FLOOD.replace(' ', '=')))
        .hasMessageContaining("'M' cannot reach 'a', 'b', 'c'");
    assertThatThrownBy(() -> imports.of("1 3 / 2 3")).hasMessageNotContaining("flood");
    String chain =
        IntStream.range(0, 4_000)
            .mapToObj(node -> node + " " + (node + 1))
            .collect(Collectors.joining("\n"));
    assertThatThrownBy(() -> imports.of(chain, "--leader-count=2000")).hasMessageContaining(FLOOD);
    assertThatThrownBy(() -> imports.of(chain, "--leader-count=3000"))
        .hasMessageNotContaining("flood");
  }

  @Test
  void theLargestComponentIsKeptOnRequest() {
    Imports.Printed printed = imports.of(TWO_PARTS, "--largest-component");
    assertThat(printed.edges()).containsExactly("a>b", "b>c", "c>a");
    assertThat(printed.notes())
        .contains("6 nodes and 7 directed edges", "dropped 3 nodes: 'd', 'e', 'f'");
    String table = imports.save("id,x,sendsTo / L,1,f");
    assertThatThrownBy(() -> imports.of(TWO_PARTS, "--largest-component", "--leaders=" + table))
        .hasMessageContaining("'L' feeds no follower");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void theLargestComponentIsTheLargestSetThatReachesEachOther(int seed) {
    Random random = new Random(seed);
    int[] from = random.ints(70, 0, 40).toArray();
    int[] to = random.ints(70, 0, 40).toArray();
    Digraph graph = Digraph.of(40, from, to);
    long largest = 0;
    for (int node = 0; node < 40; node++) {
      List<Integer> reached = Arrays.stream(graph.reversed().reaching(node)).boxed().toList();
      largest =
          Math.max(largest, Arrays.stream(graph.reaching(node)).filter(reached::contains).count());
    }
    String text =
        IntStream.range(0, 70)
            .mapToObj(at -> from[at] + " " + to[at])
            .collect(Collectors.joining("\n"));
    assertThat(Network.of(imports.of(text, "--largest-component").scenario()).followers())
        .isEqualTo(largest);
  }
}
