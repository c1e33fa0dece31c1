package corral.flink;

import static org.assertj.core.api.Assertions.assertThat;

import corral.run.mail.Address;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.util.MathUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateKeyTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 77, 127})
  void aShardsAgentsHaveKeysOfTheirOwnInOneKeyGroupAndInNeighbouringBuckets(int place) {
    Address shard = new Address("scenario", 42, 1, place);
    List<StateKey> keys =
        IntStream.range(0, 5_000)
            .mapToObj(position -> StateKey.agent(shard, 3 * position, position))
            .toList();
    assertThat(keys)
        .doesNotHaveDuplicates()
        .allMatch(key -> KeyGroupRangeAssignment.assignToKeyGroup(key, Address.PLACES) == place);
    int[] buckets =
        keys.stream()
            .mapToInt(key -> MathUtils.bitMix(key.hashCode() ^ VoidNamespace.INSTANCE.hashCode()))
            .toArray();
    assertThat(
            IntStream.range(1, buckets.length).map(at -> (buckets[at] - buckets[at - 1]) & 0xFFFFF))
        .containsOnly(1);
  }
}
