package corral.rounds;

import static java.util.Objects.requireNonNullElse;

import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Numbered pieces of work that are begun on other processors, before their results are needed. They
 * are no part of any state, so work that a restore has lost must be done when it is needed.
 */
public final class WorkAhead<T> {
  private final Map<Long, FutureTask<T>> begun = new ConcurrentSkipListMap<>();

  public void begin(long number, Supplier<T> work) {
    begun.put(number, new FutureTask<>(work::get));
    // A pool that is slow to come to it must not hold on to its result.
    ForkJoinPool.commonPool()
        .execute(() -> Optional.ofNullable(begun.get(number)).ifPresent(FutureTask::run));
  }

  /** The result; null if none was begun. While another thread is at it, this one does the next. */
  public @Nullable T finish(long number) {
    FutureTask<T> task = begun.remove(number);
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
