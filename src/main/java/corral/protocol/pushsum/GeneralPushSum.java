package corral.protocol.pushsum;

import corral.plugin.AgentView;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.rounds.Kernel;
import corral.rounds.OwnProgram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Push-sum on links that lose, delay or change, with followers that sleep, come and go.
 *
 * <p>A sender splits its mass over itself and the links that are up (Nedić and Olshevsky). On
 * unreliable links it sends the running <em>total</em> of all that it has put on a link, so any
 * later message makes good a lost one (Hadjicostis, Vaidya and Domínguez-García).
 *
 * <p>A leader and each follower that it feeds keep an <em>account</em> of what it has given. A
 * follower that learns of lost mass begins a new <em>epoch</em>, numbered by that round, and
 * messages carry it. One that hears of a newer epoch drops its mass and its totals, takes again
 * what its accounts hold, and ignores older messages. So once the newest epoch has spread, the mass
 * is exactly the leaders'.
 */
public final class GeneralPushSum implements OwnProgram {
  /** What a leader has left to give of its z of 1 is rounding error below this. */
  private static final double NOTHING = 1e-12;

  /** A guarded follower keeps its x while its z is below this share of its usual z. */
  static final double FLOOR = 0.5;

  /** The newest z's share in the usual one. */
  static final double MEMORY = 1.0 / 16;

  /**
   * What all agents are told.
   *
   * @param totals whether links are unreliable
   * @param steady whether the followers' links are fixed, so that one total serves them all
   * @param still whether the leaders' are too, so that no epoch or account is needed
   * @param equal whether followers split equally
   * @param moving whether leaders can move
   * @param wide whether a mass may become too small for a double
   */
  public record Told(
      boolean totals,
      boolean steady,
      boolean still,
      boolean equal,
      boolean moving,
      boolean wide,
      double[] centre) {}

  private final AgentView agent;
  private final Told told;
  private final Centre centre;
  private final Ratio ratio;
  private final Scalar epoch;
  private final Scalar usualZ;

  /**
   * A follower's mass. A leader's y is where it last gave, and its z is 1 unless a gift is back.
   */
  private final Mass held;

  /** What has been taken from a link in; from a leader, that is the account. */
  private final Total taken;

  /** 1 once a link in has been seen to have gone. */
  private final Scalar mourned;

  /** What has been put on a link out, or on all of them if they are steady. */
  private final Total given;

  private final Total givenToAll;
  private final Total sent;
  private final Scalar sentEpoch;
  private final Vector message;
  private final Mass arrivals;

  public GeneralPushSum(AgentView agent, Told told) {
    this.agent = agent;
    this.told = told;
    int dimension = agent.dimension();
    Layout unused = new Layout();
    centre = new Centre(told.centre());
    sent = new Total(agent.message(), dimension, told.totals(), told.wide());
    sentEpoch = (told.still() ? unused : agent.message()).scalar();
    ratio = new Ratio(agent, centre, told.moving());
    message = agent.message().all();
    epoch = agent.memory().scalar();
    usualZ = agent.memory().scalar();
    held = Mass.of(agent.memory(), dimension, told.wide());
    givenToAll =
        new Total(told.totals() && told.steady() ? agent.memory() : unused, dimension, true, false);
    taken = new Total(agent.linkMemory(), dimension, told.totals(), false);
    mourned = (told.totals() && !told.steady() ? agent.linkMemory() : unused).scalar();
    given =
        new Total(told.still() ? unused : agent.outLinkMemory(), dimension, told.totals(), false);
    arrivals = Mass.of(new Layout(), dimension, told.wide());
  }

  @Override
  public void lead(long round, Outbox outbox) {
    message.fill(0);
    sent.high.y.set(agent.position());
    sent.high.z.set(1);
    centre.subtractFrom(sent.high);
    ratio.visit();
    ratio.tell();
    if (told.still()) {
      outbox.send(message);
      return;
    }
    for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
      agent.turnToOutLink(link);
      if (outbox.isGone(link) && !given.high.isZero()) {
        given.clear();
        held.z.set(0);
      }
    }
    boolean gives = outbox.listeners() > 0 && (held.z.get() != 1 || hasMoved());
    if (gives) {
      give(outbox);
    }
    if (told.totals()) {
      sendTotals(outbox);
    } else if (gives) {
      outbox.send(message);
    }
  }

  private boolean hasMoved() {
    return !Arrays.equals(agent.position().toArray(), held.y.toArray());
  }

  /**
   * A leader owes (its position, 1), less its accounts, and splits that over the links that are up.
   */
  private void give(Outbox outbox) {
    for (int link = 0; link < outbox.outDegree(); link++) {
      agent.turnToOutLink(link);
      sent.high.both.addScaled(-1, given.high.both);
    }
    if (Math.abs(sent.high.z.get()) < NOTHING) {
      sent.high.z.set(0);
    }
    sent.high.setScaled(1.0 / outbox.listeners(), sent.high);
    for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
      agent.turnToOutLink(link);
      given.high.add(outbox.isUp(link) ? 1 : 0, sent.high);
    }
    held.y.set(agent.position());
    held.z.set(1);
  }

  private void sendTotals(Outbox outbox) {
    for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
      agent.turnToOutLink(link);
      sent.set(given);
      outbox.sendTo(link, message);
    }
  }

  @Override
  public void follow(long round, Inbox inbox, Outbox outbox) {
    if (told.steady() && round == 0) {
      return;
    }
    ratio.hear(inbox, message);
    if (strandsMass(inbox, outbox) || inbox.noticedFailure()) {
      enter(round, inbox, outbox);
    }
    if (!told.still()) {
      findEpoch(round, inbox, outbox);
    }
    absorb(inbox);

    ratio.take(held, guarded() ? FLOOR * usualZ.get() : 0);
    usualZ.add(MEMORY * (Math.abs(held.z.get()) - usualZ.get()));
    if (outbox.listeners() > 0) {
      split(round, inbox, outbox);
    }
  }

  /**
   * A follower that has heard nothing for a while may have almost no z, and its ratio then says
   * little.
   */
  private boolean guarded() {
    return !told.wide() && (told.totals() || (told.moving() && !told.steady()));
  }

  /** Whether a link between followers has gone for good, on which mass may still be owed. */
  private boolean strandsMass(Inbox inbox, Outbox outbox) {
    if (!told.totals() || told.steady()) {
      return false;
    }
    boolean strands = false;
    for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
      strands |= outbox.isGone(link);
    }
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      agent.turnToLink(link);
      if (inbox.isGone(link) && !inbox.isLeader(link)) {
        strands |= mourned.get() == 0;
        mourned.set(1);
      }
    }
    return strands;
  }

  /**
   * Closes the accounts of leaders that have gone, and enters the newest epoch that it hears of.
   */
  private void findEpoch(long round, Inbox inbox, Outbox outbox) {
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      if (inbox.isLeader(link) && inbox.isGone(link)) {
        giveBack(link, round, inbox, outbox);
      } else if (inbox.isLeader(link) && !told.steady()) {
        inbox.read(link, message);
        take(inbox, link, held);
      }
    }
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      inbox.read(link, message);
      if (sentEpoch.get() > epoch.get()) {
        enter((long) sentEpoch.get(), inbox, outbox);
      }
    }
  }

  /**
   * Adds up the messages. Each case keeps an order of its own, since rounding depends on it: steady
   * links are read in order with the leaders', and if they are reliable the follower's own mass is
   * added last, as in {@link PlainPushSum}.
   */
  private void absorb(Inbox inbox) {
    Mass into = told.steady() && !told.totals() ? arrivals : held;
    arrivals.clear();
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      inbox.read(link, message);
      if (inbox.isLeader(link)
          ? told.steady() && !inbox.isGone(link)
          : inbox.has(link) && sentEpoch.get() == epoch.get()) {
        take(inbox, link, into);
      }
    }
    if (into != held) {
      held.add(1, arrivals);
    }
    held.normalise();
  }

  /** Adds the message that has been read to a mass. */
  private void take(Inbox inbox, int link, Mass into) {
    boolean leader = inbox.isLeader(link);
    boolean weighed = leader ? !told.still() : told.totals() && !told.steady();
    double weight = weighed ? 1 : inbox.weight(link);
    agent.turnToLink(link);
    if (told.totals()) {
      sent.addGrowth(weight, taken, into);
      taken.set(sent);
    } else {
      into.add(weight, sent.high);
      if (leader) {
        taken.high.add(1, sent.high);
      }
    }
  }

  /** Taking a gift out of the network begins an epoch, so that no z is negative. */
  private void giveBack(int link, long round, Inbox inbox, Outbox outbox) {
    agent.turnToLink(link);
    if (!taken.high.isZero()) {
      taken.clear();
      enter(round, inbox, outbox);
    }
  }

  private void enter(long newEpoch, Inbox inbox, Outbox outbox) {
    epoch.set((double) newEpoch);
    held.clear();
    givenToAll.clear();
    for (int link = 0; link < inbox.size(); link++) {
      agent.turnToLink(link);
      if (inbox.isLeader(link)) {
        held.add(1, taken.high);
      } else {
        taken.clear();
      }
    }
    for (int link = 0; link < outbox.outDegree(); link++) {
      agent.turnToOutLink(link);
      given.clear();
    }
  }

  /**
   * Sends its shares. One that is leaving gives its leaders' gifts back, and hands over the rest.
   */
  private void split(long round, Inbox inbox, Outbox outbox) {
    for (int link = 0; outbox.isLeaving() && link < inbox.size(); link++) {
      if (inbox.isLeader(link)) {
        giveBack(link, round, inbox, outbox);
      }
    }
    sentEpoch.set(epoch.get());
    ratio.tell();
    if (!told.totals()) {
      sent.high.setScaled(outbox.isLeaving() && !told.equal() ? 1 / weightUp(outbox) : 1, held);
      outbox.send(message);
    } else if (told.steady()) {
      givenToAll.add(1, held);
      sent.set(givenToAll);
      outbox.send(message);
    } else {
      for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
        agent.turnToOutLink(link);
        given.add(outbox.weight(link), held);
      }
      sendTotals(outbox);
    }
    held.setScaled(agent.selfWeight(), held);
  }

  private static double weightUp(Outbox outbox) {
    double sum = 0;
    for (int link = outbox.next(-1); link >= 0; link = outbox.next(link)) {
      sum += outbox.isUp(link) ? outbox.weight(link) : 0;
    }
    return sum;
  }

  @Override
  public int signals() {
    return ratio.signals();
  }

  /** A follower that is alone has no listener, and so keeps its mass. */
  @Override
  public Kernel.@Nullable Factory kernel() {
    return told.totals()
            && told.still()
            && agent.followers() > 1
            && PlainKernel.serves(agent, told.wide(), told.centre())
        ? round -> new GeneralKernel(round, agent.dimension(), true, told.moving())
        : null;
  }

  /** A guard's usual z changes in every turn. */
  @Override
  public boolean restsWhenAlone() {
    return !guarded() && !told.steady();
  }
}
