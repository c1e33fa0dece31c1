package corral.files.network.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What people and their tools call columns. The lists are by {@link Cells#name}. */
public final class Names {
  public static final List<String> FROM =
      ends("from source src sender ego origin tail tx transmitter start 1");
  public static final List<String> TO =
      ends("to target dst dest destination receiver recipient alter head rx end 2");
  public static final List<String> START = times("start begin from up on onset first t0 t1");
  public static final List<String> END =
      times("end stop finish until down off offset terminus last t2 t1 to");
  public static final List<String> VALUE = List.of("weight", "value", "tie", "strength", "count");
  public static final List<String> NODE_ID =
      List.of("id", "nodeid", "node", "name", "agent", "moteid", "mote", "sensor", "label");

  private static final List<List<String>> AXES =
      Stream.of("x y z", "longitude latitude", "lon lat", "long lat", "lng lat", "posx posy posz")
          .map(names -> List.of(names.split(" ")))
          .toList();

  /** No name, or what pandas, and R and readr after it, call a column that had none. */
  private static final Pattern NAMELESS =
      Pattern.compile("(?i)|Unnamed[:. _]++\\d++(\\.\\d++)?|\\.\\.\\.\\d++|row\\.names|rownames?");

  /** Names of row labels that other columns have too. */
  private static final Pattern LABELS =
      Pattern.compile(
          "X(\\.\\d++)?|level_0|rn|V1|_c0|(?i:index|idx|no\\.|nr|row|(row|edge)[ _.]?(id|no|number)|edge)");

  private static final Pattern SERIAL =
      Pattern.compile("(?i)^(V|X|Var|col(umn)?[ _]?|_c)(?=\\d++$)");
  private static final Pattern TIME =
      Pattern.compile("t|ts|date|(unix|date|contact)?time(stamp|step)?(s|ms)?");
  private static final Pattern COORDINATE =
      Pattern.compile(
          "(?i)(.*[\\W_])?(p|t|pos)?([xyz]\\d*+|lat|long?|lng|(lat|long|alt)itude|alt|height|depth|elevation|east|north|pos|position|coordinates)([\\W_].*)?");

  private Names() {}

  public static boolean isTime(String name) {
    return TIME.matcher(Cells.name(name)).matches();
  }

  public static boolean couldBeCoordinate(String name) {
    return COORDINATE.matcher(name).matches();
  }

  public static boolean namesEnds(Row row) {
    return row.column(FROM) >= 0 && row.column(TO) >= 0;
  }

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

  /** The columns from {@code first} on that are called x, y and z, or longitude and latitude. */
  public static List<Integer> axes(Row header, int first) {
    List<String> names = header.from(first).stream().map(Cells::name).toList();
    return axes(names).stream().map(axis -> first + names.indexOf(axis)).toList();
  }

  public static boolean namesAxes(Row row) {
    return !axes(row, 0).isEmpty();
  }

  public static boolean isNameless(String name) {
    return NAMELESS.matcher(name).matches();
  }

  /** A name without its digits, which node1 and node2 share. */
  public static String stem(String name) {
    return name.replaceAll("\\d", "");
  }

  /** Whether names only number the columns, as 0, 1, 2 or V1, V2, V3 do. */
  public static boolean areSerial(List<String> names) {
    return names.size() > 1
        && new Column(names.stream().map(name -> SERIAL.matcher(name).replaceFirst("")).toList())
            .counts();
  }

  /** Whether a header calls a column as tools call their row labels. */
  static boolean couldBeLabels(Row header, int column) {
    String name = header.cell(column);
    return LABELS.matcher(name).matches()
        && header.width() - column > 2
        && !(name.equals("X") && namesAxes(header) && axes(header, column + 1).isEmpty())
        && header.column(List.of("col", "column")) < 0
        && !areSerial(header.from(column));
  }

  private static List<String> ends(String words) {
    return forms(words, "%s", "%sid", "%snode", "%snodeid", "%sname", "node%s");
  }

  private static List<String> times(String words) {
    return forms(
        words,
        "%s",
        "%stime",
        "time%s",
        "t%s",
        "%ss",
        "%sts",
        "%sdate",
        "%stimestamp",
        "contact%s");
  }

  private static List<String> forms(String words, String... forms) {
    return Stream.of(forms)
        .flatMap(form -> Arrays.stream(words.split(" ")).map(word -> form.replace("%s", word)))
        .filter(name -> !Character.isDigit(name.charAt(0)))
        .toList();
  }
}
