package corral.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PropertiesFileTest {
  @Test
  void quotesAreKeptAndToldWithoutTheValue(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("kafka"), "ssl.key.password=\"sesame\"\nacks=all");
    List<String> notes = new ArrayList<>();
    assertThat(PropertiesFile.read(file, null, notes::add))
        .containsEntry("ssl.key.password", "\"sesame\"");
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("ssl.key.password")
        .doesNotContain("sesame");
  }
}
