package corral.flink;

import corral.flink.internal.CheckpointContents;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Topic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A directory of checkpoints. It has a folder for each job, or with {@code
 * execution.checkpointing.create-subdir: false} the checkpoints themselves.
 */
final class Checkpoints {
  private static final String METADATA = "_metadata";
  private static final String PREFIX = "chk-";

  /** Numbers go on rising from one job to the next that restores it. */
  private static final Comparator<Path> BY_NUMBER = Comparator.comparingLong(Checkpoints::number);

  private final Path directory;
  private final FileSystem files;

  Checkpoints(Path directory) throws IOException {
    this.directory = directory;
    files = directory.getFileSystem();
  }

  /** The newest that is complete, of any job. */
  Optional<Path> newest() throws IOException {
    return complete(all()).stream().max(BY_NUMBER);
  }

  /** Whether a job has run with this directory, as far as its folders tell. */
  boolean knows(String job) throws IOException {
    return files.exists(new Path(directory, job)) || !in(directory).isEmpty();
  }

  /** The newest of the job that last read these topics. Other jobs may share the directory. */
  Optional<Path> ofPredecessor(Connection connection, ColdStartPlan coldStart) throws IOException {
    String topic = connection.name(Topic.FEEDBACK);
    if (coldStart.job() == null) {
      return coldStart.committed().isEmpty() ? Optional.empty() : lastWritten(all(), topic);
    }
    Optional<Path> own = complete(in(new Path(directory, coldStart.job()))).stream().max(BY_NUMBER);
    return own.isPresent()
        ? own
        : lastWritten(in(directory), topic)
            .filter(loose -> number(loose) >= coldStart.checkpoint());
  }

  /** Where no folder tells whose a checkpoint is, its sources' state names their topics. */
  private Optional<Path> lastWritten(List<Path> checkpoints, String topic) throws IOException {
    Path newest = null;
    long newestMillis = 0;
    for (Path checkpoint : complete(checkpoints).stream().sorted(BY_NUMBER).toList()) {
      long millis = files.getFileStatus(new Path(checkpoint, METADATA)).getModificationTime();
      if (millis >= newestMillis
          && contents(checkpoint)
              .filter(read -> read.sourceReads(CorralJob.FEEDBACK_SOURCE, topic))
              .isPresent()) {
        newest = checkpoint;
        newestMillis = millis;
      }
    }
    return Optional.ofNullable(newest);
  }

  /**
   * Leaves a mark on a checkpoint that a new job succeeds. Flink never deletes it, and nor can
   * anyone else until that job has one of its own.
   *
   * @param line the same for all jobs that follow one another, and for no others
   */
  void markSucceeded(Path checkpoint, String line) throws IOException {
    files.create(mark(checkpoint, line), FileSystem.WriteMode.OVERWRITE).close();
  }

  /** Deletes what the earlier jobs of a line have left, given the checkpoint of its latest. */
  void deleteSucceeded(Path latest, String line) throws IOException {
    for (Path checkpoint : all()) {
      if (!same(checkpoint, latest) && files.exists(mark(checkpoint, line))) {
        Path job = checkpoint.getParent();
        boolean shared = same(job, directory) || same(job, latest.getParent());
        deleteUnlessNeeded(shared ? checkpoint : job, latest);
      }
    }
  }

  /** Deletes other jobs' folders, in a directory that one line of jobs has to itself. */
  void deleteAllBut(Path latest, String namedJob) throws IOException {
    for (Path job : folders(directory)) {
      if (job.getName().matches("\\p{XDigit}{32}")
          && !job.getName().equals(namedJob)
          && !same(job, latest.getParent())) {
        deleteUnlessNeeded(job, latest);
      }
    }
  }

  /** An incremental checkpoint may use the files of one that its job has claimed. */
  private void deleteUnlessNeeded(Path folder, Path latest) throws IOException {
    if (contents(latest).filter(read -> read.needsNothingIn(folder.getName())).isPresent()) {
      files.delete(folder, true);
    }
  }

  private static Path mark(Path checkpoint, String line) {
    return new Path(checkpoint, "_corral-succeeded-" + line);
  }

  private boolean same(Path one, Path other) {
    return one.makeQualified(files)
        .toUri()
        .getPath()
        .equals(other.makeQualified(files).toUri().getPath());
  }

  private static Optional<CheckpointContents> contents(Path checkpoint) {
    return CheckpointContents.read(new Path(checkpoint, METADATA));
  }

  private List<Path> complete(List<Path> checkpoints) throws IOException {
    List<Path> complete = new ArrayList<>();
    for (Path checkpoint : checkpoints) {
      if (files.exists(new Path(checkpoint, METADATA))) {
        complete.add(checkpoint);
      }
    }
    return complete;
  }

  private List<Path> all() throws IOException {
    List<Path> all = new ArrayList<>(in(directory));
    for (Path job : folders(directory)) {
      all.addAll(in(job));
    }
    return all;
  }

  private List<Path> in(Path folder) throws IOException {
    return folders(folder).stream()
        .filter(each -> each.getName().matches(PREFIX + "\\d{1,18}"))
        .toList();
  }

  private static long number(Path checkpoint) {
    return Long.parseLong(checkpoint.getName().substring(PREFIX.length()));
  }

  private List<Path> folders(Path parent) throws IOException {
    FileStatus[] entries = files.exists(parent) ? files.listStatus(parent) : null;
    return entries == null
        ? List.of()
        : Arrays.stream(entries).filter(FileStatus::isDir).map(FileStatus::getPath).toList();
  }
}
