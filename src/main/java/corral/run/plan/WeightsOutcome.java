package corral.run.plan;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.WeightEntry;
import corral.avro.Weights;
import corral.linalg.Spectra;
import corral.rounds.Traffic;
import corral.scenario.Ids;
import corral.weights.WeightMatrix;
import corral.weights.WeightMethod;
import corral.weights.Weighting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The outcome of the weights phase, with its figures and its cost. */
public record WeightsOutcome(
    @JsonProperty("weighting") Weighting weighting,
    @JsonProperty("norm") @Nullable Double norm,
    @JsonProperty("spectralRadius") @Nullable Double spectralRadius,
    @JsonProperty("traffic") Traffic traffic,
    @JsonProperty("seconds") double seconds) {
  /** The figures take O(N³) time, which past this size would be most of a run. */
  private static final int MAX_FOLLOWERS_FOR_FIGURES = 500;

  /** These weights with their norm and spectral radius, if the network is small enough. */
  public WeightsOutcome measured(WeightMethod method) {
    WeightMatrix matrix = weighting.matrix();
    if (norm != null || matrix == null || matrix.self().length > MAX_FOLLOWERS_FOR_FIGURES) {
      return this;
    }
    DMatrixRMaj difference = Spectra.minusAverage(matrix.dense());
    return new WeightsOutcome(
        weighting,
        Spectra.norm(difference),
        method.drains() ? null : Spectra.spectralRadius(difference),
        traffic,
        seconds);
  }

  public int entryCount() {
    WeightMatrix matrix = weighting.matrix();
    return matrix == null ? 0 : matrix.self().length + matrix.edges().length;
  }

  /** The figures, with the given entries. */
  public Weights toRecord(ValidatedScenario scenario, @Nullable List<WeightEntry> entries) {
    return new Weights(
        scenario.settings().weights().method(),
        weighting.status().label(),
        weighting.iterations(),
        norm,
        spectralRadius,
        weighting.lowerBound(),
        weighting.rawNorm(),
        weighting.rawSpectralRadius(),
        traffic.messages(),
        traffic.bytes(),
        entries);
  }

  /** A range of the entries: the self-weights, and then the edges by receiver. */
  public List<WeightEntry> entries(List<String> ids, int from, int to) {
    List<WeightEntry> entries = new ArrayList<>(to - from);
    WeightMatrix matrix = weighting.matrix();
    if (matrix == null) {
      return entries;
    }
    int followers = matrix.self().length;
    for (int node = from; node < Math.min(to, followers); node++) {
      entries.add(new WeightEntry(ids.get(node), ids.get(node), matrix.self()[node]));
    }
    int[] start = matrix.graph().start();
    int first = Math.max(0, from - followers);
    int near = Arrays.binarySearch(start, first);
    int receiver = near >= 0 ? near : -near - 2;
    int[] sender = matrix.graph().from();
    List<String> senders =
        Ids.fetch(Math.max(0, to - followers - first), at -> ids.get(sender[first + at]));
    for (int edge = first; edge < to - followers; edge++) {
      while (start[receiver + 1] <= edge) {
        receiver++;
      }
      entries.add(
          new WeightEntry(senders.get(edge - first), ids.get(receiver), matrix.edges()[edge]));
    }
    return entries;
  }
}
