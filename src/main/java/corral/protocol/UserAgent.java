package corral.protocol;

import static java.util.Objects.requireNonNull;

import corral.plugin.AgentView;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.ProtocolPlugin;
import corral.plugin.Scalar;
import corral.plugin.Setting;
import corral.plugin.Vector;
import corral.registry.Registered;
import corral.rounds.AgentProgram;
import corral.scenario.BadInputException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's program. An agent's state is the fields declared here, then the program's memory,
 * and then a leader's path, or a follower's memory of each link and its unreliable links.
 */
final class UserAgent implements AgentProgram, AgentView {
  /** What all agents are told. The sizes show a plug-in that has changed since the run began. */
  record Told(
      int followers,
      int leaders,
      int dimension,
      boolean unreliable,
      int maxDelay,
      long seed,
      int memorySize,
      int linkSize,
      int messageSize,
      double[] settings) {}

  /** Makes a field that is read before a link is picked throw. */
  private static final double[] NO_LINK = {};

  private final Registered method;
  private final Told told;
  private final Layout state = new Layout();
  private final Vector x;
  private final Vector report;
  private final Scalar selfWeight;
  private final Vector parameters;
  private final Layout memory = new Layout();
  private final Layout linkMemory = new Layout();
  private final Layout message = new Layout();
  private final ProtocolPlugin.Program program;
  private final LeaderPath path;
  private final @Nullable UnreliableInbox unreliable;
  private double[] loaded = {};
  private int number = -1;
  private int links;

  UserAgent(Registered method, Told told) {
    this.method = method;
    this.told = told;
    x = state.vector(told.dimension());
    state.scalar(); // The signal, which stays 0.
    report = state.all();
    selfWeight = state.scalar();
    parameters = state.vector(method.parameters().size());
    path = new LeaderPath(told.dimension());
    program =
        method.call(
            "while making its program",
            () -> requireNonNull(((ProtocolPlugin) method.plugin()).program(this)));
    if (message.size() == 0) {
      throw new BadInputException(
          "the plug-in " + method.name() + " declares no field in message()");
    }
    message.bind(new double[message.size()], 0);
    unreliable =
        told.unreliable()
            ? new UnreliableInbox(new LinkFate(told.maxDelay(), told.seed()), message.size())
            : null;
  }

  int memorySize() {
    return state.size() + memory.size();
  }

  int linkSize() {
    return linkMemory.size();
  }

  /** A briefing, which ends with a leader's path or the losses on a follower's unreliable links. */
  double[] briefing(double[] position, double keeps, double[] ownParameters, double[] rest) {
    x.copyFrom(position, 0);
    selfWeight.set(keeps);
    parameters.copyFrom(ownParameters, 0);
    return ProtocolAgent.concat(state.all().toArray(), rest);
  }

  @Override
  public void load(double[] values) {
    loaded = values;
    state.bind(values, 0);
    memory.bind(values, state.size());
  }

  @Override
  public double[] start(double[] briefing, Inbox inbox, Outbox outbox) {
    double[] rest = Arrays.copyOfRange(briefing, state.size(), briefing.length);
    if (unreliable != null && inbox.self() < told.followers()) {
      rest = unreliable.newLinks(rest);
    }
    load(
        ProtocolAgent.concat(
            Arrays.copyOf(
                Arrays.copyOf(briefing, state.size()), memorySize() + inbox.size() * linkSize()),
            rest));
    step(0, inbox, outbox);
    return loaded;
  }

  @Override
  public void step(long round, Inbox inbox, Outbox outbox) {
    number = inbox.self();
    links = inbox.size();
    linkMemory.bind(NO_LINK, 0);
    // What another agent left here would make results depend on the shards.
    message.all().fill(0);
    try {
      if (number >= told.followers()) {
        path.load(loaded, memorySize()).locate(round + 1, x);
        program.lead(round, outbox);
      } else if (unreliable != null && round > 0) {
        program.follow(
            round,
            unreliable.deliver(round, inbox, loaded, memorySize() + links * linkSize()),
            outbox);
      } else {
        program.follow(round, inbox, outbox);
      }
    } catch (Throwable e) {
      throw method.failure("in round " + round, e);
    }
  }

  @Override
  public int messageSize() {
    return message.size();
  }

  @Override
  public Vector report() {
    return report;
  }

  @Override
  public int followers() {
    return told.followers();
  }

  @Override
  public int leaders() {
    return told.leaders();
  }

  @Override
  public int dimension() {
    return told.dimension();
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
    linkMemory.bind(loaded, memorySize() + Objects.checkIndex(link, links) * linkSize());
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
  public double selfWeight() {
    requireTurn("selfWeight()");
    return selfWeight.get();
  }

  @Override
  public <T> T get(Setting<T> setting) {
    int at = Registered.indexOf(setting, method.settings());
    if (at >= 0) {
      return setting.decode(told.settings()[at]);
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
