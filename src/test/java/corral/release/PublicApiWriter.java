package corral.release;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

/** Writes a release's Java API and schemas for {@link PublicApiTest}; see {@link Releases}. */
class PublicApiWriter {
  /** Every public type, supertype, constructor, method and field of the API, one a line. */
  static List<String> signatures() {
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("corral").stream()
            .filter(type -> type.getName().matches("corral\\.(Corral|(avro|plugin)\\..*)"))
            .map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .flatMap(PublicApiWriter::signatures)
            .map(line -> line.replaceAll("java\\.(lang|util)\\.(?=[A-Z])", ""))
            .sorted()
            .toList();
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(type.toGenericString()),
            Stream.concat(
                    Stream.ofNullable(type.getGenericSuperclass()),
                    Arrays.stream(type.getGenericInterfaces()))
                .map(parent -> "public " + type.getName() + " is a " + parent.getTypeName()),
            Arrays.stream(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            Arrays.stream(type.getDeclaredMethods()).map(Method::toGenericString),
            Arrays.stream(type.getDeclaredFields()).map(Field::toGenericString))
        .flatMap(Function.identity())
        .filter(line -> line.startsWith("public "));
  }

  @Test
  void write() throws IOException {
    Path release = Releases.beingWritten();
    Files.write(release.resolve("api.txt"), signatures());
    try (Stream<Path> files = Files.walk(Path.of("schemas"))) {
      for (Path schema : files.filter(file -> file.toString().endsWith(".avsc")).toList()) {
        Path copy = release.resolve(schema);
        Files.createDirectories(copy.getParent());
        Files.writeString(
            copy,
            SchemaNormalization.toParsingForm(new Schema.Parser().parse(schema.toFile())) + "\n");
      }
    }
  }
}
