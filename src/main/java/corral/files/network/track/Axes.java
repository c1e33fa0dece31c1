package corral.files.network.track;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Columns that together hold a vector.
 *
 * @param stem the words that their names share, such as "pose" and "position"
 * @param columns those of x, y and perhaps z
 */
record Axes(List<String> stem, List<Integer> columns) {
  static final String LONGITUDE =
      "(.*(position|pos|location|gps|field|fix))?(longitude|lon|long|lng)(deg|e7)?";
  static final String LATITUDE =
      "(.*(position|pos|location|gps|field|fix))?(latitude|lat)(deg|e7)?";
  static final String ALTITUDE =
      "(.*(position|pos|location|gps|field|fix)|rel|relative)?(altitude|alt|elevation|ele|height)(msl|amsl)?";

  /** An axis in a word, as in x, tx, vx, posx or x2. */
  private static final Pattern AXIS =
      Pattern.compile(
          "(|[ptvaqrwgmfd]|pos|vel|acc|rot|loc|coord|state)([xyzw])(\\d*+|pos|coord|'++)");

  /** Other names for x, y and z, of which the first two must be there. */
  private static final List<List<String>> OTHERS =
      Stream.of("east north up", "easting northing altitude", "pn pe pd", "x1 x2 x3")
          .map(names -> List.of(names.split(" ")))
          .toList();

  private static final Pattern POSITION =
      Pattern.compile(
          "pos|position|translation|transform|loc|location|coords?|coordinates?|pose|field|state|estimate|local|cent(er|re)");
  private static final Pattern OTHER_QUANTITY =
      Pattern.compile(
          "(lin|ang)?(vel|velocity|acc|accel|acceleration)|accelerometer|gyro?|gyroscope|quat|quaternion|orientation|rot|rotation|ang|angular|linear|twist|speed|euler|mag|bias|force|torque|cov|var|std|err|error|jerk|setpoint|cmd|ctrltarget|'++");

  /** Words that name a quantity after an object's name or beside p, and otherwise an object. */
  private static final Pattern SYMBOL = Pattern.compile("[pvaqrw]|delta|omega|sigma|sp");

  /** The vectors that a header names, whatever they hold. */
  static List<Axes> in(List<Heading> headings) {
    List<Axes> found = new ArrayList<>();
    Map<List<String>, int[]> open = new HashMap<>();
    List<Map.Entry<List<String>, int[]>> all = new ArrayList<>();
    List<String> previous = List.of();
    for (int column = 0; column < headings.size(); column++) {
      List<String> stem = new ArrayList<>();
      int axis = split(headings.get(column).words(), stem);
      // Qualisys names a body above its X alone.
      int[] before = open.get(previous);
      boolean goesOn =
          stem.isEmpty()
              && axis % 3 > 0
              && before != null
              && before[axis] < 0
              && before[axis - 1] == column - 1;
      previous = goesOn ? previous : stem;
      if (axis >= 0) {
        int[] columns = open.get(previous);
        if (columns == null || columns[axis] >= 0) {
          columns = new int[] {-1, -1, -1, -1};
          open.put(previous, columns);
          all.add(Map.entry(previous, columns));
        }
        columns[axis] = column;
      }
    }
    all.forEach(vector -> add(found, vector.getKey(), IntStream.of(vector.getValue())));
    List<String> names =
        headings.stream()
            .map(heading -> heading.joined().replaceFirst("^(position|pos|location|field)", ""))
            .toList();
    if (positions(found, headings).isEmpty()) {
      Stream.of(
              Stream.of(List.of("north", "east", "down")).filter(names::containsAll),
              OTHERS.stream(),
              Stream.of(List.of(LONGITUDE, LATITUDE, ALTITUDE)))
          .flatMap(Function.identity())
          .map(
              axes ->
                  axes.stream()
                      .mapToInt(
                          axis ->
                              IntStream.range(0, names.size())
                                  .filter(at -> names.get(at).matches(axis))
                                  .findFirst()
                                  .orElse(-1))
                      .toArray())
          .filter(columns -> columns[0] >= 0 && columns[1] >= 0)
          .limit(1)
          .forEach(columns -> add(found, List.of(), IntStream.of(columns)));
    }
    return found;
  }

  /** The vectors that are positions. One with no object's name hides the others. */
  static List<Axes> positions(List<Axes> vectors, List<Heading> headings) {
    List<Axes> possible =
        vectors.stream()
            .filter(vector -> vector.mayBePosition(headings.get(vector.columns.get(0))))
            .toList();
    List<Axes> plain = possible.stream().filter(vector -> vector.name().isEmpty()).toList();
    if (!plain.isEmpty()) {
      return plain.stream().filter(vector -> vector.stem.equals(plain.get(0).stem)).toList();
    }
    List<String> names = possible.stream().map(Axes::name).toList();
    if (names.stream().allMatch(SYMBOL.asMatchPredicate())
        && (names.contains("p") || names.equals(List.of("v")) || names.equals(List.of("a")))) {
      return possible.stream().filter(vector -> vector.name().equals("p")).toList();
    }
    Set<String> objects = Set.copyOf(names);
    Set<String> placed =
        possible.stream().filter(Axes::saysPosition).map(Axes::name).collect(Collectors.toSet());
    return possible.stream().filter(vector -> !vector.describesAnother(objects, placed)).toList();
  }

  /** What the columns' names say of whose position it is. */
  String name() {
    return stem.stream()
        .filter(POSITION.asMatchPredicate().negate())
        .collect(Collectors.joining("-"));
  }

  private boolean saysPosition() {
    return stem.stream().anyMatch(POSITION.asMatchPredicate());
  }

  /** Whether it is such as cf1_v_x beside cf1_x or cf1_p_x, or cf1_goal_x beside cf1_pos_x. */
  private boolean describesAnother(Set<String> objects, Set<String> placed) {
    String name = name();
    int cut = name.lastIndexOf('-');
    String object = name.substring(0, Math.max(0, cut));
    String last = name.substring(cut + 1);
    return (placed.contains(object) && !saysPosition())
        || (SYMBOL.matcher(last).matches()
            && !last.equals("p")
            && (objects.contains(object) || objects.contains(object + "-p")));
  }

  private boolean mayBePosition(Heading first) {
    return columns.size() <= 3
        && (first.joined().matches(LONGITUDE) || !first.unit().matches(".*(rad|deg|°).*"))
        && !first.unit().matches(".*[/^].*|s")
        && stem.stream().noneMatch(OTHER_QUANTITY.asMatchPredicate());
  }

  private static void add(List<Axes> found, List<String> stem, IntStream columns) {
    List<Integer> present = columns.takeWhile(column -> column >= 0).boxed().toList();
    if (present.size() > 1) {
      found.add(new Axes(stem, present));
    }
  }

  /**
   * The axis that some words name, from 0 for x to 3 for w, or −1. The others go to {@code stem}.
   */
  private static int split(List<String> words, List<String> stem) {
    for (int at = words.size() - 1; at >= 0; at--) {
      Matcher axis = AXIS.matcher(words.get(at));
      if (axis.matches()) {
        // A letter joined to the axis is a quantity: the position in px and tx, and another in vx.
        String before = axis.group(1).replaceFirst("^[pt]$", "pos").replaceFirst("^.$", "vel");
        stem.addAll(words.subList(0, at));
        Stream.of(before, axis.group(3)).filter(word -> !word.isEmpty()).forEach(stem::add);
        stem.addAll(words.subList(at + 1, words.size()));
        return "xyzw".indexOf(axis.group(2));
      }
    }
    return -1;
  }
}
