package corral.flink;

import static java.util.Objects.requireNonNull;

import corral.avro.Feedback;
import corral.kafka.Connection;
import corral.kafka.InputDecoder;
import corral.kafka.RecordDecoder;
import corral.kafka.Topic;
import corral.run.input.Input;
import corral.scenario.BadInputException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job's Kafka sources and sinks. */
final class Connectors {
  private static final Logger LOG = LoggerFactory.getLogger(Connectors.class);

  /** The connector's default of an hour is above a default broker's maximum of 15 minutes. */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  private Connectors() {}

  static KafkaSource<Input> inputs(JobSettings settings) {
    return source(
        settings, new Inputs(settings.connection()), Map.of(), Topic.SCENARIOS, Topic.AGENTS);
  }

  static KafkaSource<Piece> feedback(JobSettings settings) {
    return source(
        settings,
        new Pieces(settings.connection()),
        Map.of("fetch.min.bytes", "1"),
        Topic.FEEDBACK);
  }

  @SuppressWarnings("deprecation") // The connector takes no other type for the fallback offset.
  private static <T> KafkaSource<T> source(
      JobSettings settings,
      KafkaRecordDeserializationSchema<T> decoder,
      Map<String, String> fixed,
      Topic... topics) {
    Connection connection = settings.connection();
    Properties properties =
        connection.client(
            Map.of(
                "group.id",
                connection.prefix() + "job",
                "isolation.level",
                "read_committed",
                "max.partition.fetch.bytes",
                String.valueOf(8 << 20),
                "receive.buffer.bytes",
                "-1"));
    properties.putAll(fixed);
    return KafkaSource.<T>builder()
        .setProperties(properties)
        .setClientIdPrefix(connection.name(topics[0]))
        .setTopics(Arrays.stream(topics).map(connection::name).toList())
        .setStartingOffsets(
            settings.fromBeginning()
                ? OffsetsInitializer.earliest()
                : OffsetsInitializer.committedOffsets(OffsetResetStrategy.EARLIEST))
        .setDeserializer(decoder)
        .build();
  }

  static KafkaSink<Outgoing> outputSink(JobSettings settings) {
    Properties properties =
        settings
            .connection()
            .client(
                Map.of(
                    "batch.size",
                    "524288",
                    "linger.ms",
                    "3",
                    "send.buffer.bytes",
                    "-1",
                    "transaction.timeout.ms",
                    String.valueOf(TRANSACTION_TIMEOUT.toMillis())));
    return sink(
        properties,
        settings.exactlyOnce() ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE,
        settings.connection().prefix() + "outputs");
  }

  /** Never transactional: a round would then take a checkpoint interval. */
  static KafkaSink<Outgoing> feedbackSink(JobSettings settings) {
    Properties properties = settings.connection().client(Map.of("send.buffer.bytes", "-1"));
    properties.put("linger.ms", "0");
    return sink(
        properties, DeliveryGuarantee.AT_LEAST_ONCE, settings.connection().name(Topic.FEEDBACK));
  }

  private static KafkaSink<Outgoing> sink(
      Properties properties, DeliveryGuarantee guarantee, String name) {
    KafkaRecordSerializationSchema<Outgoing> asIs =
        (record, context, timestamp) ->
            new ProducerRecord<>(record.topic(), record.key(), record.value());
    return KafkaSink.<Outgoing>builder()
        .setKafkaProducerConfig(properties)
        .setRecordSerializer(asIs)
        .setDeliveryGuarantee(guarantee)
        .setTransactionalIdPrefix(name)
        .build();
  }

  private static final class Inputs implements KafkaRecordDeserializationSchema<Input> {
    private static final long serialVersionUID = 1L;

    private final Connection connection;
    private transient @Nullable InputDecoder decoder;

    Inputs(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void open(DeserializationSchema.InitializationContext context) {
      decoder = new InputDecoder(connection);
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
      out.collect(requireNonNull(decoder).decode(record));
    }

    @Override
    public TypeInformation<Input> getProducedType() {
      return new CborType<>(Input.class);
    }
  }

  private static final class Pieces implements KafkaRecordDeserializationSchema<Piece> {
    private static final long serialVersionUID = 1L;

    private final Connection connection;
    private transient @Nullable RecordDecoder decoder;

    Pieces(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void open(DeserializationSchema.InitializationContext context) {
      decoder =
          new RecordDecoder(
              new Connection(connection.bootstrapServers(), connection.prefix(), Map.of(), null));
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Piece> out) {
      Piece piece;
      try {
        piece =
            Piece.of(
                (Feedback)
                    requireNonNull(decoder)
                        .record(
                            Topic.FEEDBACK,
                            Objects.requireNonNullElse(record.value(), new byte[0])));
      } catch (BadInputException e) {
        LOG.warn(
            "Skipping offset {} of {}-{}, which Corral did not write: {}",
            record.offset(),
            record.topic(),
            record.partition(),
            e.getMessage());
        return;
      }
      out.collect(piece);
    }

    @Override
    public TypeInformation<Piece> getProducedType() {
      return new CborType<>(Piece.class);
    }
  }
}
