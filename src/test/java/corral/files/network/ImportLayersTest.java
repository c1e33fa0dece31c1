package corral.files.network;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ImportLayersTest {
  private static final String ROOT = "corral.files.network";

  @Test
  void importsPointFromTheImporterDownToTheText() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("importer")
        .definedBy(ROOT)
        .layer("format")
        .definedBy(ROOT + ".format")
        .layer("assembly")
        .definedBy(ROOT + ".assembly")
        .layer("graph")
        .definedBy(ROOT + ".graph")
        .layer("text")
        .definedBy(ROOT + ".text")
        .whereLayer("format")
        .mayOnlyAccessLayers("graph", "text")
        .whereLayer("assembly")
        .mayOnlyAccessLayers("graph", "text")
        .whereLayer("graph")
        .mayOnlyAccessLayers("text")
        .whereLayer("text")
        .mayNotAccessAnyLayer()
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(ROOT));
  }
}
