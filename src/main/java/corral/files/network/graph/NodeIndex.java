package corral.files.network.graph;

import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Names;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Spelling;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file's nodes, numbered in the order in which it first names them. */
public final class NodeIndex {
  private static final Pattern SERIAL = Pattern.compile("n?\\d++");
  private static final Pattern AFTER_LIST_MARK = Pattern.compile("(?<=[;,|\\n])");

  /** An id in a list holds fewer list marks than this. */
  private static final int ID_PARTS = 8;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final Map<Integer, String> labels = new HashMap<>();
  private final Map<Integer, double[]> positions = new HashMap<>();
  private final BitSet declared = new BitSet();
  private final Map<String, Integer> byName = new HashMap<>();
  private List<String> names = keys;
  private final Set<String> unusedCoordinates = new TreeSet<>();

  /** Each node plus one, at the whole number that is its id. This is far quicker than the map. */
  private int[] byValue = new int[0];

  private int dimension;
  private boolean longitudes;

  /** The number of the node that the file calls {@code key}, which is added if it is new. */
  public int number(String key) {
    int value = wholeNumber(key);
    if (value < 0) {
      Integer known = numbers.get(key);
      return known != null ? known : numberOfId(Cells.id(key));
    }
    if (value >= byValue.length) {
      byValue = Arrays.copyOf(byValue, 2 * value + 1);
    }
    if (byValue[value] == 0) {
      byValue[value] = numberOfId(key) + 1;
    }
    return byValue[value] - 1;
  }

  private int numberOfId(String id) {
    return numbers.computeIfAbsent(
        id,
        fresh -> {
          Ids.check(id, "a node's id");
          Limits.check(keys.size() + 1L, Limits.AGENTS, "nodes");
          keys.add(id);
          return keys.size() - 1;
        });
  }

  /** The number that an id spells with no sign or leading 0, up to the limit of agents; or −1. */
  private static int wholeNumber(String id) {
    boolean digits = id.length() < 8 && !id.isEmpty() && (id.charAt(0) != '0' || id.length() == 1);
    for (int at = 0; digits && at < id.length(); at++) {
      digits = id.charAt(at) >= '0' && id.charAt(at) <= '9';
    }
    int value = digits ? Integer.parseInt(id) : -1;
    return value <= Limits.AGENTS ? value : -1;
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
    List<String> axes = Names.axes(attributes.keySet());
    nameAxes(axes);
    List<String> cells = axes.stream().map(attributes::get).toList();
    String joined = attributes.getOrDefault("pos", attributes.get("position"));
    if (cells.isEmpty() && joined != null) {
      cells = List.of(joined.replaceAll("[\\[\\]()!]", "").strip().split("[,\\s]+"));
    }
    if (cells.size() >= 2 && cells.size() <= 3 && cells.stream().noneMatch(Cells::isMissing)) {
      String what = "a coordinate of the node " + Ids.quote(keys.get(node));
      place(node, cells.stream().mapToDouble(cell -> Cells.requireNumber(cell, what)).toArray());
    }
    List<String> used =
        !positions.containsKey(node)
            ? List.of()
            : axes.isEmpty() ? List.of("pos", "position") : axes;
    attributes.forEach(
        (name, value) -> {
          if (!used.contains(name) && Names.couldBeCoordinate(name) && !Cells.isMissing(value)) {
            unusedCoordinates.add(name);
          }
        });
  }

  /** Sets a node's position. One with fewer coordinates than another has 0 for the rest. */
  public void place(int node, double[] position) {
    AgentCheck.check(new Agent(keys.get(node), position));
    dimension = Math.max(dimension, position.length);
    Limits.check(
        (long) dimension * size(), Limits.COORDINATES, "coordinates in all positions together");
    positions.put(node, position);
  }

  /** Learns what a file calls the coordinates. */
  public void nameAxes(List<String> axes) {
    longitudes |= !axes.isEmpty() && Cells.name(axes.get(0)).startsWith("l");
  }

  /** Whether some file calls the first coordinate a longitude. */
  public boolean hasLongitudes() {
    return longitudes;
  }

  /** Tells of coordinates that went unused, and forgets positions that are all placeholders. */
  public void notePositions(ImportLog log) {
    if (!unusedCoordinates.isEmpty()) {
      log.say("made no use of some nodes' " + Ids.list(List.copyOf(unusedCoordinates)));
    }
    long zeros =
        positions.values().stream()
            .filter(position -> Arrays.stream(position).allMatch(value -> value == 0))
            .count();
    if (zeros > 1 && zeros == positions.size()) {
      forgetPositions();
      log.say("left out the nodes' positions, which are all 0 and so only placeholders");
    } else if (zeros > 1) {
      log.count("kept", zeros, "position", "that are all 0, and may be placeholders");
    }
    log.count(
        "filled",
        positions.values().stream().filter(position -> position.length < dimension).count(),
        "short position",
        "with 0");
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

  /** Tells of the first two names that differ only in case, width or a final point. */
  public void noteLookalikes(ImportLog log) {
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String other =
          seen.putIfAbsent(
              plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain, name);
      if (other != null) {
        log.say(
            "took %s and %s for two nodes; if they are one, spell them alike"
                .formatted(Ids.quote(other), Ids.quote(name)));
        return;
      }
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
          "the network has no node %s; %s"
              .formatted(
                  Ids.quote(name),
                  Spelling.suggest(name, names.subList(0, Math.min(size(), 10_000)))));
    }
    return node;
  }

  /**
   * The nodes that a list names, between semicolons, commas, bars or spaces. An id may hold those
   * marks itself: the longest stretch that names a node is taken.
   */
  public List<Integer> requireAll(String list) {
    if (find(list) >= 0) {
      return List.of(find(list));
    }
    if (!list.isEmpty() && words(list).stream().allMatch(word -> find(word) >= 0)) {
      return words(list).stream().map(this::find).toList();
    }
    List<String> parts = List.of(AFTER_LIST_MARK.split(list.replaceAll("^\\[|]$", ""), -1));
    List<Integer> found = new ArrayList<>();
    for (int start = 0; start < parts.size(); ) {
      int end = Math.min(parts.size(), start + ID_PARTS);
      while (end > start + 1 && find(bare(parts.subList(start, end))) < 0) {
        end--;
      }
      String name = bare(parts.subList(start, end));
      List<String> words = words(name);
      boolean several = find(name) < 0 && words.stream().anyMatch(word -> find(word) >= 0);
      (several || name.isEmpty() ? words : List.of(name)).forEach(id -> found.add(require(id)));
      start = end;
    }
    return found;
  }

  private static List<String> words(String text) {
    List<String> words = Delimiter.SPACES.split(text);
    return words.isEmpty() && !text.isBlank() ? List.of(text) : words;
  }

  /** Parts of a list joined, without the mark that ends them or quotes round them. */
  private static String bare(List<String> parts) {
    return Cells.trim(String.join("", parts).replaceFirst("[;,|\\n]\\z", ""))
        .replaceAll("^['\"]|['\"]$", "");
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
