package corral.registry;

import corral.Fixtures;
import corral.plugin.AgentView;
import corral.plugin.Graph;
import corral.plugin.Inbox;
import corral.plugin.Outbox;
import corral.plugin.ProtocolPlugin;
import corral.plugin.Scalar;
import corral.plugin.Setting;
import corral.plugin.Vector;
import corral.plugin.WeightsPlugin;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.util.List;
import java.util.Map;

/** Plug-ins for tests. The first two are on the tests' class path. */
public final class TestPlugins {
  private TestPlugins() {}

  /** Each follower moves a share of the way to the mean of what it hears. */
  public static class Relay implements ProtocolPlugin {
    static final Setting<Double> STEP = Setting.number("step", 0.5, 0, 1);
    static final Setting<String> FAULT =
        Setting.choice("fault", "none", "check", "program", "round", "overflow", "late-field");
    static final Setting<Boolean> STUBBORN = Setting.flag("stubborn", false);

    @Override
    public String name() {
      return "test-relay";
    }

    @Override
    public List<Setting<?>> settings() {
      return List.of(STEP, FAULT);
    }

    @Override
    public List<Setting<?>> parameters() {
      return List.of(STUBBORN);
    }

    @Override
    public boolean toleratesUnreliableLinks() {
      return true;
    }

    @Override
    public void check(Graph graph) {
      if (graph.get(FAULT).equals("check")) {
        throw new AssertionError("a bug in check");
      }
      if (graph.leaders() > 1) {
        throw new IllegalArgumentException("it takes one leader");
      }
    }

    @Override
    public Program program(AgentView agent) {
      String fault = agent.get(FAULT);
      if (fault.equals("program")) {
        throw new NoClassDefFoundError("a/Library");
      }
      Scalar turns = agent.memory().scalar();
      Scalar heardFrom = agent.linkMemory().scalar();
      Vector message = agent.message().vector(agent.dimension());
      return new Program() {
        @Override
        public void lead(long round, Outbox outbox) {
          outbox.send(agent.position());
        }

        @Override
        public void follow(long round, Inbox inbox, Outbox outbox) {
          if (turns.get() != round || (round == 3 && fault.equals("round"))) {
            throw new IllegalStateException("a bug in a round");
          }
          if (fault.equals("overflow")) {
            follow(round, inbox, outbox);
          } else if (fault.equals("late-field")) {
            agent.memory().scalar();
          }
          turns.add(1);
          double share = agent.get(STUBBORN) ? 0 : agent.get(STEP) / inbox.size();
          Vector pull = Vector.of(new double[agent.dimension()]);
          for (int link = 0; link < inbox.size(); link++) {
            agent.turnToLink(link);
            if (heardFrom.get() != (round == 0 ? 0 : inbox.sender(link))) {
              throw new IllegalStateException("a link's memory is not its own");
            }
            heardFrom.set(inbox.sender(link));
            if (inbox.has(link)) {
              inbox.read(link, message);
              pull.addScaled(1, message);
              pull.addScaled(-1, agent.position());
            }
          }
          agent.position().addScaled(share, pull);
          outbox.send(agent.position());
        }
      };
    }
  }

  /** Each follower keeps its own share, and splits the rest equally. */
  public static class Lazy implements WeightsPlugin {
    static final Setting<Double> SCALE = Setting.number("scale", 1);
    static final Setting<Double> SENDS = Setting.number("sends", 0.5, 0, 1);

    @Override
    public String name() {
      return "test-lazy";
    }

    @Override
    public List<Setting<?>> settings() {
      return List.of(SCALE);
    }

    @Override
    public List<Setting<?>> parameters() {
      return List.of(SENDS);
    }

    @Override
    public void weigh(Graph graph, Shares shares) {
      for (int sender = 0; sender < graph.followers(); sender++) {
        int[] receivers = graph.get(SCALE) < 0 ? new int[] {sender} : graph.receivers(sender);
        for (int receiver : receivers) {
          shares.set(
              sender, receiver, graph.get(SCALE) * graph.get(SENDS, sender) / receivers.length);
        }
      }
    }
  }

  /** Takes another plug-in's name. */
  public static final class Twin extends Lazy {}

  /** Takes a built-in method's name. */
  public static final class Impostor extends Relay {
    @Override
    public String name() {
      return "push-sum";
    }
  }

  /** Cannot be made. */
  public static final class Broken extends Relay {
    public Broken() {
      throw new IllegalStateException("no licence");
    }
  }

  /** A network of one leader, on which {@link Relay} runs. */
  public static Scenario relayed(String... settings) {
    return Fixtures.with(
        Fixtures.with(Recipe.of("random", 8, 1, 1).scenario(), "protocol.method=test-relay"),
        settings);
  }

  /** The scenario with a parameter on the follower F1. */
  public static Scenario withParameter(Scenario scenario, String key, Object value) {
    List<Agent> agents =
        scenario.agents().stream()
            .map(
                agent ->
                    agent.id().equals("F1")
                        ? new Agent(
                            agent.id(), agent.state(), null, List.of(), Map.of(key, value), null)
                        : agent)
            .toList();
    return new Scenario(scenario.id(), agents, scenario.edges(), scenario.settings());
  }
}
