package corral.flink;

import corral.kafka.Connection;
import corral.kafka.Handover;
import corral.kafka.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** Finds the newest complete checkpoint in a directory that has a folder for each job. */
final class Checkpoints {
  private static final String METADATA = "_metadata";

  private Checkpoints() {}

  /** Of any job. Their numbers go on rising from one job to the next that restores it. */
  static Optional<Path> newest(Path directory) throws IOException {
    return complete(list(directory)).stream().max(Comparator.comparingLong(Checkpoints::number));
  }

  /** Of the job that last read these topics, in a directory that other jobs may share. */
  static Optional<Path> ofPredecessor(Path directory, Connection connection, Handover handover)
      throws IOException {
    if (handover.job() != null) {
      return complete(
              list(directory).stream().filter(job -> job.getName().equals(handover.job())).toList())
          .stream()
          .max(Comparator.comparingLong(Checkpoints::number));
    }
    // Release 0.1.0 did not leave its id, but a source's state names its topics.
    Path newest = null;
    long newestMillis = 0;
    for (Path checkpoint :
        handover.committed().isEmpty() ? List.<Path>of() : complete(list(directory))) {
      Path metadata = new Path(checkpoint, METADATA);
      long millis = metadata.getFileSystem().getFileStatus(metadata).getModificationTime();
      if (millis >= newestMillis && names(metadata, connection.name(Topic.FEEDBACK))) {
        newest = checkpoint;
        newestMillis = millis;
      }
    }
    return Optional.ofNullable(newest);
  }

  /** Whether a file holds a topic's name, after its length in two bytes. */
  private static boolean names(Path file, String topic) throws IOException {
    try (InputStream in = file.getFileSystem().open(file)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
          .contains("\0" + (char) topic.length() + topic);
    }
  }

  private static List<Path> complete(List<Path> jobs) throws IOException {
    List<Path> complete = new ArrayList<>();
    for (Path job : jobs) {
      for (Path folder : list(job)) {
        if (folder.getName().matches("chk-\\d{1,18}")
            && folder.getFileSystem().exists(new Path(folder, METADATA))) {
          complete.add(folder);
        }
      }
    }
    return complete;
  }

  private static long number(Path checkpoint) {
    return Long.parseLong(checkpoint.getName().substring("chk-".length()));
  }

  private static List<Path> list(Path directory) throws IOException {
    FileSystem files = directory.getFileSystem();
    FileStatus[] entries = files.exists(directory) ? files.listStatus(directory) : null;
    return entries == null
        ? List.of()
        : Arrays.stream(entries).filter(FileStatus::isDir).map(FileStatus::getPath).toList();
  }
}
