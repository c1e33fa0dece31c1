package corral.ros;

import static java.util.Objects.requireNonNull;

import corral.ros.Pilot.State;
import corral.scenario.Ids;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user which robots are heard, and why any stands. It says only what is new. */
final class RollCall {
  private final RosSettings settings;
  private final Map<String, Pilot> pilots;
  private final Consumer<String> notes;
  private final Map<String, State> states = new HashMap<>();
  private final Set<String> unread = new HashSet<>();
  private @Nullable List<String> heard;

  RollCall(RosSettings settings, Map<String, Pilot> pilots, Consumer<String> notes) {
    this.settings = settings;
    this.pilots = pilots;
    this.notes = notes;
  }

  void call(double now) {
    Map<State, List<String>> changed = new EnumMap<>(State.class);
    List<String> heardNow = new ArrayList<>();
    pilots.forEach(
        (id, pilot) -> {
          State state = pilot.state(now);
          if (states.put(id, state) != state) {
            changed.computeIfAbsent(state, key -> new ArrayList<>()).add(id);
          }
          if (state.hasPose()) {
            heardNow.add(id);
          }
        });
    if (!heardNow.equals(heard)) {
      heard = heardNow;
      notes.accept(
          "hears %d of %d robots%s"
              .formatted(heard.size(), pilots.size(), heard.isEmpty() ? "" : ": " + names(heard)));
    }
    changed.forEach((state, ids) -> explain(state, ids).forEach(notes));
    pilots.forEach(
        (id, pilot) -> {
          if (!pilot.lacksReader()) {
            unread.remove(id);
          } else if (unread.add(id)) {
            notes.accept(
                "%s: nothing subscribes to %s on %s; see --command-type and --command-topic"
                    .formatted(
                        id, settings.commandType().qualified(), settings.commandTopic().of(id)));
          }
        });
  }

  private List<String> explain(State state, List<String> ids) {
    return switch (state) {
      case UNHEARD -> each(ids, "not heard; listening for %s");
      case SILENT -> each(ids, "stopped, since its poses are stale; listening for %s");
      case NOT_FINITE -> each(ids, "refused %s, whose position or orientation is not a number");
      case FROZEN -> each(ids, "refused %s, whose stamp does not advance");
      case WRONG_FRAME -> ids.stream().map(this::wrongFrame).toList();
      case NO_SET_POINT -> all(ids, "no set-point yet, and so no command");
      case STALE_SET_POINT -> all(ids, "stopped, since set-points no longer come");
      case HELD -> all(ids, "stopped by a hold");
      case OUT_OF_REACH -> all(ids, "stopped, out of reach of the set-point");
      case STEERED -> all(ids, "steered");
    };
  }

  private String wrongFrame(String id) {
    return "%s: refused %s, which is in the frame %s and not %s. Each robot's own odometry starts at zero, so all need one common frame. Give --pose-topic and --pose-type of your localisation or motion capture, or --frame if this is the common one"
        .formatted(
            id,
            source(id),
            Ids.quote(requireNonNull(pilots.get(id)).lastFrame()),
            Ids.quote(settings.frame()));
  }

  private List<String> each(List<String> ids, String text) {
    return ids.stream().map(id -> id + ": " + text.formatted(source(id))).toList();
  }

  private static List<String> all(List<String> ids, String text) {
    return List.of(names(ids) + ": " + text);
  }

  private String source(String id) {
    return settings.poseType().qualified() + " on " + settings.poseTopic().of(id);
  }

  private static String names(List<String> ids) {
    return String.join(", ", ids);
  }
}
