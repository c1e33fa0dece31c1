package corral.files.network.graph;

import static java.util.Objects.requireNonNull;

import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file's nodes, numbered in the order in which it first names them. */
public final class NodeIndex {
  private static final Pattern SERIAL = Pattern.compile("n?\\d++");
  private static final List<List<String>> AXES =
      List.of(
          List.of("x", "y", "z"),
          List.of("longitude", "latitude"),
          List.of("lon", "lat"),
          List.of("long", "lat"),
          List.of("lng", "lat"),
          List.of("posx", "posy", "posz"));

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final Map<Integer, String> labels = new HashMap<>();
  private final Map<Integer, double[]> positions = new HashMap<>();
  private final BitSet declared = new BitSet();
  private final Map<String, Integer> byName = new HashMap<>();
  private List<String> names = keys;
  private int dimension;

  /**
   * Those of {@code names} that are coordinates, in the order of their axes; empty if under two.
   */
  public static List<String> axes(Collection<String> names) {
    return AXES.stream()
        .map(axes -> axes.stream().takeWhile(names::contains).toList())
        .filter(axes -> axes.size() >= 2)
        .findFirst()
        .orElse(List.of());
  }

  /** The number of the node that the file calls {@code key}, which is added if it is new. */
  public int number(String key) {
    Integer known = numbers.get(key);
    if (known != null) {
      return known;
    }
    String id = Cells.id(key);
    if (!numbers.containsKey(id)) {
      Ids.check(id, "a node's id");
      Limits.check(keys.size() + 1L, Limits.AGENTS, "nodes");
      numbers.put(id, keys.size());
      keys.add(id);
    }
    return requireNonNull(numbers.get(id));
  }

  /** Adds nodes called 1 to {@code count}. */
  public void addNumbered(int count) {
    IntStream.rangeClosed(1, count).forEach(node -> number(Integer.toString(node)));
  }

  /** Adds a node that the file lists, and may list only once. */
  public int declare(String key) {
    int node = number(key);
    if (declared.get(node)) {
      throw new BadInputException(
          "the node " + Ids.quote(key) + " is listed twice; give each node its own id");
    }
    declared.set(node);
    return node;
  }

  /** Refuses edges whose ends the file has not listed. */
  public void requireDeclared() {
    int node = declared.nextClearBit(0);
    if (node < size()) {
      throw new BadInputException(
          "an edge names the node "
              + Ids.quote(keys.get(node))
              + ", which is not listed; add the node or correct the edge");
    }
  }

  /** Takes a node's label and position from its attributes, keyed by {@link Cells#name}. */
  public void describe(int node, Map<String, String> attributes) {
    String label = Cells.id(attributes.getOrDefault("label", attributes.getOrDefault("name", "")));
    if (!label.isEmpty() && label.length() <= Limits.ID_CHARS) {
      labels.put(node, label);
    }
    List<String> cells = axes(attributes.keySet()).stream().map(attributes::get).toList();
    String joined = attributes.getOrDefault("pos", attributes.get("position"));
    if (cells.isEmpty() && joined != null) {
      cells = List.of(joined.replaceAll("[\\[\\]()!]", "").strip().split("[,\\s]+"));
    }
    if (cells.size() >= 2 && cells.size() <= 3 && cells.stream().noneMatch(Cells::isMissing)) {
      String what = "a coordinate of the node " + Ids.quote(keys.get(node));
      place(node, cells.stream().mapToDouble(cell -> Cells.requireNumber(cell, what)).toArray());
    }
  }

  /** Sets a node's position. One with fewer coordinates than another has 0 for the rest. */
  public void place(int node, double[] position) {
    AgentCheck.check(new Agent(keys.get(node), position));
    dimension = Math.max(dimension, position.length);
    Limits.check(
        (long) dimension * size(), Limits.COORDINATES, "coordinates in all positions together");
    positions.put(node, position);
  }

  public void forgetPositions() {
    positions.clear();
    dimension = 0;
  }

  /** Names the nodes by their labels if their ids are serial numbers and each has its own label. */
  public void chooseNames(boolean ignoreLabels, ImportLog log) {
    if (ignoreLabels || labels.isEmpty() || !keys.stream().allMatch(SERIAL.asMatchPredicate())) {
      return;
    }
    labels.forEach((node, label) -> byName.put(label, node));
    if (byName.size() < size()) {
      byName.clear();
      log.say("named the agents by the nodes' ids, since some labels are missing or repeated");
      return;
    }
    names = IntStream.range(0, size()).mapToObj(labels::get).toList();
    if (!names.equals(keys)) {
      log.say("named the agents by the nodes' labels; --ignore-labels names them by their ids");
    }
  }

  /** The node with this name, or else this id in the file; −1 if there is none. */
  public int find(String name) {
    String id = Cells.id(name);
    return byName.getOrDefault(id, numbers.getOrDefault(id, -1));
  }

  /** The node that {@link #find} gives, or a refusal that suggests another name. */
  public int require(String name) {
    int node = find(name);
    if (node < 0) {
      throw new BadInputException(
          "the network has no node "
              + Ids.quote(name)
              + "; "
              + Spelling.suggest(name, names.subList(0, Math.min(size(), 10_000))));
    }
    return node;
  }

  public int size() {
    return keys.size();
  }

  public String name(int node) {
    return names.get(node);
  }

  /** How many coordinates a position has; 0 if no node has one. */
  public int dimension() {
    return dimension;
  }

  public double @Nullable [] position(int node) {
    double[] position = positions.get(node);
    return position == null ? null : Arrays.copyOf(position, dimension);
  }
}
