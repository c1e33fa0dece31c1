package corral.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.avro.AgentRecord;
import corral.avro.MoveSpec;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.EdgeList;
import corral.scenario.Groups;
import corral.scenario.Ids;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A scenario as the records of the input topics: a header, and then each agent. */
public final class InputRecords {
  private static final int[] NONE = {};
  private static final AgentRecord DEFAULTS = AgentRecord.newBuilder().build();

  private InputRecords() {}

  public static SpecificRecord header(Scenario scenario, String token) {
    ObjectNode header =
        ScenarioJson.toTree(scenario.settings())
            .put("id", scenario.id())
            .put("run", token)
            .put("agentCount", scenario.agents().size());
    return PlainJson.record(header, Topic.SCENARIOS.schema());
  }

  /** The agents' records, made as the stream is read. Every edge's sender must be an agent. */
  public static Stream<SpecificRecord> agents(Scenario scenario, String token) {
    EdgeList edges = EdgeList.of(scenario.edges());
    Groups bySender = edges.bySender();
    return scenario.agents().stream()
        .map(
            agent -> {
              int sender = edges.ids().find(agent.id());
              return record(
                  scenario.id(), token, agent, edges, sender < 0 ? NONE : bySender.members(sender));
            });
  }

  /** A robot's measured position, to be keyed by its scenario's id. */
  public static AgentRecord pose(String robot, double[] position, double time) {
    AgentRecord record = about(robot, position);
    record.setTime(time);
    return record;
  }

  /** Avro's builder copies each default deeply, which is slow for a million agents. */
  private static AgentRecord about(String id, double[] state) {
    AgentRecord record = new AgentRecord();
    for (int field = Topic.AGENTS.schema().getFields().size() - 1; field >= 0; field--) {
      record.put(field, DEFAULTS.get(field));
    }
    record.setId(id);
    record.setState(boxed(state));
    return record;
  }

  /** {@code own} are the places of the agent's edges among {@code all}. */
  private static SpecificRecord record(
      String scenario, String token, Agent agent, EdgeList all, int[] own) {
    List<String> sendsTo = Ids.fetch(own.length, at -> all.ids().id(all.receiver(own[at])));
    boolean detailed = false;
    for (int edge : own) {
      detailed |= all.hasDetails(edge);
    }
    List<Edge> edges = detailed ? Arrays.stream(own).mapToObj(all::get).toList() : List.of();
    List<MoveSpec> moves = new ArrayList<>();
    for (Move move : agent.moves()) {
      moves.add(new MoveSpec(move.round(), boxed(move.state()), move.glide()));
    }
    AgentRecord record = about(agent.id(), agent.state());
    record.setScenario(scenario);
    record.setRun(token);
    record.setSendsTo(sendsTo);
    record.setWeights(column(edges, Edge::weight));
    record.setLosses(column(edges, Edge::loss));
    record.setUp(column(edges, edge -> edge.up() == null ? null : edge.up().toLists()));
    record.setRole(agent.role());
    record.setMoves(moves);
    if (!agent.parameters().isEmpty()) {
      record.put("parameters", agent.parameters());
    }
    Lifetime lifetime = agent.lifetime();
    if (lifetime != null) {
      record.setJoins(lifetime.joins());
      record.put(lifetime.fails() ? "fails" : "leaves", lifetime.stays() ? null : lifetime.ends());
    }
    if (agent.body() != null) {
      agent.body().fields().forEach(record::put);
    }
    return record;
  }

  private static <T> @Nullable List<@Nullable T> column(
      List<Edge> edges, Function<Edge, @Nullable T> field) {
    return edges.isEmpty() || edges.stream().map(field).allMatch(Objects::isNull)
        ? null
        : edges.stream().map(field).toList();
  }

  private static List<Double> boxed(double[] values) {
    List<Double> list = new ArrayList<>(values.length);
    for (double value : values) {
      list.add(value);
    }
    return list;
  }
}
