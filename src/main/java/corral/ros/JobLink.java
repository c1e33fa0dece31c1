package corral.ros;

import corral.avro.SetPoint;
import corral.kafka.BrokerException;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.RecordEncoder;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * The bridge's side towards Kafka. It has threads of its own, so that a broker that is slow or away
 * never delays a command, and it connects again for as long as the bridge runs.
 */
final class JobLink implements AutoCloseable {
  private static final Duration RETRY = Duration.ofSeconds(2);

  private final Connection connection;
  private final RecordEncoder encoder;
  private final String scenario;
  private final Executor control;
  private final Consumer<String> notes;

  /** Only each robot's newest pose waits, so an outage leaves no backlog of old ones. */
  private final Map<String, SpecificRecord> poses = new ConcurrentHashMap<>();

  private volatile boolean closed;

  /** {@code control} is the thread that gets the set-points, and any failure that will not pass. */
  JobLink(
      Connection connection,
      Format format,
      String scenario,
      Executor control,
      Consumer<String> notes) {
    this.connection = connection;
    encoder = new RecordEncoder(connection, format);
    this.scenario = scenario;
    this.control = control;
    this.notes = notes;
  }

  /** Throws if there is no job to be reached now. Poses are written at most once in a period. */
  void start(Consumer<SetPoint> setPoints, Duration period) {
    subscribe().close();
    keep("corral-set-points", () -> read(setPoints));
    keep("corral-poses", () -> write(period));
  }

  void report(String robot, SpecificRecord pose) {
    poses.put(robot, pose);
  }

  private Subscription subscribe() {
    return new Subscription(connection, List.of(Topic.SETPOINTS), scenario, false);
  }

  private void read(Consumer<SetPoint> setPoints) {
    try (Subscription output = subscribe()) {
      while (!closed) {
        for (SpecificRecord record : output.poll(Duration.ofMillis(100))) {
          control.execute(() -> setPoints.accept((SetPoint) record));
        }
      }
    }
  }

  private void write(Duration period) {
    try (Submitter input = new Submitter(connection)) {
      while (!closed) {
        for (String robot : List.copyOf(poses.keySet())) {
          input.send(Topic.AGENTS, scenario, encoder.encode(poses.remove(robot)));
        }
        input.flush();
        LockSupport.parkNanos(period.toNanos());
      }
    }
  }

  private void keep(String name, Runnable work) {
    Thread thread = new Thread(() -> repeat(work), name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (self, error) ->
            control.execute(
                () -> {
                  throw ExceptionUtils.asRuntimeException(error);
                }));
    thread.start();
  }

  private void repeat(Runnable work) {
    String said = "";
    while (!closed) {
      try {
        work.run();
      } catch (BrokerException e) {
        String note = e.getMessage() + "; trying again";
        if (!note.equals(said)) {
          notes.accept(note);
        }
        said = note;
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
