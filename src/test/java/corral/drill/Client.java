package corral.drill;

import corral.avro.Schemas;
import corral.kafka.InputRecords;
import corral.kafka.Submitter;
import corral.kafka.Topic;
import corral.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/** How the drill submits a scenario. It gives the run's token. */
interface Client {
  Client CURRENT = Submitter::submit;

  /** With the schemas of release 0.2.0, whose job knows no later ones. */
  Client OLD =
      (submitter, scenario) -> {
        String token = UUID.randomUUID().toString();
        Stream.<SpecificRecord>concat(
                Stream.of(InputRecords.header(scenario, token)),
                InputRecords.agents(scenario, token))
            .forEach(record -> submitter.send(Topic.of(record), scenario.id(), old(record)));
        submitter.flush();
        return token;
      };

  String submit(Submitter submitter, Scenario scenario);

  private static byte[] old(SpecificRecord record) {
    Schema current = record.getSchema();
    Schema old = Schemas.history(current).get(1);
    try {
      Object narrowed =
          new BinaryMessageDecoder<>(GenericData.get(), old, fingerprint -> current)
              .decode(new BinaryMessageEncoder<>(SpecificData.get(), current).encode(record));
      return new BinaryMessageEncoder<>(GenericData.get(), old).encode(narrowed).array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
