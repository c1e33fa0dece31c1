package corral.rounds.links;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Spreads work on many bodies over the processors. Each thread has scratch space of its own, and a
 * body's work must not depend on another's, so results do not depend on how many threads there are.
 */
final class Threads<T> {
  /** For fewer bodies than these, waking another thread costs more than it saves. */
  private static final int WORTH_SHARING = 256;

  /** A thread takes so many at a time. */
  private static final int CHUNK = 64;

  private final Supplier<T> maker;
  private final List<T> scratch = new ArrayList<>();

  Threads(Supplier<T> maker) {
    this.maker = maker;
  }

  /** Does the work once for each index below a count. */
  void forEach(int count, ObjIntConsumer<T> work) {
    int threads = Math.min(1 + count / WORTH_SHARING, 1 + ForkJoinPool.getCommonPoolParallelism());
    while (scratch.size() < threads) {
      scratch.add(maker.get());
    }
    AtomicInteger taken = new AtomicInteger();
    IntStream all = IntStream.range(0, threads);
    (threads > 1 ? all.parallel() : all)
        .forEach(
            thread -> {
              T own = scratch.get(thread);
              for (int from = taken.getAndAdd(CHUNK); from < count; from = taken.getAndAdd(CHUNK)) {
                for (int index = from; index < Math.min(count, from + CHUNK); index++) {
                  work.accept(own, index);
                }
              }
            });
  }
}
