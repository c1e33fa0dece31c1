package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.flink.internal.CheckpointContents;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeOffsets;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.changelog.ChangelogStateBackendHandle.ChangelogStateBackendHandleImpl;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.memory.ByteStreamStateHandle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is deleted of three jobs' checkpoints, whose metadata Flink's own writer has made. */
class CheckpointsTest {
  private static final String FIRST = "a".repeat(32);
  private static final String SECOND = "b".repeat(32);
  private static final String LAST = "c".repeat(32);
  private static final KeyGroupRange GROUPS = new KeyGroupRange(0, 127);

  @TempDir private Path directory;
  private StateDirectory state;

  @BeforeEach
  void twoJobsHaveRun() throws IOException {
    state = new StateDirectory(directory);
    write(FIRST, 9, whole(inline("")));
    write(SECOND, 10, whole(inline("")));
  }

  @AfterEach
  void close() throws IOException {
    state.close();
  }

  private Path write(String job, int number, KeyedStateHandle keyed) throws IOException {
    OperatorState operator = new OperatorState("rounds", "rounds", new OperatorID(), 1, 128);
    operator.putState(0, OperatorSubtaskState.builder().setManagedKeyedState(keyed).build());
    Path folder = Files.createDirectories(state.checkpoints().resolve(job + "/chk-" + number));
    try (OutputStream out = Files.newOutputStream(folder.resolve("_metadata"))) {
      org.apache.flink.runtime.checkpoint.Checkpoints.storeCheckpointMetadata(
          new CheckpointMetadata(number, List.of(operator), List.of()), out);
    }
    return folder.resolve("_metadata");
  }

  private static StreamStateHandle inline(String text) {
    return new ByteStreamStateHandle("inline", text.getBytes(UTF_8));
  }

  private StreamStateHandle file(String job) {
    Path file = state.checkpoints().resolve(job + "/shared/file");
    return new FileStateHandle(new org.apache.flink.core.fs.Path(file.toUri()), 1);
  }

  private static KeyedStateHandle whole(StreamStateHandle stream) {
    return new KeyGroupsStateHandle(new KeyGroupRangeOffsets(GROUPS), stream);
  }

  private String[] leftAfterResuming() throws IOException {
    assertThat(state.resume(LAST)).get().asString().endsWith("chk-11");
    return state.checkpoints().toFile().list();
  }

  @Test
  void aJobWhoseFileAnIncrementalCheckpointSharesIsKept() throws IOException {
    var shared = List.of(HandleAndLocalPath.of(file(FIRST), "1.sst"));
    write(
        LAST,
        11,
        new IncrementalRemoteKeyedStateHandle(
            new UUID(0, 0), GROUPS, 11, shared, List.of(), file(LAST)));
    assertThat(leftAfterResuming()).containsOnly(FIRST, LAST);
  }

  @Test
  void aJobWhoseFileHoldsKeyGroupsIsKept() throws IOException {
    write(LAST, 11, whole(file(SECOND)));
    assertThat(leftAfterResuming()).containsOnly(SECOND, LAST);
  }

  @Test
  void stateThatSpellsAPathKeepsNothing() throws IOException {
    write(LAST, 11, whole(inline("/" + FIRST + "/shared/file")));
    assertThat(leftAfterResuming()).containsOnly(LAST);
  }

  @Test
  void stateOfAnUnknownKindKeepsEverything() throws IOException {
    write(
        LAST,
        11,
        new ChangelogStateBackendHandleImpl(
            List.of(whole(file(FIRST))), List.of(), GROUPS, 11, 1, 0));
    assertThat(leftAfterResuming()).containsOnly(FIRST, SECOND, LAST);
  }

  @Test
  void metadataThatIsCutShortKeepsEverything() throws IOException {
    Path metadata = write(LAST, 11, whole(file(FIRST)));
    Files.write(metadata, Arrays.copyOf(Files.readAllBytes(metadata), 60));
    assertThat(leftAfterResuming()).containsOnly(FIRST, SECOND, LAST);
  }

  @Test
  void aStateDirectoryRefusesToGoBackPastAnotherJob() {
    assertThatThrownBy(() -> state.resume(LAST))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("another job has read these topics");
    assertThat(state.checkpoints().toFile().list()).containsOnly(FIRST, SECOND);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.2.0", "0.3.0", "0.4.0"})
  void aReleasesSavepointTellsItsTopics(String release) {
    Path metadata = Path.of("src/test/resources/stored", release, "savepoint/_metadata");
    var contents =
        CheckpointContents.read(new org.apache.flink.core.fs.Path(metadata.toUri())).orElseThrow();
    assertThat(contents.sourceReads(CorralJob.FEEDBACK_SOURCE, "stored-" + release + ".feedback"))
        .isTrue();
    assertThat(contents.sourceReads(CorralJob.FEEDBACK_SOURCE, "other.feedback")).isFalse();
    assertThat(contents.needsNothingIn(FIRST)).isTrue();
  }
}
