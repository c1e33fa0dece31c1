package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Leader;
import corral.bodies.Rules;
import corral.bodies.inspect.FormationProgress;
import corral.bodies.world.FreeSpace;
import corral.bodies.world.Opening;
import corral.run.output.Status;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Explains why some bodies are not on their slots round a target. */
final class StuckDiagnosis {
  private final Rules rules;
  private final double[] rows;
  private final double[] target;
  private final ReportedPlaces reported;
  private final @Nullable FreeSpace space;
  private final List<String> causes = new ArrayList<>();
  private final Set<Integer> blamed = new LinkedHashSet<>();

  StuckDiagnosis(Rules rules, double[] rows, double[] target, ReportedPlaces reported) {
    this.rules = rules;
    this.rows = rows;
    this.target = target;
    this.reported = reported;
    space = rules.freeSpace();
  }

  /** {@code hearing} says why some followers have no estimate, or a wrong one. */
  Verdict verdict(Function<List<Integer>, String> hearing, Predicate<String> isSilent) {
    blame(
        reported.robots().filter(body -> isSilent.test(reported.id(body))),
        "silent",
        silent -> "a set-point waits for its robot");
    blame(
        reported.robots().filter(body -> !Body.hasPose(rows, body)),
        "no pose has come from",
        unheard -> "nothing moves until each robot has reported");
    // Leaders come first, since followers' troubles may follow from theirs.
    int before = blamed.size();
    blameMotion(body -> Body.kind(rows, body).leads(), hearing);
    blameMotion(
        body -> Body.kind(rows, body).follows(),
        blamed.size() == before ? hearing : misled -> "their leaders have not arrived");
    blame(
        reported
            .robots()
            .filter(
                body ->
                    Body.kind(rows, body).isSteered()
                        && reported.error(body, target) > rules.tolerance()),
        "further from their slots than bodies.tolerance by their own poses, though their set-points are there",
        astray -> "if that is noise, raise the tolerance");
    return new Verdict(
        Status.STUCK,
        "the formation has stopped short; "
            + (causes.isEmpty() ? "bodies keep moving on their slots" : String.join("; ", causes)),
        true,
        blamed.stream().map(reported::id).toList());
  }

  private void blameMotion(IntPredicate among, Function<List<Integer>, String> hearing) {
    int[] misled =
        FormationProgress.misled(rules, rows, target).stream()
            .mapToInt(body -> body)
            .filter(among)
            .toArray();
    int[] jammed =
        FormationProgress.jammed(rules, rows, target).stream()
            .mapToInt(body -> body)
            .filter(among)
            .toArray();
    blame(
        bodies().filter(among).filter(body -> Body.lacksRoom(rows, body)),
        "without room",
        this::room);
    blame(
        IntStream.concat(IntStream.of(misled), IntStream.of(jammed))
            .filter(body -> wallOn(body) != null),
        "with a slot or goal in a wall",
        this::blockedSlot);
    blame(bodies().filter(among).filter(body -> Body.hasNoWay(rows, body)), "cut off", this::noWay);
    blame(IntStream.of(misled), "with no estimate of the leaders' mean, or a wrong one", hearing);
    blame(IntStream.of(jammed), "jammed", this::advice);
  }

  /** Names those of some bodies that no earlier cause accounts for. */
  private void blame(IntStream bodies, String what, Function<List<Integer>, String> why) {
    List<Integer> fresh = bodies.boxed().filter(blamed::add).toList();
    if (!fresh.isEmpty()) {
      causes.add(what + ": " + names(fresh) + " (" + why.apply(fresh) + ")");
    }
  }

  private IntStream bodies() {
    return IntStream.range(0, Body.count(rows)).filter(body -> Body.kind(rows, body).isSteered());
  }

  private String room(List<Integer> lacking) {
    long all =
        bodies()
            .filter(body -> Body.kind(rows, body).follows() && !Body.hasOwnOffset(rows, body))
            .count();
    return String.format(
        Locale.ROOT,
        "the leaders' hull, or the free space round them, is too small: %,d of %,d followers would fit; %s",
        all - lacking.size(),
        all,
        IntStream.range(0, Body.count(rows)).filter(body -> Leader.counts(rows, body)).count() == 1
                && rules.formation().shape() == FormationSettings.Shape.HULL
            ? "one leader has no hull, so add leaders or take another shape"
            : "give them more room, or lower bodies.separation");
  }

  private double[] slot(int body) {
    return Arrays.copyOf(Body.slot(rows, body, target), 3);
  }

  /** The wall that a body's slot is in, or too near. */
  private @Nullable String wallOn(int body) {

    return space == null
        ? null
        : space.obstruction(
            slot(body), rules.clearance() + (Body.isReal(rows, body) ? rules.margin() : 0));
  }

  private String blockedSlot(List<Integer> bodies) {
    String wall = requireNonNull(wallOn(bodies.get(0)));
    return place(slot(bodies.get(0)))
        + (wall.startsWith("obstacles") ? " is in world." : " is outside world.")
        + wall
        + ", or nearer to it than a body may be; move it";
  }

  private String noWay(List<Integer> bodies) {
    double[] from = Arrays.copyOf(Body.position(rows, bodies.get(0), rules), 3);
    double[] to = slot(bodies.get(0));
    Opening door = Opening.narrowest(rules.world(), rules.size(), from, to);
    return door == null
        ? "walls close off every way from " + place(from) + " to " + place(to)
        : String.format(
            Locale.ROOT,
            "the opening at %s is too narrow: it is %.3g wide, and a body needs %.3g; widen it, or lower bodies.clearance",
            place(door.place()),
            door.width(),
            Opening.NEEDED * rules.size().clearance());
  }

  private String place(double[] place) {
    return Arrays.stream(place, 0, rules.dimension())
        .mapToObj(value -> String.format(Locale.ROOT, "%.2f", value))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private String names(List<Integer> bodies) {
    return Ids.list(bodies.stream().map(reported::id).toList());
  }

  private String advice(List<Integer> jammed) {
    for (int robot : reported.unsteered().toArray()) {
      if (standsOnSlot(robot, jammed, rules.margin())) {
        return "the robot "
            + Ids.quote(reported.id(robot))
            + " stands on a slot: take it off the floor and remove it, or move the leaders";
      }
    }
    for (int leader = 0; leader < Body.count(rows); leader++) {
      if ((Body.kind(rows, leader) == Kind.SOLID_LEADER
              || Body.kind(rows, leader) == Kind.STEERED_LEADER)
          && standsOnSlot(leader, jammed, 0)) {
        return "the leader "
            + Ids.quote(reported.id(leader))
            + " stands on a slot or a goal: move one of the two";
      }
    }
    for (int other : bodies().filter(body -> Body.kind(rows, body).follows()).toArray()) {
      if (standsOnSlot(other, jammed.stream().limit(10).toList(), 0)
          && Body.error(rows, other, target) <= rules.tolerance()) {
        return Ids.quote(reported.id(other))
            + " has a slot too near one of theirs: change an offset or a goal";
      }
    }
    return jammed.stream().anyMatch(body -> Body.isReal(rows, body))
        ? "a robot that does not follow its set-point holds it back"
        : rules.world().equals(World.OPEN)
            ? "they block each other: give the slots more room"
            : "they block each other near "
                + place(Body.position(rows, jammed.get(0), rules))
                + ": give them more room there";
  }

  private boolean standsOnSlot(int other, List<Integer> bodies, double itsMargin) {
    return bodies.stream()
        .anyMatch(
            body -> {
              double[] slot = Body.slot(rows, body, target);
              return other != body
                  && Body.distance(reported.rows(), other, slot)
                      < rules.separation()
                          + itsMargin
                          + (Body.isReal(rows, body) ? rules.margin() : 0);
            });
  }
}
