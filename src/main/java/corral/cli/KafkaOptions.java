package corral.cli;

import static java.util.Objects.requireNonNull;

import corral.files.PropertiesFile;
import corral.kafka.Connection;
import corral.scenario.BadInputException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How to reach the topics. */
final class KafkaOptions {
  private static final String LOCAL = "127.0.0.1:9092";

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "B",
      description =
          "The Kafka brokers, as host:port[,host:port]. A client's default is "
              + LOCAL
              + ", where serve listens.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for every Kafka client, such as SASL and TLS settings.")
  private @Nullable Path config;

  @Option(
      names = "--topic-prefix",
      paramLabel = "P",
      description = "What the topics' names begin with (default: ${DEFAULT-VALUE}).")
  private String prefix = Connection.DEFAULT_PREFIX;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "Reads and writes Confluent's framing, with this registry.")
  private @Nullable URI registry;

  /** The connection; its address is empty if none was given. */
  Connection optional() {
    Map<String, String> properties =
        config == null
            ? Map.of()
            : PropertiesFile.read(
                config,
                EncodingOption.of(requireNonNull(spec)),
                spec.commandLine().getErr()::println);
    return new Connection(
        servers != null ? servers : properties.getOrDefault("bootstrap.servers", ""),
        prefix,
        properties,
        registry);
  }

  /** A client's connection, which by default is to {@code serve} on this machine. */
  Connection client() {
    Connection connection = optional();
    return connection.bootstrapServers().isEmpty() ? connection.at(LOCAL) : connection;
  }

  Connection required() {
    Connection connection = optional();
    if (connection.bootstrapServers().isEmpty()) {
      throw new BadInputException("no broker was given; add --bootstrap-servers HOST:PORT");
    }
    return connection;
  }
}
