package corral.sweep;

import corral.run.client.Ending;
import corral.run.client.FewestRounds;
import corral.run.output.Status;
import corral.run.plan.SharedWeights;
import corral.run.plan.ValidatedScenario;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a grid from its checks to a row for every run. One thread drives it, and any may watch. */
public final class Sweep {
  private static final long PATIENCE_SECONDS = 30;

  private final Grid grid;
  private final RunsFile file;
  private final CurvesFile curves;
  private final Setups setups;
  private final BitSet done;

  /** By the first run on each network that has one. */
  private final Map<Integer, Integer> leastRoundsByRun = new HashMap<>();

  /** Likewise, {@link RunOrder#key}. */
  private final Map<Integer, Integer> weightsByRun = new HashMap<>();

  private final AtomicInteger rows = new AtomicInteger();
  private int unfit;
  private long runBytes;

  private volatile boolean stopped;

  public Sweep(Grid grid, RunsFile file) throws IOException {
    this.grid = grid;
    this.file = file;
    curves = CurvesFile.open(file.directory(), grid, file.fresh());
    setups = new Setups(grid);
    done = file.finished();
    rows.set(done.cardinality());
  }

  /**
   * Checks each combination, and gives those that do not fit their rows. Where each seed draws a
   * network, this checks the first, and the others are checked as they are drawn.
   */
  public void check(Consumer<String> progress) throws IOException {
    for (int first = 0; first < grid.runs() && !stopped; first += grid.seeds()) {
      progress.accept(
          String.format(
              Locale.ROOT,
              "checking combination %,d of %,d",
              first / grid.seeds() + 1,
              grid.combinations()));
      if (admit(first, setups) == null) {
        unfit++;
      }
    }
  }

  /** A run's scenario; null if it does not fit, and then every run on that network has its row. */
  private @Nullable Scenario admit(int run, @Nullable Setups seen) throws IOException {
    try {
      Scenario scenario = grid.scenario(run);
      ValidatedScenario valid = ValidatedScenario.of(scenario, 1, Long.MAX_VALUE);
      Integer leastRounds = FewestRounds.of(valid.network(), valid.settings());
      if (leastRounds != null) {
        leastRoundsByRun.put(run, leastRounds);
      }
      Integer weights = RunOrder.key(valid);
      if (weights != null) {
        weightsByRun.put(run, weights);
      }
      runBytes = Math.max(runBytes, valid.memoryBytes());
      if (seen != null) {
        seen.add(scenario, valid.network(), leastRounds);
      }
      return scenario;
    } catch (BadInputException e) {
      Ending refusal = Ending.of(Status.REJECTED.result("", "", 0, e.getMessage()), null);
      int end = run + runsOnANetwork();
      for (int each = done.nextClearBit(run); each < end; each = done.nextClearBit(each)) {
        add(each, new Runner.Ended(refusal, Curve.NONE));
      }
      return null;
    }
  }

  private int runsOnANetwork() {
    return grid.drawn() ? 1 : grid.seeds();
  }

  /** The combinations that failed their checks. */
  public int unfit() {
    return unfit;
  }

  /** An estimate of the memory that the largest run needs. */
  public long runBytes() {
    return runBytes;
  }

  /** The runs that have a row. */
  public int rows() {
    return rows.get();
  }

  /** Makes {@link #check} and {@link #run} return soon. */
  public void stop() {
    stopped = true;
  }

  /** Runs all that have no row yet. */
  public void run(Runner runner, Consumer<String> progress)
      throws IOException, InterruptedException, ExecutionException {
    int before = rows();
    long started = System.nanoTime();
    long heard = started;
    RunOrder order = new RunOrder(done, grid.runs());
    SharedWeights shared = SharedWeights.open();
    try (shared) {
      while (rows() < grid.runs() && !stopped) {
        long now = System.nanoTime();
        progress.accept(
            status(
                (rows() - before) * 1e9 / (now - started + 1),
                TimeUnit.NANOSECONDS.toSeconds(now - heard)));
        start(order, runner);
        for (Map.Entry<Integer, Runner.Ended> ended : runner.poll().entrySet()) {
          add(ended.getKey(), ended.getValue());
          order.ended(ended.getKey());
          heard = System.nanoTime();
        }
      }
    }
  }

  private void start(RunOrder order, Runner runner) throws IOException {
    while (runner.hasRoom() && !stopped) {
      int run = order.next();
      if (run < 0) {
        return;
      }
      Scenario drawn = grid.drawn() ? admit(run, null) : null;
      if (!done.get(run) && order.mayStart(run, weightsByRun.get(run - run % runsOnANetwork()))) {
        runner.start(run, drawn != null ? drawn : grid.scenario(run));
      }
    }
  }

  private String status(double rate, long silentSeconds) {
    String count = String.format(Locale.ROOT, "%,d of %,d runs", rows(), grid.runs());
    if (silentSeconds >= PATIENCE_SECONDS) {
      return count + "; no result for " + silentSeconds + " s";
    }
    return rate == 0
        ? count
        : String.format(
            Locale.ROOT,
            "%s, %,.1f a second, about %,.0f s left at that pace",
            count,
            rate,
            (grid.runs() - rows()) / rate);
  }

  private void add(int run, Runner.Ended ended) throws IOException {
    if (grid.keepsCurve(run)) {
      curves.add(run, ended.curve());
    }
    file.add(
        run,
        new ResultColumn.Outcome(
            ended.ending(), leastRoundsByRun.get(run - run % runsOnANetwork())));
    done.set(run);
    rows.incrementAndGet();
  }

  /** Once every run has a row: puts the rows in order, writes the page, and sums up. */
  public SweepSummary finish(Pooling pooling, Path page) throws IOException {
    Map<Integer, Curve> byRun = curves.sort();
    List<Combination> combinations = new ArrayList<>();
    Set<String> found = new HashSet<>();
    for (int at = 0; at < pooling.combinations(); at++) {
      Combination combination = Combination.of(pooling, at, setups.settings(), file, byRun);
      combination.groups().values().forEach(group -> found.addAll(group.figures().keySet()));
      combinations.add(combination);
    }
    file.sort();
    List<String> figures = file.figures().stream().filter(found::contains).toList();
    SweepSummary findings = new SweepSummary(pooling, setups.settings(), figures, combinations);
    SweepPage.write(page, findings, setups);
    return findings;
  }
}
