package corral.weights;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.scenario.Digraph;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The matrix A1, which by construction has weight only on edges and on the diagonal.
 *
 * @param graph the edges among followers
 * @param self each follower's self-weight
 * @param edges the weight on each edge of {@code graph}
 */
public record WeightMatrix(
    @JsonProperty("graph") Digraph graph,
    @JsonProperty("self") double[] self,
    @JsonProperty("edges") double[] edges) {
  /** Weights in which each sender keeps what its edges leave of 1, so that columns sum to 1. */
  public static WeightMatrix keepingRemainder(Digraph graph, double[] edges) {
    double[] self = new double[graph.size()];
    Arrays.fill(self, 1);
    for (int edge = 0; edge < edges.length; edge++) {
      self[graph.from()[edge]] -= edges[edge];
    }
    return new WeightMatrix(graph, self, edges);
  }

  /** Whether any weight is below 0. */
  public boolean signed() {
    return DoubleStream.concat(Arrays.stream(self), Arrays.stream(edges))
        .anyMatch(weight -> weight < 0);
  }

  /** The same weights on the subgraph of the edges whose weight is not 0. */
  public WeightMatrix withoutZeros() {
    Digraph used = graph.keeping(edge -> edges[edge] != 0);
    return used.edgeCount() == edges.length
        ? this
        : new WeightMatrix(
            used, self, Arrays.stream(edges).filter(weight -> weight != 0).toArray());
  }

  /** A1 in full: row i, column j is the weight from follower j to follower i. */
  public DMatrixRMaj dense() {
    DMatrixRMaj dense = new DMatrixRMaj(graph.size(), graph.size());
    for (int node = 0; node < graph.size(); node++) {
      dense.set(node, node, self[node]);
      for (int edge = graph.start()[node]; edge < graph.start()[node + 1]; edge++) {
        dense.set(node, graph.from()[edge], edges[edge]);
      }
    }
    return dense;
  }
}
