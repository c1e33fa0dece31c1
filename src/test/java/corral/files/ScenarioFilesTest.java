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
import java.util.Arrays;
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
  void textIsUtf8UnlessAMarkOrTheUserSaysOtherwise() throws IOException {
    String text = "{\"id\": \"Да\", \"agents\": [], \"edges\": []}";
    Charset cyrillic = Charset.forName("windows-1251");
    String old = Files.writeString(folder.resolve("old"), text, cyrillic).toString();
    assertThatThrownBy(() -> ScenarioFiles.read(old)).hasMessageContaining("--encoding");
    assertThat(ScenarioFiles.read(old, cyrillic).id()).isEqualTo("Да");
    Path marked = Files.writeString(folder.resolve("marked"), "\uFEFF" + text);
    assertThat(ScenarioFiles.read(marked.toString(), cyrillic).id()).isEqualTo("Да");
  }

  @Test
  void aRoleMayHaveAnyCaseAndPadding() throws IOException {
    String text =
        "{\"agents\": [{\"id\": 1, \"state\": [0], \"role\": \" LEADER \"}], \"edges\": []}";
    Path file = Files.writeString(folder.resolve("role"), text);
    assertThat(ScenarioFiles.read(file.toString()).agents().get(0).role()).isEqualTo("leader");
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
            "not valid JSON",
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
