package corral.files.network.text;

import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user what was read, dropped or assumed. */
public final class ImportLog {
  private final Consumer<String> sink;
  private final Set<String> topics = new HashSet<>();
  private @Nullable String firstDoubt;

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

  /** Tells of a guess that is the likely cause if the network then falls apart. */
  public void doubt(String note) {
    firstDoubt = Objects.requireNonNullElse(firstDoubt, note);
    say(note);
  }

  public Optional<String> firstDoubt() {
    return Optional.ofNullable(firstDoubt);
  }

  /** As in "1 node" and "1,138 nodes". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
