package corral.protocol;

import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.protocol.change.LocalView;
import corral.rounds.AgentProgram;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the programs for changing networks share. An agent's state is its {@link LocalView}, and
 * then the fields of {@link #memory}. A step has two halves, so that its links can change between
 * them: it takes in what it was sent, and then it sends.
 */
abstract class ChangingAgent implements AgentProgram {
  final LocalView view;
  final Layout memory = new Layout();
  final Vector x;
  final Scalar signal;
  private final Vector report;
  private final LeaderPath path;
  private final IntConsumer onAlarm = this::alarm;
  private double[] loaded = {};

  /** The round under way. */
  long round;

  ChangingAgent(int dimension) {
    view = new LocalView(dimension);
    path = new LeaderPath(dimension);
    x = memory.vector(dimension);
    signal = memory.scalar();
    report = memory.all();
  }

  /**
   * The loaded follower notices a failure or, for a slot from 0, that this leader no longer counts.
   */
  abstract void alarm(int slot);

  /** A follower takes in its messages. */
  abstract void absorb(Inbox inbox);

  /** A follower that is present moves, and sends if its message can still arrive. */
  abstract void follow(boolean sends, Outbox outbox);

  /** A leader whose message can arrive sends; its x is where it will be by then. */
  abstract void lead(Outbox outbox);

  /** Prepares the accounts of a new briefing. */
  void openAccounts() {}

  /**
   * Takes over what the loaded agent had under another program or briefing, with its last messages.
   */
  abstract void inherit(AgentProgram before, Inbox inbox);

  @Override
  public final void load(double[] state) {
    loaded = state;
    view.load(state);
    memory.bind(state, view.size());
  }

  @Override
  public final double[] start(double[] briefing, Inbox inbox, Outbox outbox) {
    resume(briefing, 0, null, inbox);
    step(0, inbox, outbox);
    return loaded;
  }

  @Override
  public final double[] resume(
      double[] briefing, long now, @Nullable AgentProgram before, Inbox inbox) {
    round = now;
    load(Arrays.copyOf(briefing, briefing.length + memory.size()));
    locate(0);
    openAccounts();
    if (before instanceof ChangingAgent old) {
      old.takeIn(now, inbox);
    }
    if (before != null) {
      inherit(before, inbox);
    }
    return loaded;
  }

  @Override
  public final void step(long now, Inbox inbox, Outbox outbox) {
    takeIn(now, inbox);
    if (view.slot() >= 0) {
      if (view.present(now + 1)) {
        locate(now + 1);
        lead(outbox);
      }
    } else if (view.present(now)) {
      follow(view.present(now + 1) || view.leavesIn(now + 1), outbox);
    } else {
      signal.set(ABSENT);
    }
  }

  private void takeIn(long now, Inbox inbox) {
    round = now;
    view.advance(now, onAlarm);
    if (view.slot() < 0 && view.present(now)) {
      absorb(inbox);
    }
  }

  private void locate(long when) {
    path.load(loaded, view.pathAt(), view.size()).locate(when, x);
  }

  @Override
  public final boolean hasAbsentees() {
    return true;
  }

  @Override
  public final Vector report() {
    return report;
  }
}
