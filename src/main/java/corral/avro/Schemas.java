package corral.avro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.message.SchemaStore;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * The schemas that releases have had, from {@code schemas/history}. Every generated class loads
 * this one, so its {@code fromByteBuffer} reads the records of any release.
 */
public final class Schemas {
  private static final List<String> RELEASES = List.of("0.1.0", "0.2.0", "0.3.0", "0.4.0");
  private static final List<String> FILES =
      List.of(
          "scenario",
          "agent",
          "setpoint",
          "convergence",
          "residuals",
          "weights",
          "result",
          "rejected",
          "notice",
          "details",
          "status",
          "feedback");

  static {
    // Avro makes no generated class that it has not been told to trust.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Schemas.class.getPackageName())));
  }

  /** Parsed only when a record needs one. */
  private static final class History {
    static final List<Schema> ALL = read();
    static final SchemaStore.Cache STORE = new SchemaStore.Cache();

    static {
      ALL.forEach(STORE::addSchema);
    }
  }

  private Schemas() {}

  /** Finds any released schema by its fingerprint. */
  public static SchemaStore store() {
    return fingerprint -> History.STORE.findByFingerprint(fingerprint);
  }

  /** The released schemas of the same record as a current one, oldest first. */
  public static List<Schema> history(Schema current) {
    return History.ALL.stream().filter(old -> old.getName().equals(current.getName())).toList();
  }

  private static List<Schema> read() {
    List<Schema> schemas = new ArrayList<>();
    for (String release : RELEASES) {
      for (String file : FILES) {
        try (InputStream in =
            Schemas.class.getResourceAsStream("history/" + release + "/" + file + ".avsc")) {
          // A release's folder has only the schemas that were new in it.
          if (in != null) {
            schemas.add(new Schema.Parser().parse(in));
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return List.copyOf(schemas);
  }
}
