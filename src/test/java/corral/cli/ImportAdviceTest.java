package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Provokes every refusal in the importer, follows its advice, and checks the result. The cases are
 * in advice.txt. A refusal that has no case there fails the test, and so does an option that a
 * refusal offers and no case takes.
 */
class ImportAdviceTest {
  private static final Pattern OPTION = Pattern.compile("--[a-z][a-z-]+");
  private static final Pattern FILE = Pattern.compile("«(.*?)»");
  private static final Pattern REPEAT = Pattern.compile("\\{(\\d+)×(.*?)}");
  private static final String TRACK = "--leader-tracks=«t_s,id,x,y / 0,L,0,0 / 1,L,3,4»";
  private static final String AB =
      "<graph edgedefault='undirected'><node id='a'/><node id='b'/><edge source='a' target='b'/></graph>";

  private final Set<String> reached = new HashSet<>();
  private final Set<String> offered = new TreeSet<>();
  private final Set<String> taken = new HashSet<>();
  @TempDir private Path folder;

  /** A network and options, as a case writes them. */
  private record Attempt(String network, String options) {
    Attempt after(String step) {
      if (step.contains("=>")) {
        String old = step.substring(0, step.indexOf("=>")).strip();
        String text = step.substring(step.indexOf("=>") + 2).strip();
        assertThat(network + options).contains(old);
        return old.isEmpty()
            ? new Attempt(text, options)
            : new Attempt(network.replace(old, text), options.replace(old, text));
      }
      String others = options.replaceAll(option(step) + "(=(«.*?»|\\S*))?( |$)", "");
      return new Attempt(
          network, (step.startsWith("+") ? others + " " + step.substring(1) : others).strip());
    }
  }

  @Test
  void followingTheAdviceOfEveryRefusalGivesTheRightResult() throws IOException {
    Imports imports = new Imports(folder);
    SoftAssertions all = new SoftAssertions();
    for (String line : Files.readAllLines(Path.of("src/test/resources/advice.txt"))) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] cells = line.replace("TRACK", TRACK).split("\\s*\\|\\s*", -1);
        Throwable failure = catchThrowable(() -> follow(cells, imports));
        all.assertThat(failure == null ? "" : failure.toString()).as(line).isEmpty();
      }
    }
    all.assertThat(refusals().filter(place -> !reached.contains(place)))
        .as("refusals with no case")
        .isEmpty();
    all.assertThat(offered.stream().filter(option -> !taken.contains(option)))
        .as("options that no case takes")
        .isEmpty();
    all.assertAll();
    assertThat(refusals()).hasSizeGreaterThan(100);
  }

  private void follow(String[] cells, Imports imports) {
    Attempt attempt = new Attempt(cells[0].isEmpty() ? "a b / b a" : cells[0], cells[1]);
    Attempt first = attempt;
    Throwable refusal = catchThrowable(() -> run(first, imports));
    assertThat(refusal).isInstanceOf(BadInputException.class);
    String advice = String.valueOf(refusal.getMessage());
    assertThat(advice).contains(cells[2]);
    String source = "";
    for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
      List<String> places =
          Arrays.stream(cause.getStackTrace())
              .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
              .toList();
      reached.addAll(places);
      source = cause instanceof BadInputException ? places.get(0) : source;
    }
    for (Matcher option = OPTION.matcher(advice); option.find(); ) {
      if (!cells[1].contains(option.group())) {
        offered.add(source + " " + option.group());
      }
    }
    for (String step : cells[3].split(" && ", -1)) {
      attempt = attempt.after(step);
      if (!step.contains("=>")) {
        taken.add(source + " " + option(step));
        requireAdvised(step, advice, cells[1]);
      }
    }
    Imports.Printed printed = run(attempt, imports);
    String result = cells[4].isEmpty() ? "a-b" : cells[4];
    if (result.contains("[") || result.contains(":")) {
      String paths = printed.paths().replaceAll("file\\d+", "track");
      assertThat(result.contains("[") ? printed.schedules() : paths).isEqualTo(result);
    } else {
      assertThat(printed.edges()).isEqualTo(Imports.edges(result));
    }
  }

  /** A new option is one that the advice names, with the column that it gives, if it gives one. */
  private static void requireAdvised(String step, String advice, String options) {
    String option = option(step);
    if (!options.contains(option)) {
      boolean numbered = Pattern.compile(option + " \\d").matcher(advice).find();
      assertThat(advice).contains(numbered ? step.substring(1).replace('=', ' ') : option);
    }
  }

  private static String option(String step) {
    return step.replaceFirst("^\\+?-+([a-z-]+).*", "--$1");
  }

  private Imports.Printed run(Attempt attempt, Imports imports) {
    String options =
        FILE.matcher(attempt.options())
            .replaceAll(
                file ->
                    Matcher.quoteReplacement(
                        file.group(1).isEmpty() ? emptyFolder() : imports.save(file.group(1))));
    String[] arguments = options.isEmpty() ? new String[0] : options.split(" +(?=--)", -1);
    if (attempt.network().equals("generate ring")) {
      return Imports.run(
          new GenerateCommand(),
          Stream.concat(Stream.of("ring"), Stream.of(arguments)).toArray(String[]::new));
    }
    String text =
        REPEAT
            .matcher(attempt.network())
            .replaceAll(repeat -> repeat.group(2).repeat(Integer.parseInt(repeat.group(1))));
    return imports.of(text.replace("AB", AB).replace("\\u0001", "\u0001"), arguments);
  }

  private String emptyFolder() {
    try {
      return Files.createTempDirectory(folder, "empty").toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every place in the importer's code that makes a refusal, or calls a method that makes one. */
  private static Stream<String> refusals() {
    ClassFileImporter importer =
        new ClassFileImporter().withImportOption(new ImportOption.DoNotIncludeTests());
    return Stream.concat(
            importer.importPackages("corral.files.network").stream(),
            importer.importClasses(ImportCommand.class, GenerateCommand.class).stream())
        .map(JavaClass::getCodeUnitCallsFromSelf)
        .flatMap(Set::stream)
        .filter(
            call ->
                (call.getName().equals("<init>")
                        ? call.getTargetOwner()
                        : call.getTarget().getRawReturnType())
                    .isEquivalentTo(BadInputException.class))
        .map(call -> call.getSourceCodeLocation().getSourceFileName() + ":" + call.getLineNumber());
  }
}
