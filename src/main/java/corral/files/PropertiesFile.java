package corral.files;

import corral.scenario.BadInputException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads Kafka client properties. Its errors never quote the file, which holds secrets. */
public final class PropertiesFile {
  private PropertiesFile() {}

  /** Tells {@code notes} if it keeps quotes round a value. */
  public static Map<String, String> read(
      Path file, @Nullable Charset encoding, Consumer<String> notes) {
    return TextFiles.read(
        file.toString(),
        encoding,
        content -> {
          Properties properties = new Properties();
          try {
            properties.load(content.text());
          } catch (IllegalArgumentException e) {
            throw new BadInputException(
                "a backslash is followed by u and no four hex digits; write a backslash as two", e);
          }
          Set<String> names = properties.stringPropertyNames();
          // Such a line may be half of a secret, and Kafka would log it as an unknown name.
          if (!names.stream()
              .allMatch(name -> name.matches("[a-z][\\w-]*(\\.[\\w-]+)+|acks|retries"))) {
            throw new BadInputException(
                "a line does not begin with a Kafka property's name; a value that goes on needs a backslash at the end of the line before");
          }
          names.stream()
              .filter(name -> properties.getProperty(name).strip().matches("(?s)([\"']).*\\1"))
              .sorted()
              .forEach(
                  name ->
                      notes.accept(
                          file
                              + ": the quotes round "
                              + name
                              + " are part of its value; remove them if they should not be"));
          return names.stream()
              .collect(
                  Collectors.toMap(name -> name, name -> properties.getProperty(name).strip()));
        });
  }
}
