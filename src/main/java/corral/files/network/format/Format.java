package corral.files.network.format;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats of network files. */
public enum Format {
  EDGES("an edge list"),
  ADJLIST("an adjacency list"),
  MATRIX("an adjacency matrix"),
  POSITIONS("a table of positions"),
  GRAPHML("GraphML"),
  GML("GML"),
  DOT("DOT"),
  PAJEK("Pajek"),
  MTX("Matrix Market"),
  JSON("node-link JSON");

  private static final int HEAD_CHARS = 1 << 15;
  private static final Pattern COMMENT = Pattern.compile("(?m)^\\h*+(#|%|//).*+|/\\*(?s:.*?)\\*/");
  private static final Pattern GML_START = Pattern.compile("(?im)(^|[\"\\d]\\s)\\h*+graph\\s*+\\[");
  private static final Pattern DOT_START =
      Pattern.compile("(?i)(strict\\s++)?(di)?graph\\b\\s*+(\"[^\"]*+\"|[^\\s{,;]*+)\\s*+\\{");
  private static final Pattern PAJEK_START = Pattern.compile("(?im)^\\h*+\\*vertices\\b");

  /** One line of JSON above a table, as in a K7 radio trace. */
  private static final Pattern JSON_TITLE = Pattern.compile("\\{.*\\}[\\s,;\"]*\\R\\s*+\"?\\w");

  private static final Pattern YAML_LINE =
      Pattern.compile("---|\\h*+(-\\h++\\S.*+|-|[\\w\"'./-]++:(\\h.*+)?)\\h*+");
  private static final Pattern YAML_START = Pattern.compile("\\w++:\\h*+\\R[\\h-]++\\w++:\\s");
  private static final Pattern JSON_ARRAY = Pattern.compile("\\[\\s*+[\\[{]");
  private static final int YAML_LINES = 24;

  private final String description;

  Format(String description) {
    this.description = description;
  }

  /** The format that {@code --format} calls by this name. */
  public static Format named(String name) {
    List<String> names =
        Arrays.stream(values()).map(format -> format.name().toLowerCase(Locale.ROOT)).toList();
    if (!names.contains(name.toLowerCase(Locale.ROOT))) {
      throw new BadInputException(
          "there is no format " + Ids.quote(name) + "; " + Spelling.suggest(name, names));
    }
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** The format that the start of the text shows, or null for a table. Leaves the text unread. */
  static @Nullable Format detect(BufferedReader text) throws IOException {
    char[] chars = new char[HEAD_CHARS];
    text.mark(HEAD_CHARS);
    int length = 0;
    for (int count = 0; count >= 0 && length < HEAD_CHARS; ) {
      count = text.read(chars, length, HEAD_CHARS - length);
      length += Math.max(0, count);
    }
    text.reset();
    String head = new String(chars, 0, length).strip();
    if (head.toLowerCase(Locale.ROOT).matches("(?s)[^\\n]{0,9}%matrixmarket.*")) {
      return MTX;
    }
    if (head.matches("(?s)<([?!]|(\\w+:)?graphml|gexf).*")) {
      return GRAPHML;
    }
    String code = COMMENT.matcher(head).replaceAll("").strip();
    if (code.startsWith("{")) {
      return JSON_TITLE.matcher(code).lookingAt() ? null : JSON;
    }
    if (DOT_START.matcher(code).lookingAt()) {
      return DOT;
    }
    if (PAJEK_START.matcher(code).find()) {
      return PAJEK;
    }
    if (GML_START.matcher(code).find()) {
      return GML;
    }
    boolean yaml =
        YAML_START.matcher(code).lookingAt()
            || (!code.isEmpty()
                && code.lines()
                    .filter(line -> !line.isBlank())
                    .limit(YAML_LINES)
                    .allMatch(YAML_LINE.asMatchPredicate()));
    if (yaml || JSON_ARRAY.matcher(code).lookingAt()) {
      throw new BadInputException(
          "this is "
              + (yaml ? "YAML" : "a JSON array")
              + ", which is not read; save the edges or positions as a CSV table");
    }
    return null;
  }

  boolean isTable() {
    return this == EDGES || this == ADJLIST || this == MATRIX || this == POSITIONS;
  }

  String description() {
    return description;
  }
}
