package corral.flink;

import corral.run.actor.WorkerMetrics;
import java.util.function.LongSupplier;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Shows a worker's counts as Flink metrics, in the operator's group "corral". */
final class JobMetrics {
  private JobMetrics() {}

  static void register(MetricGroup operator, WorkerMetrics metrics) {
    MetricGroup group = operator.addGroup("corral");
    group.gauge("scenariosRunning", metrics::running);
    group.gauge("scenariosWaiting", metrics::waiting);
    group.counter("scenariosFinished", new View(metrics::finished));
    group.counter("rounds", new View(metrics::rounds));
    group.counter("messages", new View(metrics::messages));
    group.counter("rejectedRecords", new View(metrics::rejected));
  }

  /** A counter that the worker keeps, and reporters only read. */
  private record View(LongSupplier count) implements Counter {
    @Override
    public long getCount() {
      return count.getAsLong();
    }

    @Override
    public void inc() {
      inc(1);
    }

    @Override
    public void inc(long amount) {
      throw new UnsupportedOperationException("the worker does the counting");
    }

    @Override
    public void dec() {
      inc(-1);
    }

    @Override
    public void dec(long amount) {
      inc(-amount);
    }
  }
}
