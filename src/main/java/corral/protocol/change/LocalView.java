package corral.protocol.change;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * An agent's {@link Itinerary} as the head of its state: a header, then its links, its accounts,
 * its events in order of round, and its path. Events switch links on and off, so a round costs no
 * more than the events that are due in it.
 */
public final class LocalView {
  private static final int UNBLOCK = 0;
  private static final int BLOCK = 1;
  private static final int ALARM = 2;

  private record Event(long round, int kind, int subject) {}

  private final Layout header = new Layout();
  private final Scalar size = header.scalar();
  private final Scalar slot = header.scalar();
  private final Scalar joins = header.scalar();
  private final Scalar ends = header.scalar();
  private final Scalar fails = header.scalar();
  private final Scalar period = header.scalar();
  private final Scalar inLinks = header.scalar();
  private final Scalar allLinks = header.scalar();
  private final Scalar accounts = header.scalar();

  /** The events that happen once come first, and then those of one period. */
  private final Scalar onceEvents = header.scalar();

  private final Scalar allEvents = header.scalar();
  private final Scalar nextOnce = header.scalar();
  private final Scalar nextPeriodic = header.scalar();

  /** The last round whose events have been applied. */
  private final Scalar reached = header.scalar();

  private final Layout link = new Layout();

  /** How many reasons there are for the link to be down. */
  private final Scalar blocks = link.scalar();

  private final Scalar value = link.scalar();

  private final Layout account = new Layout();
  private final Scalar peer = account.scalar();
  private final Scalar accountLink = account.scalar();
  private final Scalar closes = account.scalar();
  private final Vector given;

  private final Layout event = new Layout();
  private final Scalar eventRound = event.scalar();
  private final Scalar eventKind = event.scalar();
  private final Scalar eventSubject = event.scalar();
  private double[] state = {};

  public LocalView(int dimension) {
    given = account.vector(dimension + 1);
  }

  double[] write(Itinerary plan) {
    List<Itinerary.Link> links = Stream.concat(plan.in().stream(), plan.out().stream()).toList();
    List<Event> once = new ArrayList<>();
    List<Event> periodic = new ArrayList<>();
    int[] blocked = new int[links.size()];
    for (int at = 0; at < links.size(); at++) {
      // A sender acts in the round before its message arrives.
      blocked[at] =
          addEvents(
              links.get(at), at, at < plan.in().size() ? 0 : 1, plan.period(), once, periodic);
    }
    plan.alarms().forEach(alarm -> once.add(new Event(alarm.round(), ALARM, alarm.slot())));
    once.sort(Comparator.comparingLong(Event::round));
    periodic.sort(Comparator.comparingLong(Event::round));
    List<Event> events = Stream.concat(once.stream(), periodic.stream()).toList();

    int pathAt =
        header.size()
            + links.size() * link.size()
            + plan.accounts().size() * account.size()
            + events.size() * event.size();
    load(new double[pathAt + plan.path().length]);
    System.arraycopy(plan.path(), 0, state, pathAt, plan.path().length);
    size.set(state.length);
    slot.set(plan.slot());
    joins.set((double) plan.stay().joins());
    ends.set((double) plan.stay().ends());
    fails.set(plan.stay().fails() ? 1 : 0);
    period.set(plan.period());
    inLinks.set(plan.in().size());
    allLinks.set(links.size());
    accounts.set(plan.accounts().size());
    onceEvents.set(once.size());
    allEvents.set(events.size());
    nextPeriodic.set(once.size());
    reached.set(-1);
    for (int at = 0; at < links.size(); at++) {
      selectLink(at);
      blocks.set(blocked[at]);
      value.set(links.get(at).value());
    }
    for (int at = 0; at < plan.accounts().size(); at++) {
      Itinerary.Account opened = plan.accounts().get(at);
      account(at).copyFrom(Arrays.copyOf(opened.given(), given.length()), 0);
      peer.set(opened.peer());
      accountLink.set(opened.link());
      closes.set((double) opened.closes());
    }
    for (int at = 0; at < events.size(); at++) {
      selectEvent(at);
      eventRound.set((double) events.get(at).round());
      eventKind.set(events.get(at).kind());
      eventSubject.set(events.get(at).subject());
    }
    return state;
  }

  /** Lists a link's events, each so many rounds early, and returns its blocks before the first. */
  private static int addEvents(
      Itinerary.Link link,
      int number,
      int early,
      int period,
      List<Event> once,
      List<Event> periodic) {
    int blocked = 0;
    if (link.first() > 1) {
      blocked++;
      once.add(new Event(link.first() - early, UNBLOCK, number));
    }
    if (link.last() < Itinerary.NEVER) {
      once.add(new Event(link.last() + 1 - early, BLOCK, number));
    }
    // Round 0 carries nothing, so a link may as well begin as it is in the first round that counts.
    Schedule schedule = link.schedule();
    int before = period > 0 ? early : 1;
    for (int[] span : schedule.spans()) {
      long end = period > 0 ? Math.min(span[1], period) : span[1];
      for (long round : new long[] {span[0], end + 1}) {
        boolean up = schedule.covers(round, period);
        if (period > 0 && up != schedule.covers(round - 1, period)) {
          periodic.add(
              new Event(
                  1 + Math.floorMod(round - early - 1, (long) period),
                  up ? UNBLOCK : BLOCK,
                  number));
        } else if (period == 0 && round > 1 && round <= Schedule.FOREVER) {
          once.add(new Event(round - early, up ? UNBLOCK : BLOCK, number));
        }
      }
    }
    return blocked + (schedule.covers(before, period) ? 0 : 1);
  }

  /** Points the view at an agent's state. */
  public void load(double[] values) {
    state = values;
    header.bind(values, 0);
  }

  /**
   * Applies the events up to a round, and tells each alarm's slot. Rounds must not be skipped if
   * links repeat.
   */
  public void advance(long round, IntConsumer onAlarm) {
    if (round <= reached.get()) {
      return;
    }
    reached.set((double) round);
    apply(nextOnce, onceEvents, round, onAlarm);
    if (period.get() > 0 && round > 0) {
      long phase = 1 + (round - 1) % ((long) period.get());
      if (phase == 1) {
        nextPeriodic.set(onceEvents.get());
      }
      apply(nextPeriodic, allEvents, phase, onAlarm);
    }
  }

  private void apply(Scalar next, Scalar end, long round, IntConsumer onAlarm) {
    for (; next.get() < end.get(); next.add(1)) {
      selectEvent((int) next.get());
      if (eventRound.get() > round) {
        return;
      }
      if (eventKind.get() == ALARM) {
        onAlarm.accept((int) eventSubject.get());
      } else {
        selectLink((int) eventSubject.get());
        blocks.add(eventKind.get() == BLOCK ? 1 : -1);
      }
    }
  }

  /** Where the view ends in the state. */
  public int size() {
    return (int) size.get();
  }

  /** Where the agent's path begins in the state. */
  public int pathAt() {
    return eventsAt() + ((int) allEvents.get()) * event.size();
  }

  /** A leader's slot; negative for a follower. */
  public int slot() {
    return (int) slot.get();
  }

  /** Whether the agent is there after a round. */
  public boolean present(long round) {
    return joins.get() <= Math.max(1, round) && round < ends.get();
  }

  /** Whether the agent hands over in a round. */
  public boolean leavesIn(long round) {
    return round == ends.get() && fails.get() == 0;
  }

  /** Whether an in-link is up in the round that has been reached. */
  public boolean hears(int inLink) {
    selectLink(inLink);
    return blocks.get() == 0;
  }

  public double loss(int inLink) {
    selectLink(inLink);
    return value.get();
  }

  /** Whether an out-link will be up in the next round, as far as the agent knows. */
  public boolean reaches(int outLink) {
    return hears((int) inLinks.get() + outLink);
  }

  /** How many out-links will be up. */
  public int listeners() {
    int count = 0;
    for (int at = (int) inLinks.get(); at < allLinks.get(); at++) {
      count += hears(at) ? 1 : 0;
    }
    return count;
  }

  /** The sum of their weights. */
  public double weightOfListeners() {
    double sum = 0;
    for (int at = (int) inLinks.get(); at < allLinks.get(); at++) {
      sum += hears(at) ? value.get() : 0;
    }
    return sum;
  }

  public int accounts() {
    return (int) accounts.get();
  }

  /** Selects an account for the methods below, and returns the mass given under it. */
  public Vector account(int number) {
    account.bind(state, accountsAt() + number * account.size());
    return given;
  }

  public int accountPeer() {
    return (int) peer.get();
  }

  public int accountLink() {
    return (int) accountLink.get();
  }

  public boolean accountClosedIn(long round) {
    return round >= closes.get();
  }

  private void selectLink(int number) {
    link.bind(state, header.size() + number * link.size());
  }

  private void selectEvent(int number) {
    event.bind(state, eventsAt() + number * event.size());
  }

  private int accountsAt() {
    return header.size() + ((int) allLinks.get()) * link.size();
  }

  private int eventsAt() {
    return accountsAt() + accounts() * account.size();
  }
}
