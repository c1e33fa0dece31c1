package corral.files;

import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.util.function.Consumer;

/** Reads scenario files. */
public final class ScenarioFiles {
  private ScenarioFiles() {}

  /**
   * Reads a file, or standard input for "-", gzipped or not, in UTF-8, UTF-16 or Windows-1252. A
   * scenario with no id takes the file's base name.
   */
  public static Scenario read(String pathOrDash) {
    return read(pathOrDash, note -> {});
  }

  /** The same, and tells {@code notes} if it assumes Windows-1252. */
  public static Scenario read(String pathOrDash, Consumer<String> notes) {
    return TextFiles.read(
        pathOrDash,
        null,
        note -> notes.accept(note + "; save it as UTF-8 if that is wrong"),
        text -> ScenarioJson.read(text, TextFiles.baseName(pathOrDash)));
  }
}
