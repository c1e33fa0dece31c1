package corral.run;

import corral.Fixtures;
import corral.avro.Result;
import corral.bodies.world.FreeSpace;
import corral.bodies.world.Roadmap;
import corral.bodies.world.Sight;
import corral.run.client.Recording;
import corral.run.output.Status;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Prints how swarms of 100 arrive on maps. Its arguments are the first seed, how many seeds, {@code
 * points}, {@code unicycles} or {@code moving}, and any MovingAI maps.
 */
public final class RoomTable {
  private RoomTable() {}

  public static void main(String[] args) throws IOException {
    List<Rooms> maps = new ArrayList<>(List.of(Rooms.HALLS, Rooms.SIXTEEN));
    for (String file : Arrays.copyOfRange(args, 3, args.length)) {
      maps.add(Rooms.of(Path.of(file).getFileName().toString(), Files.readAllLines(Path.of(file))));
    }
    for (Rooms map : maps) {
      System.out.println(
          "| %s | %s | %s |".formatted(map.name(), cell(map, true, args), cell(map, false, args)));
    }
  }

  private static String cell(Rooms map, boolean together, String[] args) {
    long first = Long.parseLong(args[0]);
    List<Double> ratios = new ArrayList<>();
    for (long seed = first; seed < first + Integer.parseInt(args[1]); seed++) {
      Scenario scenario =
          Fixtures.with(
              map.swarm(100, together, args[2].equals("moving"), seed), "reportEvery=100000");
      if (args[2].equals("unicycles")) {
        scenario = Fixtures.with(scenario, "bodies.model=unicycle", "bodies.maxTurnRate=2");
      }
      Result result = Recording.of(scenario).result();
      if (Status.CONVERGED.is(result)) {
        ratios.add(result.getRounds() / fewestRounds(scenario, result));
      } else {
        System.err.printf("seed %d, round %d: %s%n", seed, result.getRounds(), result.getReason());
      }
    }
    ratios.sort(null);
    return ratios.isEmpty()
        ? "0 | "
        : String.format(
            Locale.ROOT,
            "%d | %.2f, %.2f",
            ratios.size(),
            (ratios.get(ratios.size() / 2) + ratios.get((ratios.size() - 1) / 2)) / 2,
            ratios.get(ratios.size() - 1));
  }

  /** The longest way from a start to that body's last place at top speed, or the leader's time. */
  static double fewestRounds(Scenario scenario, Result result) {
    FreeSpace space = FreeSpace.of(scenario.settings().world(), new FreeSpace.Size(0.25, 0, 0.5));
    Roadmap roadmap = space.roadmap();
    Sight sight = new Sight(space);
    double most = 0;
    for (Agent agent : scenario.agents()) {
      List<Double> last = result.getFollowers().get(agent.id());
      if (last == null) {
        most = Math.max(most, 20.0 * agent.moves().size());
      } else {
        double[] end = {last.get(0), last.get(1), 0};
        most =
            Math.max(
                most,
                roadmap.length(Arrays.copyOf(agent.state(), 3), end, roadmap.to(end, sight), sight)
                    / 0.1);
      }
    }
    return most;
  }
}
