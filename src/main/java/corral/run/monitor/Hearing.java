package corral.run.monitor;

import corral.bodies.Body;
import corral.bodies.Leader;
import corral.bodies.RangeQuery;
import corral.bodies.Rules;
import corral.protocol.Protocol;
import corral.protocol.Requirement;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.StrongComponents;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds out why some followers have no estimate, or a wrong one, from the links of a round. */
record Hearing(RoundJudge.Round round, Rules rules, double[] rows) {

  String explain(List<Integer> misled) {
    RunForecast forecast = round.forecast();
    String known =
        forecast.nonConvergence() != null ? forecast.nonConvergence().why() : forecast.deaf();
    if (known != null) {
      return known;
    }
    Protocol protocol = round.run().scenario().protocol();
    if (round.run().scenario().network().byPosition()) {
      Digraph links = links();
      Digraph out = links.reversed();
      List<String> unheard =
          IntStream.range(0, Body.count(rows))
              .filter(leader -> Leader.counts(rows, leader) && !reaches(out, leader, misled))
              .mapToObj(round.networkView()::id)
              .toList();
      if (!unheard.isEmpty()) {
        return "out of earshot: no chain of links leads there from "
            + Ids.list(unheard)
            + "; raise links.range, or add edges";
      }
      BitSet followers = new BitSet();
      IntStream.range(0, Body.count(rows))
          .filter(body -> Body.kind(rows, body).follows())
          .forEach(followers::set);
      int groups = new StrongComponents(links, followers).groups().size();
      if (groups > 1 && protocol.needs().containsKey(Requirement.STRONG_CONNECTION)) {
        return String.format(
            Locale.ROOT,
            "%s needs every follower to hear from every other, and they are in %,d groups that are out of each other's range; raise links.range, or use flood",
            protocol.name(),
            groups);
      }
    }
    return protocol.tellsEachLeader()
        ? "news of a leader has not reached them"
        : "the links are there, but the estimates of "
            + protocol.name()
            + " have stopped short of the mean; use flood";
  }

  private static boolean reaches(Digraph out, int leader, List<Integer> followers) {
    BitSet reached = new BitSet();
    Arrays.stream(out.reaching(leader)).forEach(reached::set);
    return followers.stream().allMatch(reached::get);
  }

  /** The links by position, and the edges that are up. */
  private Digraph links() {
    NetworkView networkView = round.networkView();
    IntStream.Builder senders = IntStream.builder();
    IntStream.Builder receivers = IntStream.builder();
    Map<String, Integer> numbers = new HashMap<>();
    RangeQuery inRange = new RangeQuery(rules).take(rows);
    for (int sender = 0; sender < Body.count(rows); sender++) {
      if (Body.kind(rows, sender).follows() || Body.kind(rows, sender).leads()) {
        numbers.put(networkView.id(sender), sender);
        for (int at = inRange.find(sender) - 1; at >= 0; at--) {
          senders.add(sender);
          receivers.add(inRange.found()[at]);
        }
      }
    }
    networkView
        .edges(round.number())
        .forEach(
            edge -> {
              Integer sender = numbers.get(edge.from());
              Integer receiver = numbers.get(edge.to());
              if (sender != null && receiver != null) {
                senders.add(sender);
                receivers.add(receiver);
              }
            });
    return Digraph.of(Body.count(rows), senders.build().toArray(), receivers.build().toArray());
  }
}
