package corral.files.network.graph;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes contacts of the events in which links go up and down. They may come in any order. */
public final class ContactEvents {
  private static final int DOWN = -1;
  private static final int LINK_BYTES = 200;

  /** A link goes down, or starts the contact with this number. */
  private record Event(BigDecimal time, int contact) {}

  private record Link(int from, int to) {
    Link reversed() {
      return new Link(to, from);
    }
  }

  private final GraphBuilder graph;
  private final Map<Link, List<Event>> links = new LinkedHashMap<>();
  private final Set<Link> raised = new HashSet<>();
  private int early;
  private int stray;

  public ContactEvents(GraphBuilder graph) {
    this.graph = graph;
  }

  /** The edge that was added last goes up. */
  public void up(int from, int to, BigDecimal time) {
    raised.add(link(from, to));
    add(link(from, to), new Event(time, graph.contacts().add(time, time)));
  }

  public void down(int from, int to, BigDecimal time) {
    add(link(from, to), new Event(time, DOWN));
  }

  /** Ends each contact at its link's next down. */
  public void finish() {
    // A log may name the ends in another order when they part.
    for (Link link : List.copyOf(links.keySet())) {
      if (!raised.contains(link) && raised.contains(link.reversed())) {
        requireNonNull(links.remove(link)).forEach(event -> add(link.reversed(), event));
      }
    }
    links.values().stream()
        .flatMap(List::stream)
        .map(Event::time)
        .min(Comparator.naturalOrder())
        .ifPresent(start -> links.forEach((link, events) -> pair(link, events, start)));
    graph
        .log()
        .count(
            "took",
            early,
            "link",
            "whose first event is a down to be up from the start of the trace");
    graph
        .log()
        .count("made no use of", stray, "event", "that found the link already up, or already down");
  }

  private void pair(Link link, List<Event> events, BigDecimal start) {
    ContactTimes contacts = graph.contacts();
    events.sort(Comparator.comparing(Event::time));
    int open = DOWN;
    for (int at = 0; at < events.size(); at++) {
      // Of an up and a down at one time, the one that changes the link comes first.
      if (at + 1 < events.size()
          && events.get(at).time().compareTo(events.get(at + 1).time()) == 0
          && (events.get(at).contact() == DOWN) == (open == DOWN)) {
        Collections.swap(events, at, at + 1);
      }
      Event event = events.get(at);
      if ((event.contact() == DOWN) != (open == DOWN)) {
        contacts.end(Math.max(open, event.contact()), open == DOWN ? null : event.time());
        open = event.contact();
      } else if (at == 0) {
        graph.edge(link.from(), link.to(), false, GraphBuilder.Values.NONE);
        contacts.add(start, event.time());
        early++;
      } else {
        stray++;
      }
    }
  }

  private Link link(int from, int to) {
    return graph.isUndirected() && from > to ? new Link(to, from) : new Link(from, to);
  }

  private void add(Link link, Event event) {
    if (links.containsKey(link) || graph.hasRoomFor(LINK_BYTES)) {
      links.computeIfAbsent(link, key -> new ArrayList<>()).add(event);
    }
  }
}
