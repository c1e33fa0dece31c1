package corral.run.output;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.LeaderDetails;
import corral.scenario.AgentBody;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every leader that is present in a round. Nothing may change the arrays afterwards.
 *
 * @param states one after another
 * @param counts whether each is part of the target
 * @param ranges null unless links follow positions; NaN for a leader that has none
 */
public record Leaders(
    @JsonProperty("ids") List<String> ids,
    @JsonProperty("states") double[] states,
    @JsonProperty("counts") boolean[] counts,
    @JsonProperty("ranges") double @Nullable [] ranges) {

  /** The leaders before the first round, for a run that reaches none. */
  public static Leaders atStart(Network network) {
    Predicate<Integer> there = agent -> network.script().lifetime(agent).covers(0);
    BitSet feeding = new BitSet();
    IntStream.range(0, network.followers())
        .filter(there::test)
        .flatMap(follower -> Arrays.stream(network.graph().senders(follower)))
        .filter(sender -> sender >= network.followers() && there.test(sender))
        .forEach(feeding::set);
    boolean all = feeding.isEmpty() || network.script().lifetimes().isEmpty();
    int[] present =
        IntStream.range(network.followers(), network.size())
            .filter(leader -> all || there.test(leader))
            .toArray();
    boolean[] counts = new boolean[present.length];
    for (int at = 0; at < counts.length; at++) {
      counts[at] = all || network.byPosition() || feeding.get(present[at]);
    }
    return new Leaders(
        Arrays.stream(present).mapToObj(network.ids()::get).toList(),
        Arrays.stream(present).mapToObj(network::state).flatMapToDouble(Arrays::stream).toArray(),
        counts,
        null);
  }

  /** A leader's entry in {@link #ranges}. */
  public static double range(AgentBody body, LinkSettings links) {
    return requireNonNullElse(body.range(), requireNonNullElse(links.range(), Double.NaN));
  }

  /** The mean of those that count, of which there must be one. */
  public double[] mean() {
    double[] sum = new double[states.length / ids.size()];
    int[] counted = IntStream.range(0, counts.length).filter(leader -> counts[leader]).toArray();
    for (int leader : counted) {
      Arrays.setAll(sum, axis -> sum[axis] + states[leader * sum.length + axis]);
    }
    Arrays.setAll(sum, axis -> sum[axis] / counted.length);
    return sum;
  }

  /** The same leaders, with some of them in other states. */
  public Leaders with(Map<String, double[]> others) {
    double[] all = states.clone();
    for (int leader = 0; leader < ids.size(); leader++) {
      double[] state = others.get(ids.get(leader));
      if (state != null) {
        System.arraycopy(state, 0, all, leader * state.length, state.length);
      }
    }
    return new Leaders(ids, all, counts, ranges);
  }

  /** All of them, as a record lists them. */
  public List<LeaderDetails> toRecords() {
    return IntStream.range(0, ids.size()).mapToObj(this::toRecord).toList();
  }

  /**
   * Whether a leader is in a sample of about {@code most} among {@code count}, or of half as many.
   * That depends on its id, so a sample keeps its members as others come and go.
   */
  public static boolean inSample(String id, int count, int most) {
    int halvings = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, count - 1) / most);
    return Integer.numberOfLeadingZeros(id.hashCode() * 0x9E3779B9) >= halvings;
  }

  boolean sameAs(@Nullable Leaders other) {
    return other != null
        && Arrays.equals(states, other.states)
        && Arrays.equals(counts, other.counts)
        && Arrays.equals(ranges, other.ranges)
        && ids.equals(other.ids);
  }

  LeaderDetails toRecord(int leader) {
    int dimension = states.length / ids.size();
    return new LeaderDetails(
        ids.get(leader),
        Parts.boxed(states, leader * dimension, dimension),
        counts[leader],
        ranges == null || Double.isNaN(ranges[leader]) ? null : Double.valueOf(ranges[leader]));
  }
}
