package corral.kafka;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Writes records as topics hold them. For one thread. */
public final class RecordEncoder {
  private final Map<String, Integer> ids;
  private final Format format;
  private final @Nullable SchemaRegistry registry;
  private final Map<Class<?>, byte[]> headers = new HashMap<>();
  private final SpecificDatumWriter<SpecificRecord> writer;
  private @Nullable BinaryEncoder encoder;

  public RecordEncoder(Connection connection, Format format) {
    this(connection, format, Map.of());
  }

  /** The registry is not asked for the {@code ids} that {@link SchemaRegistry#prepare} found. */
  public RecordEncoder(Connection connection, Format format, Map<String, Integer> ids) {
    this.ids = ids;
    this.format = format;
    registry = SchemaRegistry.of(connection);
    // The generated encoders do not walk the schema for each record.
    SpecificData model = new SpecificData();
    model.setCustomCoders(true);
    writer = new SpecificDatumWriter<>(Topic.RESULTS.schema(), model);
  }

  /** What a single-object record of a schema begins with: C3 01, and the schema's fingerprint. */
  static byte[] singleObjectHeader(Schema schema) {
    return ByteBuffer.allocate(10)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0xC3)
        .put((byte) 1)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  /** The bytes of a record. The feedback topic is Corral's own, and always single-object Avro. */
  public byte[] encode(SpecificRecord record) {
    Topic topic = Topic.of(record);
    if (format == Format.JSON && topic != Topic.FEEDBACK) {
      return PlainJson.bytes(record);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    bytes.writeBytes(
        headers.computeIfAbsent(record.getClass(), type -> header(topic, record.getSchema())));
    encoder = EncoderFactory.get().binaryEncoder(bytes, encoder);
    writer.setSchema(record.getSchema());
    try {
      writer.write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private byte[] header(Topic topic, Schema schema) {
    if (registry == null || topic == Topic.FEEDBACK) {
      return singleObjectHeader(schema);
    }
    Integer known = ids.get(schema.getFullName());
    return ByteBuffer.allocate(5)
        .put((byte) 0)
        .putInt(known != null ? known : registry.register(topic, schema))
        .array();
  }
}
