package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.scenario.BadInputException;
import corral.scenario.Edge;
import corral.scenario.Scenario;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportFormatsTest {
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
          1 2 / 2 3 / 3 1 / 1 1 / 1 2                                        |               | 1>2 2>3 3>1
          1 2 / 2 3                                                          | --undirected  | 1>2 2>1 2>3 3>2
          `# Undirected graph: x / 1 2`                                      |               | 1>2 2>1
          % sym unweighted / 1 2 1 1700000000                                |               | 1>2 2>1
          1.000000000000000000e+00 2.0 / 2 1                                 |               | 1>2 2>1
          a b 0,5 / b a 1,5                                                  |               | a>b b>a
          a,b,{'x': 1, 'y': 2, 'z': 0} / b,a,{}                              |               | a>b b>a
          a,b,1 / b,a,1 / b,c,1 / c,b,1                                      |               | a>b b>a b>c c>b
          My network / 1 2 / 2 1                                             |               | 1>2 2>1
          ,u,v / 0,7,8 / 1,8,7                                               |               | 7>8 8>7
          Target,Source,Type / a,b,Undirected / a,c,Directed / c,b,Directed  |               | a>b b>a b>c c>a
          ego,alter,advice,note / 1,2,1,x / 2,1,1,y / 2,3,1, / 3,1,1, / 1,3,0, |             | 1>2 2>1 2>3 3>1
          from,to,time / 1,2,0 / 2,1,5                                       |               | 1>2 2>1
          1 2 0 / 2 1 5                                                      | --keep-zeros  | 1>2 2>1
          from,to,a,b / 1,2,0,1 / 2,3,1,1 / 3,1,1,1 / 2,1,1,0                | --tie-column=b | 1>2 2>3 3>1
          when,who,whom / 9,a,b / 9,b,a                 | --from-column=who --to-column=whom | a>b b>a
          from,to / "#a","b,c" / "b,c","#a"                                  |               | #a>b,c b,c>#a
          0 1 0 / 0 0 1 / 1 0 0                                              |               | 1>2 2>3 3>1
          0 1 0 / 0 0 1 / 1 0 0                                              | --transpose   | 1>3 2>1 3>2
          0 5 0 / 0 0 5 / 5 0 0                                              | --format=matrix | 1>2 2>3 3>1
          "a" "b" "c" / "a" 0 1 0 / "b" 0 0 1 / "c" 1 0 0                    |               | a>b b>c c>a
          name,a,b,c / c,2,, / a,,2, / b,,,2                                 |               | a>b b>c c>a
          ,A,B,C / a,0,1,0 / b,0,0,1 / c,1,0,0                               |               | a>b b>c c>a
          c,b,a, / 0,1,0,a / 1,0,0,b / 0,0,1,c                               |               | a>b b>c c>a
          ,a,b,c,note / a,0,1,0,ok / b,0,0,1,ok / c,1,0,0,ok                 |               | a>b b>c c>a
          7 007 / 007 7.0                                                    |               | 007>7 7>007
          a,b,c / 0,1,0 / 0,0,1 / 1,0,0                                      |               | a>b b>c c>a
          ,0,1,2 / 0,0,1,0 / 1,0,0,1 / 2,1,0,0                               |               | 0>1 1>2 2>0
          0,1,2,3 / 0,1,0,0 / 0,0,1,0 / 0,0,0,1 / 1,0,0,0                    |               | 0>1 1>2 2>3 3>0
          a 0.1 0 / b 0.4 0 / c 0.7 0                                        | --radius=0.3  | a>b b>a b>c c>b
          0.5 0 / 1.5 0                                                      | --radius=1    | 1>2 2>1
          %%MatrixMarket matrix coordinate pattern symmetric / 3 3 2 / 2 1 / 3 2 |           | 1>2 2>1 2>3 3>2
          %%MatrixMarket matrix coordinate real general / 3 3 4 / 1 2 1 / 2 3 -1 / 3 1 2 / 1 3 0 | | 1>2 2>3 3>1
          %%MatrixMarket matrix array real general / 3 3 / 0 / 0 / 1 / 1 / 0 / 0 / 0 / 1 / 0 | | 1>2 2>3 3>1
          %%MatrixMarket matrix array real skew-symmetric / 3 3 / 1 / 0 / 1  |               | 1>2 2>1 2>3 3>2
          *Vertices 3 / *Matrix / 0 1 0 / 0 0 1 / 1 0 0 / *Partition p / *Vertices 3 |       | 1>2 2>3 3>1
          graph { a -- { b c } }                                             |               | a>b a>c b>a c>a
          digraph { 1 -> 2 -> 3 -> 1; 1 [label=x] }                          |               | 1>2 2>3 3>1
          graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ] | --ignore-labels | 1>2 2>1
          {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]} | | a>b b>a
          {"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": 0, "target": "b"}]}   | | a>b b>a
          <graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b" directed="false"/></graph></graphml> | | a>b b>a
          """)
  void aNetworkIsReadAsItsAuthorMeantIt(String text, String options, String edges) {
    assertThat(imports.of(text, options).edges()).containsExactly(edges.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                         |                    | it is empty
          1 2 / 2 1 / 3                              |                    | line 3: column 2 names no node
          1 2 / 2 1 / 2 NA                           |                    | line 3: column 2 names no node
          from,to / a,b / b,a,0                      |                    | line 3: it has 3 cells
          from,to / a,b / #b,a                       |                    | line 3: '#b' could start a comment
          from,to / a,b / "b,a                       |                    | line 3: a quote is not closed
          from,to,to / a,b,c                         |                    | two columns are called 'to'
          node1 node2 / node2 node1                  |                    | could be a header or an edge
          a b c / b c / c a                          |                    | adjlist
          1 2 1 / 2 3 1 / 3 1 1                      |                    | --format matrix or --format edges
          0 1 0 0 1 / 1 0 1 0 0                      |                    | not a square matrix
          ,a,b,c / a,0,1,0 / b,0,0,1                 |                    | has 3 columns but 2 rows
          1 21.5 23 / 2 24.5 20                      |                    | --radius
          id,x,y / 1,0,0 / 2,1,1                     |                    | --radius
          id,x,y / a,1,1 / b,2,2 / Total,3,3         | --radius=9         | line 4: this row adds up
          id,x,y / a,"1,200",1 / b,2,2               | --radius=9         | line 2: the mark in '1,200'
          id,x,y / a,1,1 / a,2,2                     | --radius=9         | line 3: the node 'a' is listed twice
          from,to,pdr / a,b,95 / b,a,90              | --delivery-column=pdr | line 2: an edge's 'pdr' is 95.0
          from,to,pdr / a,b,1 / b,a,1                | --loss-column=prd  | did you mean 'pdr'?
          graph { a -- b }                           | --loss-column=loss | no edge has a value called 'loss'
          graph { a -> b }                           |                    | '--' in an undirected graph
          digraph { a -> b /  b -> a                 |                    | line 2: expected a node or '}', but the file ends
          graph [ node [ id 1 ] edge [ source 1 target 2 ] ] |            | the node '2', which is not listed
          *Vertices 2 / *Arcs / 1 3                  |                    | line 3: a vertex's number is '3'
          *Vertices 2000000000                       |                    | from 1 to 2000000
          %%MatrixMarket matrix coordinate real general / 2 2 2 / 1 2 1 | | as if cut short
          <gexf/>                                    |                    | this is GEXF
          <graphml> / <graph> / </graphml>           |                    | line 3: not valid XML
          {"agents": [], "edges": []}                |                    | already a scenario
          """)
  void whatIsAmbiguousOrBrokenIsRefusedWithItsCause(String text, String options, String message) {
    assertThatThrownBy(() -> imports.of(text, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edges.csv",
        "networkx.edgelist",
        "people.graphml",
        "people.gml",
        "people.dot",
        "people.json"
      })
  void aDeliveryRatioBecomesTheLoss(String name) {
    List<Edge> edges =
        imports.of(Imports.fixture(name), "--delivery-column=pdr").scenario().edges();
    assertThat(edges)
        .contains(
            new Edge("Zoé", "Bo", null, 0.1),
            new Edge("Bo", "Zoé", null, 0.25),
            new Edge("Bo", "Cy", null, 0.0),
            new Edge("Cy", "Di", null, 0.5));
  }

  @Test
  void repeatedRowsAverageTheirLossAndDeadLinksGo() {
    Imports.Printed printed =
        imports.of("src,dst,loss / a,b,0 / a,b,50% / b,c,0 / c,a,0 / b,a,1", "--loss-column=loss");
    assertThat(printed.edges()).containsExactly("a>b", "b>c", "c>a");
    assertThat(printed.scenario().edges()).contains(new Edge("a", "b", null, 0.25));
    assertThat(printed.notes()).contains("dropped 1 edge on which every message is lost");
  }

  @Test
  void aMatrixCanGiveTheWeights() {
    Scenario scenario =
        imports
            .of(",a,b / a,0.75,0.5 / b,0.25,0.5", "--transpose --weight-column=value")
            .scenario();
    assertThat(scenario.settings().weights().method()).isEqualTo("given");
    assertThat(scenario.edges())
        .contains(new Edge("a", "a", 0.75, null), new Edge("a", "b", 0.25, null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "graph { a [pos=\"1.5,-2!\"]; a -- b }",
        "graph [ node [ id \"a\" graphics [ x 1.5 y -2 ] ] node [ id 2 ] edge [ source \"a\" target 2 ] ]",
        "graph [ node [ id \"a\" pos 1.5 pos -2 ] node [ id 2 ] edge [ source \"a\" target 2 ] ]",
        "*Vertices 2 / 1 a 1.5 -2 0.5 / 2 b / *Edges / 1 2",
        "{\"nodes\": [{\"id\": \"a\", \"lat\": -2, \"lon\": 1.5}, {\"id\": 2}], \"links\": [{\"source\": \"a\", \"target\": 2}]}",
        "<graphml xmlns:y='y'><graph edgedefault='undirected'><node id='n0'><data key='d'><y:ShapeNode><y:Geometry x='1.5' y='-2'/>"
            + "<y:NodeLabel>a</y:NodeLabel></y:ShapeNode></data></node><node id='n1'><data key='label'>b</data></node><edge source='n0' target='n1'/></graph></graphml>"
      })
  void aPositionBecomesTheStartingState(String text) {
    assertThat(imports.of(text).state("a")).containsExactly(1.5, -2);
  }

  @Test
  void xmlEntitiesAreNeverResolved() {
    URI outside = Path.of(imports.save("outside")).toUri();
    URI dtd = Path.of(imports.save("<!ENTITY name 'outside'>")).toUri();
    String graph =
        "<graphml><graph><node id='0'><data key='label'>&name;</data></node></graph></graphml>";
    for (String doctype :
        List.of("[<!ENTITY name SYSTEM '" + outside + "'>]", "SYSTEM '" + dtd + "'")) {
      assertThatThrownBy(() -> imports.of("<!DOCTYPE graphml " + doctype + ">" + graph))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("entity")
          .hasMessageNotContaining("outside");
    }
  }

  @ParameterizedTest
  @CsvSource({"'graph ', {", "'graph [ ', 'a [ '", "<graphml>, <a>"})
  void deepNestingIsRefused(String start, String open) {
    assertThatThrownBy(() -> imports.of(start + open.repeat(50_000)))
        .hasMessageContaining("too many levels of nesting");
  }

  @Test
  void tablesLongerThanTheSampleAreReadToTheirEnd() {
    int size = 300;
    String ring =
        IntStream.range(0, size)
            .mapToObj(node -> node + " " + (node + 1) % size)
            .collect(Collectors.joining("\n"));
    String matrix =
        IntStream.range(0, size)
            .map(node -> (node + 1) % size)
            .mapToObj(to -> "0 ".repeat(to) + "1" + " 0".repeat(size - to - 1))
            .collect(Collectors.joining("\n"));
    assertThat(imports.of(ring).edges()).hasSize(size).contains("299>0");
    assertThat(imports.of(matrix).edges()).hasSize(size).contains("300>1");
  }
}
