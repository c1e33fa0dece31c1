package corral.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Fixtures;
import corral.avro.AgentRecord;
import corral.avro.Schemas;
import corral.avro.SetPoint;
import corral.run.input.Input;
import corral.scenario.Agent;
import corral.scenario.Fleets;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SchemaVersionsTest {
  private static final Connection PLAIN = Connection.to("");
  private static final Scenario PAPER = Fixtures.reference("paper");
  private static RegistryStandIn registry;

  @BeforeAll
  static void startRegistry() throws IOException {
    registry = new RegistryStandIn();
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }

  private static Connection framed(RegistryStandIn server) {
    return new Connection(
        "", PLAIN.prefix(), Map.of(RegistryHttp.USER_INFO, RegistryStandIn.USER), server.url());
  }

  private static Input decode(Topic topic, byte[] value) {
    return new InputDecoder(framed(registry))
        .decode(new ConsumerRecord<>(PLAIN.name(topic), 0, 0, "key".getBytes(UTF_8), value));
  }

  /** What the job reads from a record as JSON, as single-object Avro, and framed. */
  private static List<Input> inEveryEncoding(SpecificRecord record) {
    return List.of(
            new RecordEncoder(PLAIN, Format.JSON),
            new RecordEncoder(PLAIN, Format.AVRO),
            new RecordEncoder(framed(registry), Format.AVRO))
        .stream()
        .map(encoder -> decode(Topic.of(record), encoder.encode(record)))
        .toList();
  }

  /** The record for some JSON, which may have single quotes. */
  private static SpecificRecord record(Topic topic, String json) {
    return PlainJson.record(
        ScenarioJson.tree(json.replace('\'', '"').getBytes(UTF_8)), topic.schema());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "links.loss=0.5 links.period=4 weights.options.awake=1",
        "bodies.maxSpeed=1 bodies.solidLeaders=false formation.shape=ring links.range=8",
        "roundSeconds=0.5 links.awake=0.25 protocol.options.hops=3"
      })
  void aHeaderHoldsItsSettings(String settings) {
    Scenario scenario = Fixtures.with(PAPER, settings.split(" "));
    SpecificRecord header = InputRecords.header(scenario, "run");
    assertThat(inEveryEncoding(header))
        .extracting(input -> ScenarioJson.toTree(((Input.Header) input).settings()))
        .containsOnly(ScenarioJson.toTree(scenario.settings()));
  }

  @Test
  void aScenarioWithBodiesComesThroughWholeOrAgentByAgent() {
    Scenario fleet = Fleets.read(Fleets.EVERY_KEY);
    for (Input input : inEveryEncoding(record(Topic.SCENARIOS, Fleets.EVERY_KEY))) {
      assertThat(Fleets.text(((Input.Whole) input).scenario())).isEqualTo(Fleets.text(fleet));
    }
    List<SpecificRecord> records = InputRecords.agents(fleet, "run").toList();
    for (int agent = 0; agent < records.size(); agent++) {
      for (Input input : inEveryEncoding(records.get(agent))) {
        assertThat(((Input.Member) input).node().agent())
            .usingRecursiveComparison()
            .isEqualTo(fleet.agents().get(agent));
      }
    }
  }

  @Test
  void theSchemasCarryAPlainScenario() {
    String whole =
        "{'agents': [{'id': 'L', 'state': [1]}, {'id': 'F', 'state': [0]}],"
            + " 'edges': [{'from': 'L', 'to': 'F'}], 'links': {'awake': 0.5}}";
    assertThat(inEveryEncoding(record(Topic.SCENARIOS, whole)))
        .extracting(input -> ((Input.Whole) input).scenario().settings().links().awake())
        .containsOnly(0.5);
    for (Input input : inEveryEncoding(record(Topic.AGENTS, "{'id': 'L', 'state': [1]}"))) {
      assertThat(((Input.Member) input).node().agent())
          .usingRecursiveComparison()
          .isEqualTo(new Agent("L", 1));
    }
  }

  @Test
  void robotsTheirPosesAndHoldsComeThroughInEveryEncoding() {
    Scenario fleet = Fixtures.with(Fleets.read(Fleets.ROBOT), "bodies.margin=0.2");
    assertThat(inEveryEncoding(InputRecords.header(fleet, "run")))
        .extracting(input -> ((Input.Header) input).settings().bodies().margin())
        .containsOnly(0.2);
    assertThat(inEveryEncoding(InputRecords.agents(fleet, "run").toList().get(1)))
        .extracting(input -> ((Input.Member) input).node().agent().body().real())
        .containsOnly(true);
    assertThat(inEveryEncoding(record(Topic.AGENTS, "{'id': 'F', 'state': [1, 2], 'time': 17.25}")))
        .extracting(input -> ((Input.Member) input).node())
        .allMatch(node -> node.onlyPosition() && node.time() == 17.25);
    for (boolean held : List.of(true, false)) {
      String json = "{\"run\": \"r\", \"hold\": " + held + "}";
      List<Input> inputs = new ArrayList<>(inEveryEncoding(record(Topic.AGENTS, json)));
      inputs.add(decode(Topic.AGENTS, json.getBytes(UTF_8)));
      assertThat(inputs)
          .allMatch(input -> input.equals(new Input.Hold(input.origin(), "key", "r", held)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"hold": "yes"}                           | hold must be true or false
          {"hold": true, "id": "F1"}                | but the record also has 'id'
          {"hold": true, "state": [1, 2]}           | but the record also has 'state'
          {"id": "F", "state": [1], "time": "noon"} | time must be a number
          {"id": "F", "state": [1], "time": 1e999}  | time is not finite
          {"id": "F", "state": [1], "real": 1}      | agent.real must be true or false
          """)
  void aMalformedPoseOrHoldIsRejectedWithTheCause(String json, String reason) {
    assertThat(((Input.Unusable) decode(Topic.AGENTS, json.getBytes(UTF_8))).reason())
        .contains(reason);
  }

  @Test
  void aSetPointReadsBackInEveryEncoding() {
    SetPoint point =
        new SetPoint(
            "a/b",
            "r",
            "F1",
            1L << 40,
            17.5,
            List.of(1.0, 2.0),
            List.of(0.0, -0.5),
            0.25,
            0.6,
            true);
    assertThat(new String(OutputKeys.of(point), UTF_8)).isEqualTo("a/b/F1");
    for (Connection connection : List.of(PLAIN, framed(registry))) {
      for (Format format : Format.values()) {
        byte[] value = new RecordEncoder(connection, format).encode(point);
        assertThat(new RecordDecoder(connection).record(Topic.SETPOINTS, value)).isEqualTo(point);
      }
    }
  }

  @Test
  void aProducersOwnSchemaKeepsItsOwnTimeAndHeading() {
    int id =
        registry.add(
            """
            {"type": "record", "name": "Robot", "fields": [{"name": "id", "type": "long"},
              {"name": "state", "type": {"type": "array", "items": "int"}},
              {"name": "time", "type": "string"}, {"name": "heading", "type": "int"}]}""");
    Input input = decode(Topic.AGENTS, new byte[] {0, 0, 0, 0, (byte) id, 14, 2, 6, 0, 2, 'x', 8});
    assertThat(((Input.Member) input).node().agent())
        .usingRecursiveComparison()
        .isEqualTo(new Agent("7", 3));
    assertThat(((Input.Member) input).node().time()).isNull();
  }

  @Test
  void aTimeThatAProducerAddedToTheFirstSchemaIsItsOwnToo() throws IOException {
    String first = Schemas.history(Topic.AGENTS.schema()).get(0).toString();
    Schema own =
        new Schema.Parser()
            .parse(first.replaceFirst("]}$", ", {\"name\": \"time\", \"type\": \"double\"}]}"));
    assertThat(timeOfAPoseIn(own)).isNull();
    assertThat(timeOfAPoseIn(Schemas.history(Topic.AGENTS.schema()).get(2))).isEqualTo(17.25);
  }

  private static Double timeOfAPoseIn(Schema schema) throws IOException {
    byte[] single =
        singleObject(
            new GenericRecordBuilder(schema)
                .set("id", "F")
                .set("state", List.of(1.0))
                .set("time", 17.25)
                .build());
    byte[] framed = Arrays.copyOfRange(single, 5, single.length);
    ByteBuffer.wrap(framed).put((byte) 0).putInt(registry.add(schema.toString()));
    return ((Input.Member) decode(Topic.AGENTS, framed)).node().time();
  }

  private static byte[] singleObject(GenericRecord record) throws IOException {
    return new BinaryMessageEncoder<>(GenericData.get(), record.getSchema()).encode(record).array();
  }

  @Test
  void theHistoryHasEverySchemaThatAReleaseHad() throws IOException {
    List<Path> files;
    try (Stream<Path> all =
        Stream.concat(
            Files.walk(Path.of("src/test/resources/stored")),
            Files.walk(Path.of("schemas/history")))) {
      files = all.filter(file -> file.toString().endsWith(".avsc")).toList();
    }
    assertThat(files).isNotEmpty();
    for (Path file : files) {
      long fingerprint =
          SchemaNormalization.parsingFingerprint64(new Schema.Parser().parse(file.toFile()));
      assertThat(Schemas.store().findByFingerprint(fingerprint)).as("%s", file).isNotNull();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSchemaReadsItsEarlierOnesAndAnswersToTheirNames(Topic topic) throws IOException {
    for (Schema older : Schemas.history(topic.schema())) {
      assertAnswersTo(topic.schema(), older);
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(topic.schema(), older)
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
      assertThat(
              new RecordDecoder(PLAIN)
                  .record(topic, singleObject(new GenericRecordBuilder(older).build())))
          .isEqualTo(record(topic, "{}"));
    }
  }

  /** The docs' consumer reads with its own copy of a schema, and stops where that ends. */
  @ParameterizedTest
  @MethodSource("corral.kafka.Topic#outputs")
  void anOutputSchemaGainsFieldsOnlyAtItsVeryEnd(Topic topic) {
    for (Schema older : Schemas.history(topic.schema())) {
      assertThat(SchemaNormalization.toParsingForm(topic.schema()))
          .startsWith(SchemaNormalization.toParsingForm(older).replaceFirst("]}$", ""));
    }
  }

  /** A user's program, whose first use of Corral is a generated class. */
  static final class FreshProcess {
    public static void main(String[] args) throws IOException {
      System.out.print(
          args.length == 0
              ? AgentRecord.newBuilder().setId("F1").build().getId()
              : SetPoint.fromByteBuffer(ByteBuffer.wrap(Files.readAllBytes(Path.of(args[0]))))
                  .getAgent());
    }
  }

  @Test
  void theGeneratedClassesWorkInAFreshProcessAndReadEarlierRecords(@TempDir Path folder)
      throws IOException {
    Schema released = Schemas.history(Topic.SETPOINTS.schema()).get(0);
    Path file =
        Files.write(
            folder.resolve("set-point"),
            singleObject(new GenericRecordBuilder(released).set("agent", "F1").build()));
    for (List<String> args : List.of(List.<String>of(), List.of(file.toString()))) {
      ProcessBuilder java =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-cp",
              System.getProperty("java.class.path"),
              FreshProcess.class.getName());
      java.command().addAll(args);
      assertThat(java.redirectErrorStream(true).start().getInputStream()).hasContent("F1");
    }
  }

  /** Avro's own check ignores namespaces, but some registries compare full names at every depth. */
  private static void assertAnswersTo(Schema newer, Schema older) {
    switch (older.getType()) {
      case RECORD -> {
        if (!newer.getFullName().equals(older.getFullName())) {
          assertThat(newer.getAliases()).contains(older.getFullName());
        }
        older
            .getFields()
            .forEach(
                field -> assertAnswersTo(newer.getField(field.name()).schema(), field.schema()));
      }
      case ARRAY -> assertAnswersTo(newer.getElementType(), older.getElementType());
      case UNION -> {
        for (int branch = 0; branch < older.getTypes().size(); branch++) {
          assertAnswersTo(newer.getTypes().get(branch), older.getTypes().get(branch));
        }
      }
      default -> {}
    }
  }

  @Test
  void aVersionThatTheTopicsSubjectRefusesGetsASubjectOfItsOwn() throws IOException {
    try (RegistryStandIn strict = new RegistryStandIn()) {
      SchemaRegistry client = SchemaRegistry.of(framed(strict));
      client.register(Topic.AGENTS, Schemas.history(Topic.AGENTS.schema()).get(2));
      strict.fail("POST .*-value/versions", 409);
      int id = client.register(Topic.AGENTS, Topic.AGENTS.schema());
      assertThat(client.schema(id)).isEqualTo(Topic.AGENTS.schema());
      assertThat(strict.subjects())
          .containsOnly("corral.agents-value", "corral.agents-corral.avro.AgentRecord");

      strict.repair();
      strict.fail("POST .*", 403);
      assertThat(client.register(Topic.AGENTS, Topic.AGENTS.schema())).isEqualTo(id);
    }
  }
}
