package corral.weights.admm;

import static java.util.Objects.requireNonNullElse;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Followers' work that is begun on other processors, in the rounds before its result is needed. It
 * is no part of any state, so work that a restore has lost must be done in the follower's turn.
 */
final class WorkAhead<T> {
  private final Map<Integer, FutureTask<T>> begun = new LinkedHashMap<>();

  void begin(int follower, Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    begun.put(follower, task);
    ForkJoinPool.commonPool().execute(task);
  }

  /** The result; null if none was begun. While another thread is at it, this one does the next. */
  @Nullable T finish(int follower) {
    FutureTask<T> task = begun.remove(follower);
    if (task == null) {
      return null;
    }
    task.run();
    for (Iterator<FutureTask<T>> others = begun.values().iterator();
        others.hasNext() && !task.isDone(); ) {
      others.next().run();
    }
    try {
      return task.get();
    } catch (ExecutionException e) {
      throw ExceptionUtils.asRuntimeException(requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
