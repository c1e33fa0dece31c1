package corral.run.actor;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;

/**
 * CBOR as Corral stores it. Primitive arrays are little-endian byte strings, which keeps every bit
 * and copies at memory speed.
 */
public final class Cbor {

  private Cbor() {}

  /** A new mapper, which knows no subtypes yet. */
  public static ObjectMapper mapper() {
    SimpleModule module = new SimpleModule();
    packed(
        module,
        double[].class,
        values -> {
          byte[] bytes = new byte[values.length * Double.BYTES];
          buffer(bytes).asDoubleBuffer().put(values);
          return bytes;
        },
        bytes -> {
          double[] values = new double[bytes.length / Double.BYTES];
          buffer(bytes).asDoubleBuffer().get(values);
          return values;
        });
    packed(
        module,
        int[].class,
        values -> {
          byte[] bytes = new byte[values.length * Integer.BYTES];
          buffer(bytes).asIntBuffer().put(values);
          return bytes;
        },
        bytes -> {
          int[] values = new int[bytes.length / Integer.BYTES];
          buffer(bytes).asIntBuffer().get(values);
          return values;
        });
    packed(
        module,
        boolean[].class,
        values -> {
          byte[] bytes = new byte[values.length];
          for (int at = 0; at < bytes.length; at++) {
            bytes[at] = (byte) (values[at] ? 1 : 0);
          }
          return bytes;
        },
        bytes -> {
          boolean[] values = new boolean[bytes.length];
          for (int at = 0; at < bytes.length; at++) {
            values[at] = bytes[at] != 0;
          }
          return values;
        });
    StreamReadConstraints unbounded =
        StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build();
    return new ObjectMapper(
            CBORFactory.builder()
                .enable(CBORGenerator.Feature.LENIENT_UTF_ENCODING)
                .streamReadConstraints(unbounded)
                .build())
        .registerModule(module);
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static <T> void packed(
      SimpleModule module, Class<T> type, Function<T, byte[]> pack, Function<byte[], T> unpack) {
    module.addSerializer(
        type,
        new JsonSerializer<T>() {
          @Override
          public void serialize(T value, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            out.writeBinary(pack.apply(value));
          }
        });
    module.addDeserializer(
        type,
        new JsonDeserializer<T>() {
          @Override
          public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            return unpack.apply(in.getBinaryValue());
          }
        });
  }
}
