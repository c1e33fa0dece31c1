package corral.files;

import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads scenario files. */
public final class ScenarioFiles {
  private ScenarioFiles() {}

  /** Reads a file, or standard input for "-". A scenario with no id takes the file's base name. */
  public static Scenario read(String pathOrDash) {
    return read(pathOrDash, null);
  }

  /** The same in the encoding that the user names, if any. */
  public static Scenario read(String pathOrDash, @Nullable Charset encoding) {
    return TextFiles.read(
        pathOrDash,
        encoding,
        content -> ScenarioJson.read(content::json, TextFiles.baseName(pathOrDash)));
  }
}
