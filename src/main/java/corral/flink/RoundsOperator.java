package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import corral.avro.Feedback;
import corral.avro.SetPoint;
import corral.avro.SubtaskStatus;
import corral.flink.internal.FlinkCalls;
import corral.flink.internal.KeyGroups;
import corral.flink.internal.TwoInputOperator;
import corral.kafka.Claim;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Lease;
import corral.kafka.Ledger;
import corral.kafka.OutputKeys;
import corral.kafka.RecordEncoder;
import corral.kafka.Topic;
import corral.rounds.AgentStore;
import corral.run.actor.Capacity;
import corral.run.actor.Host;
import corral.run.engine.StoredForm;
import corral.run.engine.Worker;
import corral.run.input.Input;
import corral.run.mail.Address;
import corral.run.mail.Envelope;
import corral.run.mail.Mail;
import corral.scenario.BadInputException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Worker} on a subtask. It is an operator, since no function can set the current key
 * or use the mailbox.
 *
 * <p>Agents' variables are read from and written to keyed state at every step. Intakes, monitors
 * and shards are objects in the worker, written to their keys at a checkpoint if they have changed.
 * On restore each is given a turn, so whatever was ready to step goes on.
 */
@SuppressWarnings("serial") // Made on the task manager by its factory, and never serialized.
final class RoundsOperator extends TwoInputOperator<StateKey, Input, Piece, Outgoing> {
  static final OutputTag<Outgoing> FEEDBACK =
      new OutputTag<>("feedback", new CborType<>(Outgoing.class));

  private static final long TICK_MILLIS = 1_000;

  /** The share of a slot's heap that scenarios may take. */
  private static final double HEAP_SHARE = 0.8;

  private final JobSettings settings;
  private final ColdStartPlan coldStart;
  private final boolean inMemory;
  private final long startMillis = System.currentTimeMillis();
  private final WorkSlices slices;
  private final RecordEncoder encoder;
  private final Lanes lanes = new Lanes();
  private @Nullable KeyedStates states;
  private @Nullable KeyedAgents agents;
  private @Nullable Worker worker;
  private @Nullable LedgerWriter ledger;
  private @Nullable Lease lease;
  private @Nullable Shortcut shortcut;
  private boolean restored;
  private boolean caughtUp;

  RoundsOperator(
      StreamOperatorParameters<Outgoing> parameters,
      JobSettings settings,
      ColdStartPlan coldStart,
      Map<String, Integer> schemaIds,
      boolean inMemory) {
    super(parameters);
    this.settings = settings;
    this.coldStart = coldStart;
    this.inMemory = inMemory;
    slices = new WorkSlices(parameters.getMailboxExecutor(), this::worker);
    encoder = new RecordEncoder(settings.connection(), settings.format(), schemaIds);
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    restored = context.isRestored();
  }

  @Override
  public void open() throws Exception {
    super.open();
    states = new KeyedStates(getKeyedStateStore(), this::setCurrentKey);
    agents = new KeyedAgents(getKeyedStateStore(), backend());
    agents.migrate();
    TaskInfo task = context().getTaskInfo();
    String job = context().getJobInfo().getJobId().toString();
    int workers = task.getNumberOfParallelSubtasks();
    long memory =
        (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / Math.min(slots(), workers));
    worker =
        new Worker(
            new Subtask(), new Capacity(workers, settings.maxRunning(), memory, settings.expiry()));

    shortcut =
        new Shortcut(
            new Shortcut.Subtask(
                job, task.getAttemptNumber(), workers, task.getIndexOfThisSubtask()),
            slices::execute,
            worker::deliver);
    if (inMemory) {
      shortcut.open();
    }
    worker.restore(backend().keys(KeyedStates.ACTORS).stream().map(states::load));
    backend().keys(KeyedStates.PIECES).forEach(states::awaitPieces);
    takeOver(job, task.getIndexOfThisSubtask() == 0);
    if (!restored) {
      coldStart.endings().stream().filter(ending -> owns(ending.id())).forEach(worker::accept);
    }
    tickLater(new JobMetrics(getMetricGroup(), worker.metrics()));
    slices.queue();
  }

  /** Takes the topics over from the job before. The {@code first} subtask speaks for this job. */
  private void takeOver(String job, boolean first) {
    Connection connection = settings.connection();
    Claim claim = new Claim(job, coldStart.generation(), 0);
    if (coldStart.ledger()) {
      Ledger found = Ledger.read(connection);
      try {
        Lease.requireHeld(connection, claim, found.claim());
      } catch (BadInputException e) {
        throw FlinkCalls.withoutRestart(e);
      }
      ledger =
          new LedgerWriter(
              connection,
              found,
              this::owns,
              first ? Ledger.naming(job, coldStart.noted()) : null,
              record -> emit(FEEDBACK, record));
      ledger.handOver(worker(), restored);
    }
    if (first) {
      lease =
          new Lease(
              connection,
              claim,
              cause ->
                  fail(
                      cause instanceof BadInputException
                          ? FlinkCalls.withoutRestart(cause)
                          : cause));
    }
  }

  private boolean owns(String scenario) {
    return subtaskOf(Address.home(scenario)) == context().getTaskInfo().getIndexOfThisSubtask();
  }

  private int subtaskOf(int keyGroup) {
    return KeyGroups.subtask(keyGroup, context().getTaskInfo().getNumberOfParallelSubtasks());
  }

  @Override
  protected void processFirst(Input input) {
    worker().accept(input);
    slices.queueAfterInput();
  }

  @Override
  protected void processSecond(Piece piece, long timestamp) throws Exception {
    byte[] whole = states().join(piece);
    if (whole != null) {
      Envelope envelope = StoredForm.decode(whole, Envelope.class);
      if (timestamp < startMillis) {
        worker().deliverOld(envelope, whole.length);
      } else {
        worker().deliver(envelope);
      }
    }
    slices.queueAfterInput();
  }

  /** The input's watermarks mark the end of its {@link Backlog}. */
  @Override
  public void processWatermark1(Watermark mark) {
    caughtUp |= mark.getTimestamp() >= startMillis;
    worker().tick();
    slices.queue();
  }

  private void tickLater(JobMetrics metrics) {
    var unused =
        timers()
            .registerTimer(
                timers().getCurrentProcessingTime() + TICK_MILLIS, time -> tick(metrics));
  }

  private void tick(JobMetrics metrics) {
    worker().tick();
    states().tick();
    SubtaskStatus status = StatusRecords.of(context().getTaskInfo(), worker());
    metrics.show(status.getRuns());
    // The feedback's sink waits for no transaction.
    emit(FEEDBACK, encoded(String.valueOf(status.getSubtask()).getBytes(UTF_8), status));
    slices.queue();
    tickLater(metrics);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    shortcut().beforeCheckpoint(checkpoint, this::toTopic);
    if (ledger != null && !slices.isStopped()) {
      ledger.beforeCheckpoint(checkpoint, worker());
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    if (ledger != null && !slices.isStopped()) {
      ledger.afterCheckpoint(checkpoint);
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    worker().save(states()::save);
  }

  @Override
  public void finish() {
    shortcut().beforeCheckpoint(Long.MAX_VALUE, this::toTopic);
    slices.stop();
  }

  @Override
  public void close() throws Exception {
    slices.stop();
    lanes.close();
    if (lease != null) {
      lease.close();
    }
    if (shortcut != null) {
      shortcut.close();
    }
    super.close();
  }

  private Worker worker() {
    return requireNonNull(worker);
  }

  private KeyedStates states() {
    return requireNonNull(states);
  }

  private Shortcut shortcut() {
    return requireNonNull(shortcut);
  }

  private void toTopic(Envelope envelope) {
    // One key for each receiving key group of a scenario keeps its mail in one partition.
    byte[] key = (envelope.to().scenario() + "/" + envelope.to().keyGroup()).getBytes(UTF_8);
    for (Feedback piece : Piece.split(envelope)) {
      emit(FEEDBACK, encoded(key, piece));
    }
  }

  private Outgoing encoded(byte @Nullable [] key, SpecificRecord record) {
    return new Outgoing(settings.connection().name(Topic.of(record)), key, encoder.encode(record));
  }

  private final class Subtask implements Host {
    @Override
    public void send(Envelope envelope) {
      // A restored monitor must find its update batches again.
      if (envelope.mail() instanceof Mail.UpdateBatch
          || !shortcut().send(subtaskOf(envelope.to().keyGroup()), envelope)) {
        toTopic(envelope);
      }
    }

    @Override
    public void publish(SpecificRecord record) {
      if (record instanceof SetPoint) {
        // A robot cannot wait for a batch to fill, or for a transaction.
        emit(FEEDBACK, encoded(OutputKeys.of(record), record));
      } else {
        emit(encoded(OutputKeys.of(record), record));
      }
    }

    @Override
    public AgentStore agents(Address shard, int[] keys) {
      return requireNonNull(agents).of(shard, keys);
    }

    @Override
    public void forget(Address address) {
      states().forget(address);
    }

    @Override
    public Future<?> offload(String lane, Supplier<Runnable> task) {
      return lanes.submit(lane, () -> slices.execute(task.get()));
    }

    @Override
    public void alarm(long nanos, Runnable action) {
      var unused =
          timers()
              .registerTimer(
                  nanos / 1_000_000,
                  time -> {
                    action.run();
                    slices.queue();
                  });
    }

    @Override
    public boolean caughtUp() {
      return caughtUp;
    }

    @Override
    public long newExecution() {
      return UUID.randomUUID().getLeastSignificantBits();
    }
  }
}
