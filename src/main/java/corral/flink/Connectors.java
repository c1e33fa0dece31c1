package corral.flink;

import corral.avro.Feedback;
import corral.flink.internal.Gap;
import corral.flink.internal.TopicSource;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.InputDecoder;
import corral.kafka.RecordDecoder;
import corral.kafka.Topic;
import corral.run.input.Input;
import corral.run.input.Origin;
import corral.scenario.BadInputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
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

  static TopicSource<Input> inputs(Connection connection, ColdStartPlan coldStart, long keepBytes) {
    return new TopicSource<>(
        connection,
        consumer(connection),
        coldStart.offsets(),
        keepBytes,
        new Inputs(connection, coldStart),
        Topic.SCENARIOS,
        Topic.AGENTS);
  }

  static TopicSource<Piece> feedback(
      Connection connection, ColdStartPlan coldStart, long keepBytes) {
    Properties properties = consumer(connection);
    properties.put("fetch.min.bytes", "1");
    return new TopicSource<>(
        connection,
        properties,
        coldStart.offsets(),
        keepBytes,
        new Pieces(connection),
        Topic.FEEDBACK);
  }

  private static Properties consumer(Connection connection) {
    return connection.client(
        Map.of(
            "group.id",
            connection.group(),
            "isolation.level",
            "read_committed",
            "max.partition.fetch.bytes",
            String.valueOf(8 << 20),
            "max.poll.records",
            "5000",
            "receive.buffer.bytes",
            "-1"));
  }

  /**
   * A longer linger delays live output; a shorter one costs many small runs a quarter of their
   * speed.
   */
  static KafkaSink<Outgoing> outputSink(JobSettings settings) {
    Properties properties =
        settings
            .connection()
            .client(
                Map.of(
                    "batch.size",
                    "524288",
                    "linger.ms",
                    "10",
                    "send.buffer.bytes",
                    "-1",
                    "transaction.timeout.ms",
                    String.valueOf(TRANSACTION_TIMEOUT.toMillis())));
    return sink(
        properties,
        settings.exactlyOnce() ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE,
        settings.connection().prefix() + "outputs",
        Topic.outputs().stream().map(settings.connection()::name).toList());
  }

  /** Never transactional: a round would then take a checkpoint interval. */
  static KafkaSink<Outgoing> feedbackSink(JobSettings settings) {
    Properties properties = settings.connection().client(Map.of("send.buffer.bytes", "-1"));
    properties.put("linger.ms", "0");
    String topic = settings.connection().name(Topic.FEEDBACK);
    return sink(properties, DeliveryGuarantee.AT_LEAST_ONCE, topic, List.of(topic));
  }

  private static KafkaSink<Outgoing> sink(
      Properties properties, DeliveryGuarantee guarantee, String name, List<String> topics) {
    return KafkaSink.<Outgoing>builder()
        .setKafkaProducerConfig(properties)
        .setRecordSerializer(new AsIs(topics))
        .setDeliveryGuarantee(guarantee)
        .setTransactionalIdPrefix(name)
        // The default takes a new id at each checkpoint, which brokers then keep for a week.
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .build();
  }

  /** Pooling asks for the topics, to find the transactions that a failed job left open in them. */
  private record AsIs(List<String> topics)
      implements KafkaRecordSerializationSchema<Outgoing>, KafkaDatasetFacetProvider {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        Outgoing record, KafkaSinkContext context, Long timestamp) {
      return new ProducerRecord<>(record.topic(), record.key(), record.value());
    }

    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      return Optional.of(
          new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(topics)));
    }
  }

  private static final class Inputs implements KafkaRecordDeserializationSchema<Input> {
    private static final long serialVersionUID = 1L;

    private final Connection connection;
    private final ColdStartPlan coldStart;
    private transient @Nullable InputDecoder decoder;

    Inputs(Connection connection, ColdStartPlan coldStart) {
      this.coldStart = coldStart;
      this.connection = connection;
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
      if (record instanceof Gap gap) {
        Origin missing =
            new Origin(gap.topic(), gap.partition(), gap.wanted(), 0, new byte[0], true);
        out.collect(new Input.Unusable(missing, "", "", gap.describe(), false));
        return;
      }
      if (decoder == null) {
        decoder = new InputDecoder(connection);
      }
      Input input = decoder.decode(record);
      if (coldStart.needs(input)) {
        out.collect(input);
      }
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
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Piece> out) {
      if (record instanceof Gap) {
        return;
      }
      if (decoder == null) {
        decoder =
            new RecordDecoder(
                new Connection(connection.bootstrapServers(), connection.prefix(), Map.of(), null));
      }
      Piece piece;
      try {
        piece =
            Piece.of(
                (Feedback)
                    decoder.record(
                        Topic.FEEDBACK, Objects.requireNonNullElse(record.value(), new byte[0])));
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
