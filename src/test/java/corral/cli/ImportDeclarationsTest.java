package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What files say of themselves, the variants that their formats allow, and formats not read. */
class ImportDeclarationsTest {
  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          konect-bip.tsv                                                 |                     | A1-B1 A1-B2 A2-B2 A2-B3 A3-B3 A3-B1 | 6 nodes and 6 undirected edges
          pajek-relations.net                                            |                     | a>b b>c c>d d>a                     | merged the relations 'radio', 'wire'
          ring.cyjs                                                      |                     | a>b b>c c>a                         | 3 nodes and 3 directed edges
          ring.sif                                                       |                     | a>b b>c c>d d>a                     | 4 nodes and 4 directed edges
          julia-ring.lg                                                  |                     | 1-2 2-3 3-4 4-5 5-1                 | 5 nodes and 5 undirected edges
          % bip posweighted / 1 1 5 / 1 2 5 / 2 1 5                      |                     | A1-B1 A1-B2 A2-B1                   | bipartite
          % sym / % 2 4 4 / 1 2 / 2 3                                    | --largest-component | 1-2 2-3                             | added 1 node that the file declares
          % asym unweighted / % 3 2 2 / 1 2 / 2 1                        |                     | 1-2                                 | as if it were cut short
          `# Nodes: 3 Edges: 2 / 10 20 / 20 10`                          |                     | 10-20                               | declares 3 nodes and 2 edges
          3,3,d,graph,2,Int64,simpleweightedgraph / 1,2,0.5 / 2,3,1.0 / 3,1,2.0 |                     | 1>2 2>3 3>1                         | Graphs.jl
          3,1,u,g / 1,2                                                  | --largest-component | 1-2                                 | added 1 node
          lone / a activates b c / b activates a / c inhibits a          | --format=sif --largest-component | a-b a-c                             | 4 nodes
          1 pp 2 / 2 pd 1 / 1 pd 2                                       | --relation=pd       | 1-2                                 | 1 edge of other relations
          a\tbinds to\tc / c\tbinds to\ta | --format=sif | a-c                                 | 2 nodes and 2 directed edges
          *Vertices 3 / *Edges :1 "kin" / 1 2 / 2 3 / *Arcs:2 "debt" / 1 3 | --relation=kin      | 1-2 2-3                             | 1 edge of other relations
          *Vertices 2 / *Arcslist / 1:1 2 / 2 : 2 1                      |                     | 1-2                                 | merged the relations '1', '2'
          *Vertices 5 2 / *Matrix / 1 1 0 / 0 1 1                        |                     | 1-3 1-4 2-4 2-5                     | 4 undirected edges
          *Vertices 2 / *Edges / 1 2 1 [3-7]                             |                     | 1-2                                 | no use of the times
          [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}, {"data": {"id": "b"}}] |                     | a-b                                 | does not say
          {"elements": {"nodes": [{"data": {"id": "71", "name": "a"}}, {"data": {"id": "72", "name": "b"}}], "edges": [{"data": {"id": "9", "source": "71", "target": "72"}}]}} |                     | a-b                                 | labels
          {"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}, {"source": "c", "target": "a", "directed": false}]}} |                     | a>b b>c c-a                         | 4 directed
          {"options": {"type": "undirected"}, "nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b"}]} |                     | a-b                                 | 1 undirected
          {"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"from": "a", "to": "b"}]} |                     | a-b                                 | 1 undirected
          {"directed": true, "nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]} |                     | a-b                                 | 2 directed
          {"nodes": ["a", "b", "c"], "links": [{"source": {"id": "a"}, "target": {"id": "b"}}], "edges": [{"source": "b", "target": "c"}]} |                     | a-b b-c                             | under both
          graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 directed 0 ] ] |                     | 1-2                                 | 1 undirected
          """)
  void aFileIsBelieved(String file, String options, String edges, String note) {
    Imports.Printed printed =
        file.matches("[\\w-]+\\.\\w+")
            ? imports.ofFile("src/test/resources/from-tools/" + file, options)
            : imports.of(file, options);
    assertThat(printed.edges()).isEqualTo(Imports.edges(edges));
    assertThat(printed.notes()).contains(note);
  }

  @Test
  void cytoscapesPositionsAreStartingStates() {
    Imports.Printed printed = imports.ofFile("src/test/resources/from-tools/ring.cyjs");
    assertThat(Stream.of("a", "b", "c").map(printed::state))
        .containsExactly(new double[] {0, 0}, new double[] {4, 0}, new double[] {4, 3});
  }

  @Test
  void aSizeLineAboveALongListIsToldByAllItsRows() {
    String ring =
        IntStream.range(0, 300)
            .mapToObj(node -> " / " + node + " " + (node + 1) % 300)
            .collect(Collectors.joining());
    assertThatThrownBy(() -> imports.of("300 301 / 5 9" + ring)).hasMessageContaining("--header");
    assertThat(imports.of("300 301 / 5 9" + ring, "--header").edges()).hasSize(301);
    assertThat(imports.of("299 400" + ring, "--undirected").edges()).contains("299>400");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <?xml version="1.0"?> / <gexf version="1.3"/>            | GEXF
          <graph xmlns="http://www.cs.rpi.edu/XGMML"/>             | XGMML
          <!DOCTYPE html> / <html lang="en">                       | a web page
          c a ring / p edge 2 1 / e 1 2                            | DIMACS
          dl n=2 format=edgelist1 / data: / 1 2                    | UCINET's DL
          LEDA.GRAPH / string / int / 2                            | LEDA
          nodedef>name VARCHAR / a / b / edgedef>node1,node2 / a,b | GDF
          *node data / ID / a / *tie data / from to / a b          | NetDraw's VNA
          1 a / 2 b / # / 1 2 / 2 1                                | the Trivial Graph Format
          (tlp "2.3" / (nodes 0..1))                               | Tulip's TLP
          graph TD / a --> b                                       | Mermaid
          [{"numberVerification": []}]                             | Cytoscape's CX
          {"type": "FeatureCollection", "features": []}            | GeoJSON
          $node_(0) set X_ 1.0                                     | an ns-2 movement file
          `#ROSBAG V2.0`                                           | a ROS bag
          """)
  void aFormatThatIsNotReadIsNamed(String text, String name) {
    String message = "this is " + name + ", which is not read";
    assertThatThrownBy(() -> imports.of(text)).hasMessageContaining(message);
    assertThatThrownBy(() -> imports.of("a b / b a", "--leader-tracks=" + imports.save(text)))
        .hasMessageContaining(message);
  }
}
