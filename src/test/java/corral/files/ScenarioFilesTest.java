package corral.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.scenario.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenarioFilesTest {
  @TempDir private Path folder;

  private static byte[] zipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write("{\"agents\": [], \"edges\": []}".getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void aScenarioWithNoIdTakesTheFilesBaseName() throws IOException {
    Path file = Files.write(folder.resolve("trial.2.json.gz"), zipped());
    assertThat(ScenarioFiles.read(file.toString()).id()).isEqualTo("trial.2");
  }

  @Test
  void aDashIsStandardInput() throws IOException {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(zipped()));
    try {
      assertThat(ScenarioFiles.read("-").id()).isEqualTo("scenario");
    } finally {
      System.setIn(before);
    }
  }

  @Test
  void aGuessedCodePageIsTold() throws IOException {
    String text = "{\"id\": \"Zoé\", \"agents\": [], \"edges\": []}";
    List<String> notes = new ArrayList<>();
    ScenarioFiles.read(Files.writeString(folder.resolve("new"), text).toString(), notes::add);
    assertThat(notes).isEmpty();
    Path old = Files.writeString(folder.resolve("old"), text, Charset.forName("windows-1252"));
    assertThat(ScenarioFiles.read(old.toString(), notes::add).id()).isEqualTo("Zoé");
    assertThat(notes).singleElement().asString().contains(old + " as Windows-1252");
  }

  @Test
  void everyRefusalNamesTheFile() throws IOException {
    Map<Path, String> causes =
        Map.of(
            folder.resolve("absent.json"),
            "no such file",
            folder,
            "cannot read",
            Files.write(folder.resolve("short.gz"), Arrays.copyOf(zipped(), 20)),
            "cannot read",
            Files.writeString(folder.resolve("book.xlsx"), "PK\3\4"),
            "workbook",
            Files.writeString(folder.resolve("binary"), "data\0"),
            "binary data",
            Files.writeString(folder.resolve("broken.json"), "{\n\"id\" 1}"),
            "line 2");
    causes.forEach(
        (file, cause) ->
            assertThatThrownBy(() -> ScenarioFiles.read(file.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ": ")
                .hasMessageContaining(cause));
  }
}
