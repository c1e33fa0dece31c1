package corral.scenario;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checks of bodies that need no geometry. */
public final class BodyCheck {
  private static final String NO_BODIES =
      "the followers have no bodies; set bodies.maxSpeed to give them some";
  private static final String BY_POSITION =
      "makes links by position, which needs states that are places and move at a limited speed, but ";

  private BodyCheck() {}

  /**
   * Checks settings together, and with agents of one dimension of which the followers are first.
   */
  static void check(Settings settings, List<Agent> agents, int followers) {
    Optional<Agent> robot =
        agents.stream().filter(agent -> agent.body() != null && agent.body().real()).findFirst();
    Bodies bodies = Bodies.of(settings, robot.isPresent());
    if (bodies != null) {
      check(bodies, agents.get(0).state().length);
    } else if (settings.bodies() != null) {
      throw new BadInputException(
          "bodies.maxSpeed is missing, and the other settings of bodies need it; give the followers' top speed");
    } else if (settings.formation() != null) {
      throw new BadInputException("there is a formation, but " + NO_BODIES);
    } else if (settings.world() != null) {
      throw new BadInputException("there is a world, but " + NO_BODIES);
    } else if (settings.links().range() != null) {
      throw new BadInputException("links.range " + BY_POSITION + NO_BODIES);
    }
    for (int number = 0; number < agents.size(); number++) {
      check(agents.get(number), number >= followers, bodies);
    }
    if (robot.isPresent() && !settings.live()) {
      throw AgentCheck.bad(
          robot.get(),
          "is real, but only a live run steers robots; submit the scenario to a job with \"live\": true, or leave real out to simulate it");
    }
  }

  private static void check(Bodies bodies, int dimension) {
    if (dimension != 2 && dimension != 3) {
      throw new BadInputException(
          "bodies move in 2 or 3 dimensions, but the states have dimension " + dimension);
    }
    if (bodies.model() == BodySettings.Model.UNICYCLE && dimension != 2) {
      throw new BadInputException(
          "a unicycle moves in 2 dimensions, but the states have 3; set bodies.model to point");
    }
    if (bodies.model() == BodySettings.Model.UNICYCLE && Double.isInfinite(bodies.maxTurnRate())) {
      throw new BadInputException("a unicycle needs bodies.maxTurnRate, in radians a second");
    }
    if (bodies.verticalSeparation() != bodies.separation()) {
      SettingChecks.require(
          dimension == 3 && bodies.separation() > 0,
          "bodies.verticalSeparation",
          "left out, unless the states have 3 dimensions and there is a bodies.separation",
          bodies.verticalSeparation());
      SettingChecks.require(
          bodies.verticalSeparation() > bodies.separation(),
          "bodies.verticalSeparation",
          "at least bodies.separation",
          bodies.verticalSeparation());
    }
    bodies.formation().stages().forEach(stage -> check(stage.keys(), bodies));
    check(bodies.world(), bodies.clearance(), dimension);
  }

  /** Checks a formation, at the start or after a change. */
  public static void check(FormationSettings formation, Bodies bodies) {
    if (formation.spacing() != null && formation.spacing() < bodies.setPointSeparation()) {
      throw new BadInputException(
          "formation.spacing is "
              + formation.spacing()
              + ", below the separation of "
              + bodies.separation()
              + (bodies.margin() > 0 ? " plus two margins of " + bodies.margin() : "")
              + ", so bodies could not fill their slots; raise it");
    }
    if (formation.shape() == FormationSettings.Shape.HULL && bodies.separation() == 0) {
      throw new BadInputException(
          "the shape hull spreads bodies by their size, but they have none; set bodies.separation");
    }
  }

  private static void check(World world, double clearance, int dimension) {
    if (clearance == 0 && !world.equals(World.OPEN)) {
      throw new BadInputException(
          "there is a world, but bodies have no size to keep from its walls; set bodies.separation or bodies.clearance");
    }
    if (world.bounds() != null && world.bounds().min().size() != dimension) {
      throw new BadInputException(
          "world.bounds has %d coordinates, but the states have %d"
              .formatted(world.bounds().min().size(), dimension));
    }
    for (int at = 0; dimension == 2 && at < world.obstacles().size(); at++) {
      World.Obstacle obstacle = world.obstacles().get(at);
      if (obstacle.bottom() != null || obstacle.top() != null) {
        throw new BadInputException(
            "world.obstacles[%d] has a bottom or a top, but the states have no height; remove those"
                .formatted(at));
      }
    }
  }

  /** Checks what an agent says of its body, at the start or as it joins a live run. */
  public static void check(Agent agent, boolean leader, @Nullable Bodies bodies) {
    AgentBody body = agent.body();
    if (body == null) {
      return;
    }
    if (bodies == null) {
      throw AgentCheck.bad(
          agent,
          body.range() != null
              ? "has a range, which " + BY_POSITION + NO_BODIES
              : "has " + String.join(" and ", body.fields().keySet()) + " set, but " + NO_BODIES);
    }
    if (body.steered() && !leader) {
      throw AgentCheck.bad(
          agent,
          "is a follower and has steered set, which is for a leader; give it \"role\": \"leader\", or remove that");
    }
    if (body.maxSpeed() != null) {
      String key = "the maxSpeed of agent " + Ids.quote(agent.id());
      SettingChecks.requireSize(key, body.maxSpeed());
      SettingChecks.require(
          !leader || body.steered(),
          key,
          "left out, unless that leader is steered",
          body.maxSpeed());
      SettingChecks.require(
          body.maxSpeed() <= bodies.maxSpeed(), key, "at most bodies.maxSpeed", body.maxSpeed());
    }
    if (body.real() && bodies.separation() == 0) {
      throw AgentCheck.bad(
          agent,
          "is real, but the scenario gives robots no size; set bodies.separation to their diameter, or more");
    }
    if (body.real() && bodies.margin() == 0) {
      throw AgentCheck.bad(
          agent,
          "is real, but the scenario leaves a robot no room round its set-point; set bodies.margin");
    }
    SettingChecks.requireSize("the range of agent " + Ids.quote(agent.id()), body.range());
    if (body.heading() != null) {
      AgentCheck.checkFinite(agent, new double[] {body.heading()}, "its heading");
    }
    double[] offset = body.offset();
    if (offset == null) {
      return;
    }
    if (leader) {
      throw AgentCheck.bad(
          agent, "is a leader and has an offset, but only followers have slots; remove it");
    }
    if (offset.length != agent.state().length) {
      throw AgentCheck.bad(
          agent,
          "has " + agent.state().length + " coordinates, but its offset has " + offset.length);
    }
    AgentCheck.checkFinite(agent, offset, "its offset");
  }
}
