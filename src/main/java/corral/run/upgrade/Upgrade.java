package corral.run.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.run.actor.SavedActor;
import corral.run.mail.Envelope;
import corral.run.mail.LiveAgent;
import corral.run.plan.ValidatedScenario;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an actor or an envelope that any release stored. Its first byte gives its version.
 *
 * <p>The agents' states and messages of 0.1.0 and 0.2.0 are not today's. But every round is a pure
 * function of the scenario, so a scripted run is computed again, and publishes only what it had not
 * yet. A live run keeps its network, its weights, its round and its followers' places, and its
 * leaders give anew.
 */
public final class Upgrade {
  /** The version of what this release stores. */
  public static final int CURRENT = 4;

  /** That of release 0.3.0. Earlier releases stored none. */
  private static final int LINK_LAYER = 3;

  private static final int FIRST_TAG = 0xC6;

  private final ObjectMapper mapper;

  /** The mapper reads today's forms. */
  public Upgrade(ObjectMapper mapper) {
    this.mapper = mapper;
  }

  /** The version of the stored form that a first byte stands for. */
  private static int version(byte first) {
    int tag = first & 0xFF;
    return tag >= FIRST_TAG && tag < FIRST_TAG + 18 ? tag - FIRST_TAG + LINK_LAYER : 0;
  }

  /** The CBOR tag that opens a stored actor or envelope of a version. */
  public static byte tag(int version) {
    return (byte) (FIRST_TAG + version - LINK_LAYER);
  }

  /** Mail of rounds from before the link layer becomes a ping, which changes nothing. */
  public Envelope envelope(byte[] bytes) throws IOException {
    if (version(bytes[0]) >= CURRENT) {
      return mapper.readValue(bytes, Envelope.class);
    }
    ObjectNode envelope = (ObjectNode) mapper.readTree(bytes);
    AddedFields.mail(envelope.path("mail"));
    BodiesUpgrade.upgrade(mapper, envelope);
    if (version(bytes[0]) < LINK_LAYER && !type(envelope.get("mail")).equals("Failed")) {
      envelope.putObject("mail").put("type", "Ping");
    }
    return mapper.treeToValue(envelope, Envelope.class);
  }

  public SavedActor actor(byte[] bytes) throws IOException {
    int version = version(bytes[0]);
    if (version == CURRENT) {
      return mapper.readValue(bytes, SavedActor.class);
    }
    if (version > CURRENT) {
      throw new IOException("this state was stored by a later release of Corral; use that release");
    }
    ObjectNode actor = (ObjectNode) mapper.readTree(bytes);
    BodiesUpgrade.upgrade(mapper, actor);
    if (type(actor).equals("SavedShard")) {
      return version < LINK_LAYER
          ? OldShard.upgrade(mapper, actor)
          : mapper.treeToValue(actor, SavedActor.class);
    }
    if (type(actor).equals("SavedIntake")) {
      return FloorUpgrade.intake(mapper, actor);
    }
    if (version < LINK_LAYER) {
      monitor(actor);
    }
    AddedFields.monitor(actor);
    return FloorUpgrade.monitor(mapper, actor);
  }

  private static String type(JsonNode node) {
    return node.path("type").asText();
  }

  private void monitor(ObjectNode monitor) throws IOException {
    JsonNode stage = monitor.get("stage");
    boolean live = monitor.hasNonNull("live") || monitor.hasNonNull("roster");
    if (live) {
      monitor.set(
          "live",
          monitor.hasNonNull("live") ? live((ObjectNode) monitor.get("live")) : roster(monitor));
    }
    monitor.remove("roster");
    monitor.putObject("unread").put("phase", "WEIGHTS").put("round", -1).putArray("mail");
    if (type(stage).equals("Converging") && (live || !stage.hasNonNull("last"))) {
      monitor.putObject("stage").put("type", "Planning").set("sofar", judge((ObjectNode) stage));
    } else if (type(stage).equals("Converging") || type(stage).equals("Negotiating")) {
      monitor.putObject("stage").put("type", "Waiting");
      monitor.withArray("/backlog/queue").addObject().put("type", "OfRestart");
    }
  }

  private @Nullable JsonNode judge(ObjectNode stage) {
    return !stage.hasNonNull("last")
        ? null
        : stage
            .retain("reporting", "gauge", "startedNanos", "last")
            .set("changedAt", stage.at("/last/round"));
  }

  /** Release 0.2.0 had {@code changes} from the first change to a follower, or with flood. */
  private JsonNode live(ObjectNode live) {
    JsonNode changes = live.path("changes");
    ObjectNode networkView = mapper.createObjectNode().put("reshaped", changes.isObject());
    networkView.set("graph", live.get("told"));
    ObjectNode register = networkView.putObject("register");
    register.set(
        "numbers",
        changes.isObject() ? changes.at("/register/numbers") : mapper.createObjectNode());
    register.putObject("ids");
    register.putArray("ranks");
    ObjectNode health = networkView.putObject("health").put("unchecked", changes.isObject());
    health.set("split", changes.get("split"));
    health.set("idle", changes.isObject() ? changes.get("idle") : mapper.createArrayNode());
    health.putArray("informed");
    return live.remove(List.of("told", "changes")).set("world", networkView);
  }

  /** In release 0.1.0 only leaders could change, and it kept them all twice. */
  private JsonNode roster(ObjectNode monitor) throws IOException {
    JsonNode roster = monitor.get("roster");
    ValidatedScenario scenario =
        mapper.treeToValue(monitor.get("prepared"), ValidatedScenario.class);
    List<LiveAgent> told = leaders(roster.get("told"), scenario);
    List<LiveAgent> wanted = leaders(roster.get("wanted"), scenario);
    ObjectNode live = mapper.createObjectNode();
    live.putObject("told").put("replaced", new byte[0]).set("agents", mapper.valueToTree(told));
    live.set("wanted", mapper.valueToTree(wanted));
    live.set(
        "dirty",
        mapper.valueToTree(
            Stream.concat(told.stream(), wanted.stream()).map(LiveAgent::id).toList()));
    live.putArray("failed");

    return live(live);
  }

  private List<LiveAgent> leaders(JsonNode listed, ValidatedScenario scenario) throws IOException {
    List<LiveAgent> leaders = new ArrayList<>();
    for (JsonNode leader : listed) {
      Map<String, Double> edges = new HashMap<>();
      for (int follower : mapper.treeToValue(leader.get("feeds"), int[].class)) {
        edges.put(scenario.network().ids().get(follower), scenario.settings().links().loss());
      }
      double[] state = mapper.treeToValue(leader.get("state"), double[].class);
      leaders.add(new LiveAgent(leader.get("id").asText(), true, 0, state, edges, null));
    }
    return leaders;
  }
}
