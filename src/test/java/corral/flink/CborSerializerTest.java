package corral.flink;

import static org.assertj.core.api.Assertions.assertThat;

import corral.flink.internal.CompactMember;
import corral.run.input.Input;
import corral.run.input.Origin;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Schedule;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CborSerializerTest {
  private static final double[] NONE = {};
  private static final List<String> ONE = List.of("F2");

  /** Two that take the compact form, and one with each field that it has no room for. */
  static Stream<Input.Node> nodes() {
    Agent plain = new Agent("F1", 1.5, -0.0);
    double[] half = {0.5};
    return Stream.concat(
        Stream.of(
                plain,
                new Agent("Zürich 🚁", NONE, "leader", List.of()),
                new Agent("L1", half, null, List.of(new Move(3, half, true))),
                new Agent("F1", half, null, List.of(), Map.of("liar", true), null),
                plain.withBody(new AgentBody(half, 1.0, null, true)),
                plain.with(new Lifetime(2, 9, true)))
            .map(agent -> new Input.Node(agent, List.of("F2", "é"), NONE, NONE, false)),
        Stream.of(
            new Input.Node(plain, ONE, NONE, NONE, false, Map.of(), List.of(), false, 2.5, null),
            new Input.Node(plain, ONE, half, NONE, false),
            new Input.Node(plain, ONE, NONE, half, false),
            new Input.Node(plain, ONE, NONE, NONE, true),
            new Input.Node(
                plain, ONE, NONE, NONE, false, Map.of(0, Schedule.ALWAYS), List.of(), false),
            new Input.Node(plain, ONE, NONE, NONE, false, Map.of(), ONE, false),
            new Input.Node(plain, ONE, NONE, NONE, false, Map.of(), List.of(), true)));
  }

  @ParameterizedTest
  @MethodSource("nodes")
  void anAgentsRecordComesThroughWhole(Input.Node node) throws IOException {
    Input sent =
        new Input.Member(
            new Origin("agents", 3, 1L << 40, 17, new byte[] {1, -2}, true), "fleet", "run", node);
    CborSerializer<Input> serializer = new CborSerializer<>(Input.class);
    DataOutputSerializer out = new DataOutputSerializer(16);
    serializer.serialize(sent, out);
    assertThat(serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
        .usingRecursiveComparison()
        .isEqualTo(sent);
  }

  @Test
  void theCompactFormInAnUnalignedCheckpointStillReads() throws IOException {
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "ff0261000000030000000000000005000000000000001100000001070002"
                    + "730272034631000000013ff80000000000000000000001034632");
    assertThat(CompactMember.decode(stored))
        .usingRecursiveComparison()
        .isEqualTo(
            new Input.Member(
                new Origin("a", 3, 5, 17, new byte[] {7}, false),
                "s",
                "r",
                new Input.Node(new Agent("F1", 1.5), ONE, NONE, NONE, false)));
  }
}
