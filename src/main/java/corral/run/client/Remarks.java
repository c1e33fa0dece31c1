package corral.run.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.avro.Result;
import corral.avro.WeightEntry;
import corral.avro.Weights;
import corral.run.output.Measure;
import corral.run.output.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is said in words about runs, once for the terminal and the pages. A remark that does not
 * apply is empty.
 */
public final class Remarks {
  /** Less overshoot than this is rounding error. */
  public static final double NO_OVERSHOOT = 1e-9;

  public static final double NOTABLE_OVERSHOOT = 1e-6;

  public static final String LIVE_ENDED =
      "run ends a live scenario when it first settles; to change it, use serve";

  private Remarks() {}

  /**
   * All that applies to one run, beyond its reason. {@code advice} is that of {@link FewestRounds}.
   */
  public static List<String> on(
      Ending ending, @Nullable Integer leastRounds, @Nullable String advice) {
    String fewest =
        leastRounds == null || advice == null
            ? ""
            : String.format(
                Locale.ROOT, "the fewest rounds possible are %,d; %s", leastRounds, advice);
    return applying(
        Stream.concat(
            warnings(ending).stream(), Stream.of(ownRows(ending.result().getWeights()), fewest)));
  }

  /** What must be known, beyond its reason, before a run's figures are set beside another's. */
  public static List<String> warnings(Ending ending) {
    Result result = ending.result();
    Weights weights = result.getWeights();
    boolean cutShort = weights != null && weights.getStatus().equals("iteration-limit");
    return applying(
        Stream.of(
            stoppedShort(ending),
            cutShort ? "the weight method stopped at its iteration limit" : "",
            strayed(result)));
  }

  /** All that applies to each method of a comparison, and why some were not run. */
  public static List<String> on(Comparison comparison) {
    Map<String, List<String>> methodsByRemark = new LinkedHashMap<>();
    for (Comparison.Run run : comparison.runs()) {
      Weights weights = run.result().getWeights();
      boolean borrows = weights != null && !weights.getMethod().equals(run.method());
      applying(
              Stream.concat(
                  Stream.of(
                      borrows ? "on the weights of " + requireNonNull(weights).getMethod() : "",
                      ownRows(weights),
                      requireNonNullElse(run.result().getReason(), "")),
                  warnings(run.recording().ending()).stream()))
          .forEach(
              remark ->
                  methodsByRemark
                      .computeIfAbsent(remark, first -> new ArrayList<>())
                      .add(run.method()));
    }
    List<String> remarks = new ArrayList<>();
    methodsByRemark.forEach(
        (remark, methods) -> remarks.add(String.join(", ", methods) + ": " + remark));
    comparison
        .skipped()
        .forEach(each -> remarks.add(each.method() + " was not run: " + each.reason()));
    return remarks;
  }

  private static List<String> applying(Stream<String> remarks) {
    return remarks.filter(remark -> !remark.isEmpty()).toList();
  }

  /** That a run is judged by its protocol's rule, and is not within the tolerance of the mean. */
  public static String stoppedShort(Ending ending) {
    Result result = ending.result();
    Double reached = ending.measures().get(Measure.ROUNDS_TO_TOLERANCE.label());
    if (reached == null || !reached.isNaN()) {
      return "";
    }
    if ("classic".equals(result.getProtocol())) {
      return "classic does not aim at the leaders' mean, and has not reached it; its error is measured from a point of its own for each follower";
    }
    return Status.CONVERGED.is(result)
        ? String.format(
            Locale.ROOT,
            "%s stopped by its own rule, with an error of %.2e, which is above the tolerance",
            result.getProtocol(),
            result.getMaxError())
        : "";
  }

  /** The figures that the paper's Table I has, where the method gives them. */
  public static String ownRows(@Nullable Weights weights) {
    return weights == null || weights.getRawNorm() == null
        ? ""
        : String.format(
            Locale.ROOT,
            "the agents' own rows, which the paper reports, have norm %.4f and radius %.4f",
            weights.getRawNorm(),
            weights.getRawSpectralRadius());
  }

  /** That negative weights made followers overshoot. */
  public static String strayed(Result result) {
    List<WeightEntry> entries =
        result.getWeights() == null ? null : result.getWeights().getEntries();
    return result.getOvershoot() != null
            && result.getOvershoot() > NOTABLE_OVERSHOOT
            && entries != null
            && entries.stream().anyMatch(entry -> entry.getWeight() < 0)
        ? "negative weights sent followers out of bounds; weights.nonnegative=true forbids them"
        : "";
  }

  /**
   * Which methods did best, by their true errors if any reached the tolerance; and the fewest
   * rounds.
   */
  public static List<String> verdicts(Comparison comparison) {
    List<Comparison.Run> converged =
        comparison.runs().stream()
            .filter(run -> run.unread().isEmpty() && Status.CONVERGED.is(run.result()))
            .toList();
    List<Comparison.Run> reached =
        converged.stream().filter(run -> toTolerance(run) != null).toList();
    // Among equals, the weights that took the least to find.
    Comparator<Weights> cheaper =
        Comparator.comparingLong(Weights::getMessages).thenComparingInt(Weights::getIterations);
    List<Comparison.Run> ranked =
        (reached.isEmpty() ? converged : reached)
            .stream()
                .sorted(
                    Comparator.comparingLong(Remarks::rounds)
                        .thenComparing(
                            run -> run.result().getWeights(), Comparator.nullsFirst(cheaper)))
                .toList();
    List<String> unranked = unranked(comparison);
    List<String> verdicts =
        ranked.isEmpty()
            ? new ArrayList<>(
                List.of("No method converged" + (unranked.isEmpty() ? "." : " on this problem.")))
            : winners(
                ranked, reached.isEmpty() ? "Fewest rounds" : "Fewest rounds to the tolerance");
    verdicts.addAll(unranked);
    if (comparison.leastRounds() != null) {
      verdicts.add(
          String.format(
              Locale.ROOT,
              "No protocol can take fewer rounds than %,d.",
              comparison.leastRounds()));
    }
    return verdicts;
  }

  /** Which methods ran another problem than the scenario's, and why. */
  private static List<String> unranked(Comparison comparison) {
    Map<List<String>, List<String>> methods = new LinkedHashMap<>();
    comparison.runs().stream()
        .filter(run -> !run.unread().isEmpty())
        .forEach(
            run ->
                methods.computeIfAbsent(run.unread(), keys -> new ArrayList<>()).add(run.method()));
    return methods.entrySet().stream()
        .map(
            each ->
                "Not ranked: %s, which ran without %s."
                    .formatted(
                        String.join(", ", each.getValue()), String.join(" and ", each.getKey())))
        .toList();
  }

  private static List<String> winners(List<Comparison.Run> ranked, String title) {
    List<String> winners = new ArrayList<>(List.of(score(title, ranked.get(0))));
    Optional<Comparison.Run> weighted =
        ranked.stream().filter(run -> run.result().getWeights() != null).findFirst();
    if (ranked.get(0).result().getWeights() == null) {
      weighted.ifPresent(run -> winners.add(score("Fewest with weights", run)));
    }
    if (weighted.filter(run -> run.result().getOvershoot() > NO_OVERSHOOT).isPresent()) {
      ranked.stream()
          .filter(run -> run.result().getOvershoot() <= NO_OVERSHOOT)
          .findFirst()
          .ifPresent(run -> winners.add(score("Fewest without overshoot", run)));
    }
    return winners;
  }

  private static String score(String title, Comparison.Run run) {
    return String.format(Locale.ROOT, "%s: %s, %,d", title, run.method(), rounds(run));
  }

  private static @Nullable Number toTolerance(Comparison.Run run) {
    return run.recording().ending().cells().get(Measure.ROUNDS_TO_TOLERANCE.label());
  }

  private static long rounds(Comparison.Run run) {
    return requireNonNullElse(toTolerance(run), run.result().getRounds()).longValue();
  }
}
