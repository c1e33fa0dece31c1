package corral;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import corral.run.actor.OutgoingQueue;
import corral.run.monitor.Admission;
import corral.run.monitor.Monitor;
import corral.run.monitor.RunStage;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.annotation.Experimental;
import org.apache.flink.annotation.Internal;
import org.apache.flink.annotation.Public;
import org.apache.flink.annotation.PublicEvolving;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema.KafkaSinkContext;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      Stream.of(
              "cli",
              "sweep",
              "view",
              "fleet",
              "ros",
              "report",
              "files",
              "flink",
              "kafka",
              "run",
              "protocol",
              "weights",
              "rounds",
              "registry",
              "linalg",
              "bodies",
              "scenario",
              "plugin",
              "avro")
          .map(name -> "corral." + name + "..")
          .toList();
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("corral");

  @Test
  void importsPointDownTheLayers() {
    checkOneWay(LAYERS);
  }

  @Test
  void importsInsideRunPointOneWay() {
    checkOneWay(
        Stream.of(
                "client", "engine", "upgrade", "intake", "monitor", "robots", "live", "change",
                "output", "plan", "shard", "actor", "mail", "input")
            .map(name -> "corral.run." + name)
            .toList());
  }

  @Test
  void noPackagesImportEachOther() {
    slices().matching("corral.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void aStageKnowsItsMonitorOnlyByItsContext() {
    noClasses()
        .that()
        .implement(RunStage.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Monitor.class, Admission.class, OutgoingQueue.class)
        .check(MAIN);
  }

  @Test
  void playedRobotsShareNoCodeWithTheRuleThatTheyCheck() {
    noClasses()
        .that()
        .resideInAPackage("corral.fleet")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("corral.bodies..")
        .check(MAIN);
  }

  @Test
  void twoClassesKnowTheDdsLibrary() {
    noClasses()
        .that()
        .haveNameNotMatching("corral\\.ros\\.(FastDds|Messages).*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("us.ihmc..", "com.eprosima..", "..msg.dds..")
        .check(MAIN);
  }

  private static void checkOneWay(List<String> layers) {
    for (int layer = 1; layer < layers.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(layers.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(layers.subList(0, layer).toArray(String[]::new))
          .check(MAIN);
    }
  }

  @Test
  void fromRunDownNothingKnowsFlinkOrKafka() {
    noClasses()
        .that()
        .resideInAnyPackage(
            LAYERS.subList(LAYERS.indexOf("corral.run.."), LAYERS.size()).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..", "kafka..")
        .check(MAIN);
  }

  @Test
  void onePackageUsesFlinksInternals() {
    noClasses()
        .that()
        .resideOutsideOfPackage("corral.flink.internal")
        .should()
        .dependOnClassesThat(describe("are internal to Flink", ArchitectureTest::internalToFlink))
        .orShould()
        .accessTargetWhere(
            describe(
                "it is marked internal",
                access -> access.getTarget().isAnnotatedWith(Internal.class)))
        .check(MAIN);
  }

  /** A nested class that has no mark of its own is as public as the class around it. */
  private static boolean internalToFlink(JavaClass used) {
    JavaClass type = used.getBaseComponentType();
    return type.getPackageName().startsWith("org.apache.flink")
        // Every serializer for the public sink must take this parameter. Ours ignores it.
        && !type.isEquivalentTo(KafkaSinkContext.class)
        && Stream.of(Public.class, PublicEvolving.class, Experimental.class)
            .noneMatch(type::isAnnotatedWith)
        && (type.isAnnotatedWith(Internal.class)
            || type.getEnclosingClass().map(ArchitectureTest::internalToFlink).orElse(true));
  }

  @Test
  void oneClassUsesFlinksOperatorApi() {
    noClasses()
        .that()
        .haveNameNotMatching("corral\\.flink\\.(RoundsOperator|internal\\.TwoInputOperator).*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink.streaming.api.operators..")
        .check(MAIN);
  }
}
