package corral.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.avro.RunSetup;
import corral.report.ListedSettings;
import corral.run.client.DetailLog;
import corral.run.input.Input;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How much of a run's input has come. The output says nothing of a run until all of it has. */
final class Arrivals {
  /** About 200,000 short ids. Past that, an agent that is sent twice counts twice. */
  private static final long MAX_BYTES = 16L << 20;

  private final Set<String> arrived = new HashSet<>();
  private @Nullable JsonNode settings;
  private Map<String, String> held = Map.of();
  private @Nullable Bodies sizes;
  private long worldBytes;
  private @Nullable Position first;
  private boolean untokened;
  private boolean started;
  private int expected;
  private int received;
  private long bytes;

  /** What the page says of a run's input. {@code settings} is null if they have not been seen. */
  record Outline(
      @Nullable JsonNode settings, Map<String, String> held, int received, int expected) {}

  boolean described() {
    return settings != null;
  }

  boolean live() {
    return settings != null && settings.path("live").asBoolean();
  }

  boolean hasBodies() {
    return settings != null && settings.hasNonNull("bodies");
  }

  boolean started() {
    return started;
  }

  boolean complete() {
    return started || (described() && received >= expected);
  }

  /** Whether agent records without a token belong here. */
  boolean awaitsUntokened() {
    return untokened && !complete();
  }

  boolean beganAt(Position position) {
    return position.equals(first);
  }

  long bytes() {
    return bytes + worldBytes;
  }

  Outline outline() {
    return new Outline(settings, held, received, expected);
  }

  /** The bodies' sizes and their world, which may be large; null for a run without bodies. */
  @Nullable Bodies sizes() {
    return sizes;
  }

  private void describe(Settings given) {
    ObjectNode tree = ScenarioJson.toTree(given);
    held = ListedSettings.telling(tree);
    sizes = Bodies.of(given, false);
    worldBytes = 8L * tree.path("world").toString().length();
    settings = tree.without("world");
  }

  void take(Scenario whole) {
    if (!described()) {
      describe(whole.settings());
      expected = whole.agents().size();
      received = expected;
    }
  }

  void take(Input.Header header) {
    if (!described()) {
      describe(header.settings());
      expected = header.agentCount();
      untokened = header.token().isEmpty();
      dropIds();
    }
  }

  void take(Input.Member member) {
    if (complete()) {
      return;
    }
    if (first == null) {
      first = Position.of(member.origin());
      untokened = member.token().isEmpty();
    }
    String id = member.node().agent().id();
    if (!arrived.contains(id)) {
      received++;
      if (bytes < MAX_BYTES) {
        arrived.add(id);
        bytes += 80L + id.length();
      }
    }
    dropIds();
  }

  /** The job has started the run, whatever the input topics still hold of it. */
  void take(RunSetup setup) {
    started = true;
    if (!described()) {
      try {
        describe(DetailLog.settings(setup));
      } catch (BadInputException e) {
        settings = null; // The record is not the job's, and the run is shown without settings.
      }
    }
    dropIds();
  }

  private void dropIds() {
    if (complete()) {
      arrived.clear();
      bytes = 0;
    }
  }
}
