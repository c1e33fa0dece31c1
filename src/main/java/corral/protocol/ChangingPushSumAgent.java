package corral.protocol;

import static java.util.Objects.requireNonNullElse;

import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.protocol.change.Itinerary;
import corral.protocol.change.LocalView;
import corral.rounds.AgentProgram;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Push-sum on a network that changes. A sender splits its mass over itself and the edges that are
 * up (Nedić and Olshevsky), a follower joins with no mass, and one that leaves hands all of it
 * over.
 *
 * <p>A failure takes mass with it. Those who notice begin a new epoch, numbered by that round, and
 * messages carry it. A follower that hears of a newer epoch drops its mass, takes again what its
 * own leaders have given it in all, and ignores older messages. So once the newest epoch has
 * spread, the mass is exactly the leaders'. Taking back a leader's gift begins an epoch too, so no
 * z is negative.
 */
final class ChangingPushSumAgent extends ChangingAgent {
  /** What a leader has left to give of its z of 1 is rounding error below this. */
  private static final double NOTHING = 1e-12;

  /**
   * What all agents are told.
   *
   * @param equal a sender splits equally; otherwise it keeps the weight of each edge that is down
   * @param moving leaders may move, so followers with little mass keep their x, as on lossy links
   */
  record Told(int dimension, boolean equal, boolean moving, double[] centre) {}

  private final Told told;
  private final Centre centre;
  private final Scalar epoch = memory.scalar();
  private final Scalar usualZ = memory.scalar();

  /**
   * A follower's mass. In a leader, y is its position when it last gave, and z is 1 unless a gift
   * has come back since.
   */
  private final Mass held;

  private final Mass sent;
  private final Scalar sentEpoch;
  private final Vector message;

  ChangingPushSumAgent(Told told) {
    super(told.dimension());
    this.told = told;
    centre = new Centre(told.centre());
    held = new Mass(memory, told.dimension());
    Layout fields = new Layout();
    sent = new Mass(fields, told.dimension());
    sentEpoch = fields.scalar();
    message = fields.all();
  }

  @Override
  void alarm(int slot) {
    if (slot == Itinerary.Alarm.FAILURE) {
      enter(round);
    }
  }

  @Override
  void absorb(Inbox inbox) {
    for (int account = 0; account < view.accounts(); account++) {
      Vector given = view.account(account);
      int link = view.accountLink();
      if (view.accountClosedIn(round)) {
        takeBack(given);
      } else if (link >= 0 && hears(inbox, link)) {
        given.addScaled(1, sent.both);
        held.both.addScaled(1, sent.both);
      }
    }
    for (int link = 0; link < inbox.size(); link++) {
      if (hears(inbox, link) && sentEpoch.get() > epoch.get()) {
        enter((long) sentEpoch.get());
      }
    }
    for (int link = 0; link < inbox.size(); link++) {
      if (hears(inbox, link) && sentEpoch.get() == epoch.get()) {
        held.both.addScaled(inbox.weight(link), sent.both);
      }
    }
  }

  /** Reads a link's message, if one came. A leader's has the epoch -1. */
  private boolean hears(Inbox inbox, int link) {
    if (!inbox.has(link) || !view.hears(link)) {
      return false;
    }
    inbox.read(link, message);
    return true;
  }

  private void takeBack(Vector given) {
    if (!isZero(given)) {
      given.fill(0);
      enter(round);
    }
  }

  private static boolean isZero(Vector mass) {
    return Arrays.stream(mass.toArray()).allMatch(number -> number == 0);
  }

  /** Drops the follower's mass for what its leaders have given it. */
  private void enter(long newEpoch) {
    epoch.set((double) newEpoch);
    held.both.fill(0);
    for (int account = 0; account < view.accounts(); account++) {
      held.both.addScaled(1, view.account(account));
    }
  }

  @Override
  void follow(boolean sends, Outbox outbox) {
    double z = held.z.get();
    if (z > Math.max(Mass.LEAST_Z, told.moving() ? RobustPushSumAgent.FLOOR * usualZ.get() : 0)) {
      centre.locate(held, x);
    }
    usualZ.add(RobustPushSumAgent.MEMORY * (z - usualZ.get()));
    signal.set(z);
    int listeners = view.listeners();
    if (!sends || listeners == 0) {
      return;
    }
    double weight = view.weightOfListeners();
    double share = told.equal() ? 1 / (1 + weight) : 1;
    if (view.leavesIn(round + 1)) {
      for (int account = 0; account < view.accounts(); account++) {
        takeBack(view.account(account));
      }
      share = 1 / weight;
    }
    sent.both.setScaled(share, held.both);
    sentEpoch.set(epoch.get());
    outbox.send(message, listeners);
    held.both.setScaled(told.equal() ? share : Math.max(0, 1 - weight), held.both);
  }

  /** A leader owes (its position, 1), less what its followers that remain have had. */
  @Override
  void lead(Outbox outbox) {
    int listeners = view.listeners();
    sent.y.set(x);
    sent.z.set(1);
    centre.subtractFrom(sent);
    for (int account = 0; account < view.accounts(); account++) {
      Vector given = view.account(account);
      if (view.accountClosedIn(round) && !isZero(given)) {
        given.fill(0);
        held.z.set(0);
      }
      sent.both.addScaled(-1, given);
    }
    if (listeners == 0 || (held.z.get() == 1 && Arrays.equals(x.toArray(), held.y.toArray()))) {
      return;
    }
    if (Math.abs(sent.z.get()) < NOTHING) {
      sent.z.set(0);
    }
    held.y.set(x);
    held.z.set(1);
    sent.both.setScaled(1.0 / listeners, sent.both);
    sentEpoch.set(-1);
    outbox.send(message, listeners);
    for (int account = 0; account < view.accounts(); account++) {
      Vector given = view.account(account);
      given.addScaled(
          view.accountLink() >= 0 && view.reaches(view.accountLink()) ? 1 : 0, sent.both);
    }
  }

  @Override
  void inherit(AgentProgram before, Inbox inbox) {
    if (before instanceof ChangingPushSumAgent old) {
      memory.all().set(old.memory.all());
      inheritAccounts(old.view);
      return;
    }
    if (view.slot() < 0) {
      PushSumAgent fixed = (PushSumAgent) before;
      fixed.gather(inbox);
      x.set(fixed.x);
      held.both.set(fixed.mass.both);
      usualZ.set(fixed.z.get());
      if (!Arrays.equals(fixed.centre.point(), centre.point())) {
        fixed.centre.addTo(held);
        centre.subtractFrom(held);
      }
    }
  }

  /**
   * The briefing that ends a fixed network has what each leader has given, not yet from the centre.
   */
  @Override
  void openAccounts() {
    for (int account = 0; account < view.accounts(); account++) {
      sent.both.set(view.account(account));
      centre.subtractFrom(sent);
      view.account(account).set(sent.both);
    }
  }

  private void inheritAccounts(LocalView old) {
    Map<Integer, double[]> byPeer = new TreeMap<>();
    for (int account = 0; account < old.accounts(); account++) {
      double[] given = old.account(account).toArray();
      if (!old.accountClosedIn(round)) {
        byPeer.put(old.accountPeer(), given);
      }
    }
    for (int account = 0; account < view.accounts(); account++) {
      Vector given = view.account(account);
      given.copyFrom(
          requireNonNullElse(byPeer.remove(view.accountPeer()), new double[given.length()]), 0);
    }
    if (view.slot() < 0) {
      byPeer.values().forEach(given -> takeBack(Vector.of(given)));
    } else if (!byPeer.isEmpty()) {
      held.z.set(0);
    }
  }

  @Override
  public int messageSize() {
    return message.length();
  }
}
