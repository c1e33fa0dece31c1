package corral.report;

import static java.util.Objects.requireNonNull;

import corral.avro.WeightEntry;
import corral.avro.Weights;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A1 on a grid of bounded size.
 *
 * <p>Past {@link #MOST_GROUPS} followers, consecutive ones form groups, and a cell is the share of
 * one group's mass that goes to another. Columns then still sum to 1.
 *
 * @param labels each group's first id
 * @param groupSize the followers in each group but the last, which may have fewer
 * @param cells by receiver, then sender; null where there is no edge
 * @param smallest the smallest entry of A1 itself
 * @param largest its largest
 * @param negative how many of its entries are below 0
 * @param zeros how many are exactly 0
 * @param tiniest the least size of an entry that is not 0
 * @param logarithmic whether a linear scale would hide a quarter or more of the entries above 0
 */
record HeatMap(
    List<String> labels,
    int groupSize,
    @Nullable Double[][] cells,
    double smallest,
    double largest,
    int negative,
    int zeros,
    double tiniest,
    boolean logarithmic) {
  private static final int MOST_GROUPS = 100;

  /** On a linear scale, weights below this all have one colour. */
  private static final double TINY = 1e-4;

  /** Null for a run that has no weights. */
  static @Nullable HeatMap of(Network network, @Nullable Weights weights) {
    if (weights == null || weights.getEntries() == null || weights.getEntries().isEmpty()) {
      return null;
    }
    int groupSize = (network.followers() + MOST_GROUPS - 1) / MOST_GROUPS;
    List<String> labels = new ArrayList<>();
    Map<String, Integer> groups = new HashMap<>();
    for (int follower = 0; follower < network.followers(); follower++) {
      groups.put(network.ids().get(follower), follower / groupSize);
      if (follower % groupSize == 0) {
        labels.add(Sample.label(network.ids().get(follower)));
      }
    }
    @Nullable Double[][] cells = new Double[labels.size()][labels.size()];
    double smallest = Double.POSITIVE_INFINITY;
    double largest = Double.NEGATIVE_INFINITY;
    double tiniest = Double.POSITIVE_INFINITY;
    int negative = 0;
    int zeros = 0;
    int tiny = 0;
    for (WeightEntry entry : weights.getEntries()) {
      int row = requireNonNull(groups.get(entry.getTo()));
      int column = requireNonNull(groups.get(entry.getFrom()));
      int senders = Math.min(groupSize, network.followers() - column * groupSize);
      double weight = entry.getWeight();
      cells[row][column] = Objects.requireNonNullElse(cells[row][column], 0.0) + weight / senders;
      smallest = Math.min(smallest, weight);
      largest = Math.max(largest, weight);
      negative += weight < 0 ? 1 : 0;
      zeros += weight == 0 ? 1 : 0;
      tiny += weight > 0 && weight < TINY ? 1 : 0;
      tiniest = weight == 0 ? tiniest : Math.min(tiniest, Math.abs(weight));
    }
    boolean logarithmic = negative == 0 && 4L * tiny >= weights.getEntries().size() - zeros;
    return new HeatMap(
        labels, groupSize, cells, smallest, largest, negative, zeros, tiniest, logarithmic);
  }
}
