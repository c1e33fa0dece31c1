package corral.files.network.table;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.Relations;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import org.jspecify.annotations.Nullable;

/**
 * Reads adjacency lists and SIF: a row holds a node, in SIF a relation, and the nodes it sends to.
 */
final class ListReader {
  private ListReader() {}

  static void read(Table table, boolean sif, @Nullable String relation, GraphBuilder graph) {
    Relations relations = new Relations(sif ? relation : null);
    table.forEach(
        row -> {
          if (sif && row.width() == 2) {
            throw new BadInputException(
                "the relation " + Ids.quote(row.cell(1)) + " leads to no node; add one");
          }
          if (row.cell(1).startsWith("{")) {
            throw new BadInputException(
                "multiline adjacency lists are not read; write an edge list");
          }
          int sender = graph.nodes().number(row.cell(0));
          for (String name : row.from(sif ? 2 : 1)) {
            int receiver = graph.nodes().number(name);
            if (relations.takes(sif ? row.cell(1) : "")) {
              graph.edge(sender, receiver, false, GraphBuilder.Values.NONE);
            }
          }
        });
    relations.finish(graph.log());
    graph.noteNoWay("one way", "--undirected makes them go both ways");
  }
}
