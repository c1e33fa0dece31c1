package corral.run;

import corral.Fixtures;
import corral.files.ScenarioFiles;
import corral.release.Releases;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Writes checkpoints of bodies on their way through a door, for {@link StoredRoomsTest}; see {@link
 * Releases}.
 */
class StoredRoomsWriter {
  static final String FILE = "rooms.cbor.gz";

  /** The file's content. */
  record Rooms(List<Simulation.Image> images) {}

  @Test
  void write() throws IOException {
    Simulation cluster = new Simulation(1);
    cluster.submit(
        Fixtures.with(ScenarioFiles.read("examples/door.json"), "shards=2", "links.loss=0.2"));
    List<Simulation.Image> images = new ArrayList<>();
    while (cluster.step()) {
      Simulation.Image image = StoredImages.take(cluster);
      if (StoredImages.rounds(image).getMax() > 60L * images.size()) {
        images.add(image);
      }
    }
    StoredImages.write(Releases.beingWritten().resolve(FILE), new Rooms(images));
  }
}
