package corral.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.files.ScenarioFiles;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ImportAsSavedTest {
  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  static List<String> networks() {
    return List.of(
        "edges.csv",
        "networkx.edgelist",
        "snap.txt",
        "matrix.csv",
        "people.graphml",
        "people.gml",
        "people.dot",
        "people.net",
        "people.json");
  }

  private static List<byte[]> savings(String text) throws IOException {
    List<byte[]> savings = new ArrayList<>();
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {

      savings.add(("\uFEFF" + text).getBytes(Charset.forName(charset)));
    }
    savings.add(text.getBytes(UTF_8));
    for (String end : List.of("\r\n", "\r", "\r\r\n", "\n\n", " \n")) {
      savings.add((end + text.replace("\n", end)).getBytes(UTF_8));
    }
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(text.strip().getBytes(UTF_8));
    }
    savings.add(zipped.toByteArray());
    return savings;
  }

  @ParameterizedTest
  @MethodSource("networks")
  void everyFormatGivesTheSameNetworkHoweverItIsSaved(String name) throws IOException {
    for (byte[] saved : savings(Imports.fixture(name))) {
      assertThat(imports.ofFile(imports.save(saved)).edges()).isEqualTo(Imports.PEOPLE);
    }
  }

  @Test
  void aScenarioFileIsTheSameHoweverItIsSaved() throws IOException {
    Imports.Printed clean = imports.of(Imports.fixture("edges.csv"));
    for (byte[] saved : savings(clean.out())) {
      assertThat(ScenarioFiles.read(imports.save(saved)))
          .usingRecursiveComparison()
          .isEqualTo(clean.scenario());
    }
  }

  @Test
  void spreadsheetHabitsChangeNothing() {
    List<UnaryOperator<String>> habits =
        List.of(
            text -> text.replace(";", " ").replace(',', ';').replace('.', ','),
            text -> "sep=|\n" + text.replace(',', '|'),
            text -> text.replace(',', '\t'),
            text -> text.replace(",", " , "),
            text -> text.replaceAll("[^,\n]+", "\"$0\""),
            text -> "Field trial, day 2,,\n,,,\n" + text + ",,,\n,,,\n",
            text -> text.replace("\n", ",,\n"),
            text -> text.replaceAll("(?m)^", ","),
            text -> text + text.lines().findFirst().orElseThrow(),
            text ->
                text.replace("id,x,y,sendsTo", "ID,X (m),Y (m),Sends To")
                    .replace("Source", " SOURCE "),
            text -> text.replaceFirst("é", "e\u0301"));
    String edges = Imports.fixture("edges.csv");
    String leaders = Imports.fixture("leaders.csv");
    String clean =
        imports.of(edges, "--leaders=" + imports.save(leaders), "--delivery-column=pdr").out();
    for (UnaryOperator<String> habit : habits) {
      String table = imports.save(habit.apply(leaders));
      assertThat(
              imports.of(habit.apply(edges), "--leaders=" + table, "--delivery-column=pdr").out())
          .as(habit.apply(leaders))
          .isEqualTo(clean);
    }
  }

  @Test
  void aCodePageMustBeNamed() {
    String path = imports.save("Да Нет\nНет Да".getBytes(Charset.forName("windows-1251")));
    assertThatThrownBy(() -> imports.ofFile(path)).hasMessageContaining("--encoding");
    assertThat(imports.ofFile(path, "--encoding=windows-1251").edges())
        .containsExactly("Да>Нет", "Нет>Да");
  }

  @Test
  void xmlIsReadInTheCodePageThatItDeclares() {
    String text =
        Imports.fixture("people.graphml").replace("UTF-8", "ISO-8859-2").replace("Zoé", "Łódź");
    assertThat(imports.ofFile(imports.save(text.getBytes(Charset.forName("ISO-8859-2")))).edges())
        .contains("Łódź>Bo");
  }

  @ParameterizedTest
  @MethodSource("networks")
  void bytesThatDoNotDecodeAreRefusedUntilTheEncodingIsNamed(String name) {
    String text = Imports.fixture(name).replaceAll("&#233;|\\\\u00e9|e\\\\u0301", "é");
    String path = imports.save(text.getBytes(Charset.forName("windows-1252")));
    assertThatThrownBy(() -> imports.ofFile(path)).hasMessageContaining("--encoding");
    assertThat(imports.ofFile(path, "--encoding=windows-1252").edges()).isEqualTo(Imports.PEOPLE);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void aDamagedFileGivesASoundScenarioOrARefusal(String name) {
    String clean = Imports.fixture(name);
    String marks = "\"'{}[]<>&;,\t\n #%*-=\\/019.e";
    Random random = new Random(name.length());
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      StringBuilder text = new StringBuilder(clean);
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(trial % 5 == 0 ? 200 : 3),
          "" + marks.charAt(random.nextInt(marks.length())));
      Imports.Printed printed;
      try {
        printed = imports.of(text.toString(), "--largest-component");
      } catch (BadInputException e) {
        refused++;
        continue;
      }
      assertThat(Network.of(printed.scenario()).leaders()).isEqualTo(3);
    }
    assertThat(refused).isBetween(1, 199);
  }
}
