package corral.files.network.text;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user what was read, dropped or assumed. */
public final class ImportLog {
  private final Consumer<String> sink;
  private final Set<String> topics = new HashSet<>();

  public ImportLog(Consumer<String> sink) {
    this.sink = sink;
  }

  public void say(String note) {
    sink.accept(note);
  }

  /** Says only the first note on a topic. */
  public void once(String topic, String note) {
    if (topics.add(topic)) {
      say(note);
    }
  }

  /** Says {@code before}, a count of {@code noun}, and {@code after}, unless the count is 0. */
  public void count(String before, long count, String noun, String after) {
    if (count > 0) {
      say((before + " " + counted(count, noun) + " " + after).strip());
    }
  }

  /** As in "1 node" and "1,138 nodes". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
