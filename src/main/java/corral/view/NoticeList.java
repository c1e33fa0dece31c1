package corral.view;

import corral.avro.Notice;
import corral.run.input.Origin;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A live run's latest notices, and those that still hold however many have come since. */
final class NoticeList {
  private static final int MAX_LATEST = 20;

  /** Newest first. */
  private final Deque<Entry> latest = new ArrayDeque<>();

  private @Nullable Entry split;
  private @Nullable Entry hold;
  private @Nullable Entry waiting;
  private @Nullable Entry unsafe;
  private @Nullable Entry stuck;

  /** A notice, less the names of its run. The agents of a split are those that are cut off. */
  record Entry(long round, String kind, String text, List<String> agents) {}

  void add(Notice notice) {
    Entry entry =
        new Entry(
            notice.getRound(),
            notice.getKind(),
            Origin.shorten(notice.getText()),
            notice.getAgents());
    latest.addFirst(entry);
    if (latest.size() > MAX_LATEST) {
      latest.removeLast();
    }
    switch (entry.kind()) {
      case "split" -> split = entry;
      case "healed" -> split = null;
      case "held", "resumed" -> hold = entry;
      case "waiting" -> waiting = entry;
      case "unsafe" -> unsafe = entry;
      case "stuck" -> stuck = entry;
      default -> {}
    }
  }

  List<Entry> latest() {
    return List.copyOf(latest);
  }

  @Nullable Entry split() {
    return split;
  }

  @Nullable Entry stuck() {
    return stuck;
  }

  @Nullable Entry unsafe() {
    return unsafe;
  }

  /**
   * Whether the bodies are held, by the notice or the details that are newer; null if neither says.
   */
  @Nullable Boolean held(BodyTrace.@Nullable Standing bodies) {
    if (hold != null && (bodies == null || hold.round() >= bodies.round())) {
      return hold.kind().equals("held");
    }
    return bodies == null ? null : bodies.held();
  }

  /** The robots that the fleet waits for, likewise. */
  List<String> awaited(BodyTrace.@Nullable Standing bodies) {
    if (waiting != null && (bodies == null || waiting.round() > bodies.round())) {
      return waiting.agents();
    }
    return bodies == null ? List.of() : bodies.awaited();
  }

  long bytes() {
    return latest.stream()
        .flatMap(entry -> Stream.concat(Stream.of(entry.text()), entry.agents().stream()))
        .mapToLong(text -> 48L + text.length())
        .sum();
  }
}
