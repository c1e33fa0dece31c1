package corral.files.network.graph;

import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The named relations that a file's edges belong to, of which the user may choose one. */
public final class Relations {
  private final @Nullable String chosen;
  private final Set<String> names = new LinkedHashSet<>();
  private long leftOut;

  /** Takes the edges of one relation, or of all for null. */
  public Relations(@Nullable String chosen) {
    this.chosen = chosen;
  }

  /** Whether to take an edge of this relation, whose name is empty if it has none. */
  public boolean takes(String name) {
    if (!name.isEmpty()) {
      names.add(name);
    }
    boolean taken = chosen == null || chosen.equals(name);
    leftOut += taken ? 0 : 1;
    return taken;
  }

  /** Says what was merged or left out. */
  public void finish(ImportLog log) {
    if (chosen != null && !names.contains(chosen)) {
      throw new BadInputException(
          "there is no relation %s; %s"
              .formatted(
                  Ids.quote(chosen),
                  names.isEmpty() ? "leave --relation out" : Spelling.suggest(chosen, names)));
    }
    if (chosen == null && names.size() > 1) {
      log.say("merged the relations " + Ids.list(List.copyOf(names)) + "; --relation keeps one");
    }
    log.count("left out", leftOut, "edge", "of other relations");
  }
}
