package corral.run.monitor;

import corral.run.actor.Capacity;
import corral.run.actor.WorkerMetrics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Keeps a worker's runs within its {@link Capacity}. The rest wait, oldest first. */
public final class Admission {
  private final Capacity capacity;
  private final WorkerMetrics metrics;
  private final Set<Monitor> admitted = new HashSet<>();
  private final Set<Monitor> waiting = new LinkedHashSet<>();
  private int slots;
  private long bytes;

  public Admission(Capacity capacity, WorkerMetrics metrics) {
    this.capacity = capacity;
    this.metrics = metrics;
  }

  long memoryBytes() {
    return capacity.memoryBytes();
  }

  /** Says whether a run may start, and if not puts it in line. */
  boolean admit(Monitor monitor) {
    if (admitted.contains(monitor)) {
      return true;
    }
    if (fits(monitor)) {
      force(monitor);
      return true;
    }
    waiting.add(monitor);
    count();
    return false;
  }

  /** Counts a run that has already started. */
  public void force(Monitor monitor) {
    waiting.remove(monitor);
    admitted.add(monitor);
    slots += slots(monitor);
    bytes += monitor.scenario().memoryBytes();
    count();
  }

  /** Forgets a run that has ended, and returns those that its room lets in. */
  public List<Monitor> release(Monitor monitor) {
    waiting.remove(monitor);
    if (admitted.remove(monitor)) {
      slots -= slots(monitor);
      bytes -= monitor.scenario().memoryBytes();
    }
    List<Monitor> next = new ArrayList<>();
    Iterator<Monitor> line = waiting.iterator();
    while (slots < capacity.maxRunning() && line.hasNext()) {
      Monitor candidate = line.next();
      if (fits(candidate)) {
        line.remove();
        force(candidate);
        next.add(candidate);
      }
    }
    count();
    return next;
  }

  private boolean fits(Monitor monitor) {
    return admitted.isEmpty()
        || (slots + slots(monitor) <= capacity.maxRunning()
            && bytes + monitor.scenario().memoryBytes() <= capacity.memoryBytes());
  }

  /** A live run never ends by itself, so it must not hold a slot that others wait for. */
  private static int slots(Monitor monitor) {
    return monitor.scenario().settings().live() ? 0 : 1;
  }

  private void count() {
    metrics.setLoad(admitted.size(), waiting.size());
  }
}
