package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import corral.avro.Result;
import corral.release.Releases;
import corral.run.StoredRoomsWriter.Rooms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Steered leaders and their hull, which a release stopped among walls, go on and arrive safely. */
class StoredRoomsTest {
  static Stream<Path> releases() throws IOException {
    return Releases.all().stream().skip(3);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyCheckpointConverges(Path release) throws IOException {
    List<Simulation.Image> images =
        StoredImages.read(release.resolve(StoredRoomsWriter.FILE), Rooms.class).images();
    assertThat(images).hasSizeGreaterThan(3);
    for (Simulation.Image image : images) {
      Simulation cluster = new Simulation(images.indexOf(image));
      cluster.restore(image);
      cluster.run(0);

      assertThat(cluster.published(Result.class))
          .map(Result::getStatus)
          .containsExactly("converged");
      StoredStatesTest.assertLeavesNothing(cluster, release.toString());
    }
  }
}
