package corral.protocol.pushsum;

import corral.plugin.AgentView;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Vector;
import corral.rounds.Kernel;
import corral.rounds.OwnProgram;
import org.jspecify.annotations.Nullable;

/**
 * Push-sum on fixed, reliable links: y ← A1 y, z ← A1 z, x = y / z. A message is the mass (y, z).
 */
public class PlainPushSum implements OwnProgram {
  /**
   * What all agents are told.
   *
   * @param wide whether a mass may become too small for a double
   */
  public record Told(int lastMoveRound, boolean wide, double[] centre) {}

  final AgentView agent;
  private final Told told;
  private final Centre centre;

  /** The mass of the round under way, which heads the message. */
  final Mass mass;

  private final Ratio ratio;

  /** The share of its mass that a follower did not send. A leader's y is where it last was. */
  private final Mass kept;

  private final Vector message;
  private final Mass term;
  private final Vector heard;

  public PlainPushSum(AgentView agent, Told told) {
    this.agent = agent;
    this.told = told;
    centre = new Centre(told.centre());
    mass = Mass.of(agent.message(), agent.dimension(), told.wide());
    ratio = new Ratio(agent, centre, told.lastMoveRound() > 0);
    kept = Mass.of(agent.memory(), agent.dimension(), told.wide());
    message = agent.message().all();
    Layout incoming = new Layout();
    term = Mass.of(incoming, agent.dimension(), told.wide());
    heard = incoming.all();
  }

  /**
   * A leader injects (its position, 1) once, and afterwards (Δ, 0) when it is about to move by Δ.
   */
  @Override
  public final void lead(long round, Outbox outbox) {
    mass.clear();
    mass.y.set(agent.position());
    if (round == 0) {
      mass.z.set(1);
      centre.subtractFrom(mass);
    } else {
      mass.y.addScaled(-1, kept.y);
    }
    kept.y.set(agent.position());
    ratio.visit();
    if (!mass.isZero()) {
      ratio.tell();
      outbox.send(message);
    }
  }

  @Override
  public void follow(long round, Inbox inbox, Outbox outbox) {
    if (round > 0) {
      mix(inbox);
      outbox.send(message);
    }
  }

  /** Sums what the follower has kept and been sent, moves it, and leaves that in the message. */
  final void mix(Inbox inbox) {
    ratio.hear(inbox, message);
    if (told.wide()) {
      mass.clear();
      for (int link = 0; link < inbox.size(); link++) {
        inbox.read(link, heard);
        mass.add(inbox.weight(link), term);
      }
    } else {
      inbox.weightedSum(mass.both);
    }
    mass.add(1, kept);
    mass.normalise();
    ratio.take(mass, 0);
    ratio.tell();
    kept.setScaled(agent.selfWeight(), mass);
  }

  @Override
  public final int signals() {
    return ratio.signals();
  }

  @Override
  public Kernel.@Nullable Factory kernel() {
    if (!PlainKernel.serves(agent, told.wide(), told.centre())) {
      return null;
    }
    return told.lastMoveRound() == 0
        ? PlainKernel.factory(agent.dimension())
        : round -> new GeneralKernel(round, agent.dimension(), false, true);
  }

  @Override
  public final long leadersSilentAfter() {
    return told.lastMoveRound();
  }
}
