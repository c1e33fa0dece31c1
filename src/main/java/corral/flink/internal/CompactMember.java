package corral.flink.internal;

import corral.run.input.Input;
import corral.run.input.Origin;
import corral.scenario.Agent;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.types.StringValue;

/**
 * A plain agent's record on its way from the source to the operator. A large scenario has millions,
 * and this form spares them CBOR's field names. An unaligned checkpoint can hold it, so it may not
 * change.
 */
public final class CompactMember {
  /** No CBOR value begins with this byte. */
  private static final byte MARK = (byte) 0xFF;

  private static final double[] NONE = {};

  private CompactMember() {}

  /** Whether the record has no more than an id, a state, a role and receivers. */
  public static boolean fits(Input.Member member) {
    Input.Node node = member.node();
    Agent agent = node.agent();
    return agent.moves().isEmpty()
        && agent.parameters().isEmpty()
        && agent.lifetime() == null
        && agent.body() == null
        && node.weights().length == 0
        && node.losses().length == 0
        && node.up().isEmpty()
        && node.hears().isEmpty()
        && node.time() == null
        && node.instruction() == null
        && !node.leave()
        && !node.fail();
  }

  public static boolean marks(byte[] bytes) {
    return bytes[0] == MARK;
  }

  public static byte[] encode(Input.Member member) throws IOException {
    Origin origin = member.origin();
    Agent agent = member.node().agent();
    DataOutputSerializer out = new DataOutputSerializer(2 * origin.value().length + 128);
    out.writeByte(MARK);
    StringValue.writeString(origin.topic(), out);
    out.writeInt(origin.partition());
    out.writeLong(origin.offset());
    out.writeLong(origin.timestampMillis());
    out.writeInt(origin.value().length);
    out.write(origin.value());
    out.writeBoolean(origin.truncated());
    StringValue.writeString(member.id(), out);
    StringValue.writeString(member.token(), out);
    StringValue.writeString(agent.id(), out);
    out.writeInt(agent.state().length);
    for (double coordinate : agent.state()) {
      out.writeDouble(coordinate);
    }
    StringValue.writeString(agent.role(), out);
    out.writeInt(member.node().sendsTo().size());
    for (String receiver : member.node().sendsTo()) {
      StringValue.writeString(receiver, out);
    }
    return out.getCopyOfBuffer();
  }

  public static Input.Member decode(byte[] bytes) throws IOException {
    DataInputDeserializer in = new DataInputDeserializer(bytes, 1, bytes.length - 1);
    String topic = StringValue.readString(in);
    int partition = in.readInt();
    long offset = in.readLong();
    long millis = in.readLong();
    byte[] value = new byte[in.readInt()];
    in.readFully(value);
    Origin origin = new Origin(topic, partition, offset, millis, value, in.readBoolean());
    String scenario = StringValue.readString(in);
    String token = StringValue.readString(in);
    String id = StringValue.readString(in);
    double[] state = new double[in.readInt()];
    for (int axis = 0; axis < state.length; axis++) {
      state[axis] = in.readDouble();
    }
    Agent agent = new Agent(id, state, StringValue.readString(in), List.of());
    String[] sendsTo = new String[in.readInt()];
    for (int at = 0; at < sendsTo.length; at++) {
      sendsTo[at] = StringValue.readString(in);
    }
    return new Input.Member(
        origin, scenario, token, new Input.Node(agent, List.of(sendsTo), NONE, NONE, false));
  }
}
