package corral.run.engine;

import com.fasterxml.jackson.databind.ObjectMapper;
import corral.run.actor.Cbor;
import corral.run.input.Input;
import corral.run.intake.Intake;
import corral.run.mail.Mail;
import corral.run.monitor.Monitor;
import corral.run.monitor.RunStage;
import corral.run.output.PendingOutput;
import corral.run.shard.Shard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The bytes of saved actors, mail and input in checkpoints and on the feedback topic.
 *
 * <p>Every type and component is stored under the name in its {@code JsonTypeName} or {@code
 * JsonProperty}, so Java names and packages may change and those strings may not. A component can
 * be added, and reads as null or 0 from older bytes.
 */
public final class StoredForm {
  private static final ObjectMapper MAPPER = Cbor.mapper();

  static {
    MAPPER.registerSubtypes(subtypes());
  }

  private StoredForm() {}

  /** The types whose stored name says which member of their family they are. */
  public static List<Class<?>> subtypes() {
    return Stream.concat(
            Stream.of(Intake.SavedIntake.class, Monitor.SavedMonitor.class, Shard.SavedShard.class),
            Stream.of(
                    Mail.class, Mail.Phased.class, Input.class, RunStage.class, PendingOutput.class)
                .flatMap(family -> Arrays.stream(family.getPermittedSubclasses())))
        .filter(type -> !type.isInterface())
        .toList();
  }

  public static byte[] encode(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T decode(byte[] bytes, Class<T> type) throws IOException {
    return MAPPER.readValue(bytes, type);
  }
}
