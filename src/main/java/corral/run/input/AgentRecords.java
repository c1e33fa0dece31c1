package corral.run.input;

import corral.run.input.Input.Node;
import corral.scenario.BadInputException;
import corral.scenario.Edge;
import corral.scenario.Ids;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins agent records into a scenario. */
public final class AgentRecords {
  private AgentRecords() {}

  /** The scenario of a header's id and settings, and its nodes. */
  public static Scenario join(Scenario header, List<Node> nodes) {
    List<Edge> edges = new ArrayList<>();
    for (Node node : nodes) {
      if (node.leave() || node.fail()) {
        throw new BadInputException(
            "agent "
                + Ids.quote(node.agent().id())
                + " has leave or fail set, which is only for a running live scenario; a scripted one has leaves or fails");
      }
      for (int at = 0; at < node.sendsTo().size(); at++) {
        edges.add(
            new Edge(
                node.agent().id(),
                node.sendsTo().get(at),
                given(node.weights(), at),
                given(node.losses(), at),
                node.up().get(at)));
      }
      node.hears().forEach(sender -> edges.add(new Edge(sender, node.agent().id())));
    }
    return new Scenario(
        header.id(), nodes.stream().map(Node::agent).toList(), edges, header.settings());
  }

  private static @Nullable Double given(double[] values, int at) {
    return values.length == 0 || Double.isNaN(values[at]) ? null : values[at];
  }
}
