package corral.rounds;

import static java.util.Objects.requireNonNull;

import corral.bodies.Body;
import corral.bodies.BodySimulation;
import corral.bodies.LeaderNews;
import corral.plugin.AgentView;
import corral.plugin.Figure;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.ProtocolPlugin;
import corral.plugin.Scalar;
import corral.plugin.Setting;
import corral.plugin.Vector;
import corral.registry.Registered;
import corral.scenario.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Runs a protocol's program, a user's or Corral's own, and is the {@link AgentView} that it sees.
 */
public final class ProgramHost implements AgentProgram, AgentView {

  /** Tells an agent's draws from those of any link. */
  private static final int OWN_DRAWS = -1;

  /** Makes a field that is read before a link is picked throw. */
  private static final double[] NO_LINK = {};

  private final Registered method;
  private final Setup setup;
  private final List<Figure> figures;
  private final Layout head = new Layout();
  private final Scalar rank = head.scalar();
  private final Scalar selfWeight = head.scalar();
  private final Vector parameters;
  private final int initialSize;
  private final List<Scalar> figureFields;
  private final Vector allFigures;
  private final Vector body;
  private final Vector x;
  private final @Nullable Scalar halted;
  private final Layout memory = new Layout();
  private final Layout linkMemory = new Layout();
  private final Layout outLinkMemory = new Layout();
  private final StateLayout layout = new StateLayout(head, memory, linkMemory, outLinkMemory);
  private final Layout message = new Layout();
  private final Vector wholeMessage;
  private final Layout reported = new Layout();
  private final Vector report;
  private final int xAt;
  private final ProtocolPlugin.Program program;
  private final @Nullable OwnProgram own;
  private final LeaderPath path;
  private final SplitMix random = new SplitMix();
  private double[] loaded = {};
  private long round;
  private int number = -1;
  private int inLinks;
  private int outLinks;
  private boolean drawn;

  /** That of the leader whose turn comes next, if it is not on its path. */
  private double @Nullable [] leaderState;

  /**
   * What all agents are told alike, whatever the protocol.
   *
   * @param settings the values of the protocol's {@link Plugin#settings}
   */
  public record Setup(
      int followers, int leaders, int dimension, boolean bodies, long seed, double[] settings) {}

  /** How many numbers an agent has, a link in, a link out, and a message. */
  public record Sizes(int agent, int linkIn, int linkOut, int message) {}

  public ProgramHost(
      Registered method,
      Setup setup,
      List<Figure> figures,
      boolean halts,
      Function<AgentView, ProtocolPlugin.Program> maker) {
    this.method = method;
    this.setup = setup;
    this.figures = figures;
    parameters = head.vector(method.parameters().size());
    initialSize = head.size();
    Vector beforeFigures = head.vector(0);
    figureFields = figures.stream().map(figure -> head.scalar()).toList();
    allFigures = head.from(beforeFigures);
    body = head.vector(setup.bodies() ? Body.WIDTH : 0);
    xAt = head.size();
    x = head.vector(setup.dimension());
    path = new LeaderPath(setup.dimension());
    program = maker.apply(this);
    own = program instanceof OwnProgram tuned ? tuned : null;
    halted = halts ? head.scalar() : null;
    report = reported.vector(head.size() - xAt + (own == null ? 0 : own.signals()));
    if (message.size() == 0) {
      throw new BadInputException(
          "the plug-in " + method.name() + " declares no field in message()");
    }
    message.bind(new double[message.size()], 0);
    wholeMessage = message.all();
  }

  public Sizes sizes() {
    return new Sizes(layout.linksAt(), linkMemory.size(), outLinkMemory.size(), message.size());
  }

  public StateLayout layout() {
    return layout;
  }

  /** Makes and loads the state of an agent that has so many links in and out. */
  public double[] open(double[] initialValues, int in, int out) {
    int stops = StateLayout.isLeader(initialValues) ? initialValues.length - initialSize : 0;
    double[] state = new double[layout.pathAt(in, out) + stops];
    System.arraycopy(initialValues, 0, state, 0, initialSize);
    System.arraycopy(initialValues, initialSize, state, layout.pathAt(in, out), stops);
    load(state);
    if (stops == 0) {
      x.copyFrom(initialValues, initialSize);
    } else {
      path(in, out).locate(0, x);
    }
    return state;
  }

  /** Puts the loaded leader, whose path is one stop, in another place. */
  public void move(double[] position) {
    System.arraycopy(position, 0, loaded, loaded.length - position.length, position.length);
  }

  /** The loaded agent's {@link Body} row; empty in a run without bodies. */
  public Vector body() {
    return body;
  }

  /** The path of the loaded leader, whose state has so many links. */
  public LeaderPath path(int in, int out) {
    return path.load(loaded, layout.pathAt(in, out));
  }

  /** The loaded leader's rank. */
  public int leaderRank() {
    return (int) rank.get();
  }

  /** Has the loaded leader say this in its turn. */
  public void announce(BodySimulation.Report report) {
    leaderState = report.state();
    if (own != null) {
      own.setMotion(report.motion());
    }
  }

  /** See {@link OwnProgram#tellLeaders}. */
  public boolean tellLeaders(long now, LeaderNews news) {
    return own != null && own.tellLeaders(now, news);
  }

  /** A state whose body has only so many numbers, as an earlier release stored it, made whole. */
  public double[] withWholeBody(double[] state, int had) {
    return ArrayUtils.insert(xAt - body.length() + had, state, new double[body.length() - had]);
  }

  /** Whether the loaded follower has halted, or its first signal is positive. */
  public boolean signals() {
    return report.length() > x.length() && report.get(x.length()) > 0;
  }

  /** Sets the share that the loaded follower keeps, where that depends on the links that are up. */
  public void keep(double share) {
    selfWeight.set(share);
  }

  @Override
  public void load(double[] state) {
    loaded = state;
    head.bind(state, 0);
    memory.bind(state, head.size());
    reported.bind(state, xAt);
  }

  @Override
  public double[] start(double[] initialValues, Inbox inbox, Outbox outbox) {
    open(initialValues, inbox.size(), outbox.outDegree());
    step(0, inbox, outbox);
    return loaded;
  }

  @Override
  public void step(long now, Inbox inbox, Outbox outbox) {
    if (halted != null && halted.get() != 0) {
      return;
    }
    round = now;
    number = inbox.self();
    inLinks = inbox.size();
    outLinks = outbox.outDegree();
    if (own != null) {
      takeTurn(inbox, outbox);
      return;
    }
    // What another agent left in these would make results depend on the shards.
    drawn = false;
    linkMemory.bind(NO_LINK, 0);
    outLinkMemory.bind(NO_LINK, 0);
    wholeMessage.fill(0);
    try {
      takeTurn(inbox, outbox);
    } catch (Throwable e) {
      throw method.failure("in round " + round, e);
    }
  }

  private void takeTurn(Inbox inbox, Outbox outbox) {
    if (rank.get() == StateLayout.FOLLOWER) {
      program.follow(round, inbox, outbox);
    } else {
      if (leaderState == null) {
        path(inLinks, outLinks).locate(round + 1, x);
      } else {
        x.copyFrom(leaderState, 0);
      }
      program.lead(round, outbox);
    }
  }

  @Override
  public int messageSize() {
    return message.size();
  }

  /** A follower's x, then 1 if it has halted, where it can, and then {@link OwnProgram#signals}. */
  @Override
  public Vector report() {
    return report;
  }

  @Override
  public Vector gathered() {
    return allFigures;
  }

  /** See {@link OwnProgram#restsWhenAlone}. */
  public boolean restsWhenAlone() {
    return own != null && own.restsWhenAlone();
  }

  /** See {@link OwnProgram#merges}. */
  public boolean merges() {
    return own != null && own.merges();
  }

  @Override
  public long leadersSilentAfter() {
    return own == null ? Long.MAX_VALUE : own.leadersSilentAfter();
  }

  @Override
  public Kernel.@Nullable Factory kernel() {
    return own == null ? null : own.kernel();
  }

  @Override
  public int followers() {
    return setup.followers();
  }

  @Override
  public int leaders() {
    return setup.leaders();
  }

  @Override
  public int dimension() {
    return setup.dimension();
  }

  @Override
  public Layout memory() {
    return memory;
  }

  @Override
  public Layout linkMemory() {
    return linkMemory;
  }

  @Override
  public void turnToLink(int link) {
    linkMemory.bind(loaded, layout.pathAt(Objects.checkIndex(link, inLinks), 0));
  }

  @Override
  public Layout outLinkMemory() {
    return outLinkMemory;
  }

  @Override
  public void turnToOutLink(int link) {
    outLinkMemory.bind(loaded, layout.pathAt(inLinks, Objects.checkIndex(link, outLinks)));
  }

  @Override
  public Layout message() {
    return message;
  }

  @Override
  public Vector position() {
    return x;
  }

  @Override
  public int number() {
    requireTurn("number()");
    return number;
  }

  @Override
  public int rank() {
    requireTurn("rank()");
    return (int) rank.get();
  }

  @Override
  public double selfWeight() {
    requireTurn("selfWeight()");
    return selfWeight.get();
  }

  @Override
  public Scalar figure(Figure figure) {
    for (int at = 0; at < figures.size(); at++) {
      if (figures.get(at).name().equals(figure.name())) {
        return figureFields.get(at);
      }
    }
    throw new IllegalStateException(figure.name() + " is not in its figures()");
  }

  @Override
  public RandomGenerator random() {
    requireTurn("random()");
    if (!drawn) {
      drawn = true;
      random.startAt(SplitMix.draw(SplitMix.key(setup.seed(), number, OWN_DRAWS), round));
    }
    return random;
  }

  @Override
  public void halt() {
    requireTurn("halt()");
    requireNonNull(halted).set(1);
  }

  @Override
  public <T> T get(Setting<T> setting) {
    int at = Registered.indexOf(setting, method.settings());
    if (at >= 0) {
      return setting.decode(setup.settings()[at]);
    }
    at = Registered.indexOf(setting, method.parameters());
    if (at < 0) {
      throw new IllegalStateException(
          setting.name() + " is in neither its settings() nor its parameters()");
    }
    requireTurn("the parameter " + setting.name());
    return setting.decode(parameters.get(at));
  }

  private void requireTurn(String what) {
    if (number < 0) {
      throw new IllegalStateException(
          what + " differs from agent to agent, so read it in lead or follow");
    }
  }
}
