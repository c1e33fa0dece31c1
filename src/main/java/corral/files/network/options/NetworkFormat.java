package corral.files.network.options;

import corral.files.network.text.UnreadFormats;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats of network files, and what each says of itself. */
public enum NetworkFormat {
  EDGES("an edge list", "", "(?!)"),
  ADJLIST("an adjacency list", "adjlist", "(?m)^# GMT \\w{3} \\w{3} "),
  MATRIX("an adjacency matrix", "", "(?!)"),
  POSITIONS("a table of positions", "", "(?!)"),
  SIF(
      "SIF",
      "sif",
      "\\A\\S++\\h++(pp|pd|interacts[ _-]with)\\h++\\S.*+\\R++\\S++\\h++(pp|pd|interacts)\\b"),
  MTX("Matrix Market", "mtx", "(?i)\\A.{0,9}%matrixmarket"),
  GRAPHML("GraphML", "graphml", "\\A<([?!]|(\\w+:)?graphml)"),
  DOT("DOT", "dot|gv", "(?i)\\A(strict\\s++)?(di)?graph\\b\\s*+(\"[^\"]*+\"|[^\\s{,;]*+)\\s*+\\{"),
  // A K7 trace has one line of JSON above its table.
  JSON("node-link JSON", "json|cyjs", "\\A(?!\\{.*\\}[\\s,;\"]*\\R\\s*+\"?\\w)(\\[\\s*+)?\\{"),
  PAJEK("Pajek", "paj", "(?im)^\\h*+\\*vertices\\b"),
  GML("GML", "gml", "(?im)(^|[\"\\d]\\s)\\h*+graph\\s*+\\[");

  private final String description;
  private final String extensions;
  private final Pattern magic;

  NetworkFormat(String description, String extensions, String magic) {
    this.description = description;
    this.extensions = extensions;
    this.magic = Pattern.compile(magic);
  }

  /** The format that a file's first lines or else its extension name; null for a plain table. */
  public static @Nullable NetworkFormat of(String path, String head) {
    String code = UnreadFormats.code(head);
    Optional<NetworkFormat> marked =
        Stream.of(values())
            .filter(format -> format.magic.matcher(format == ADJLIST ? head : code).find())
            .findFirst();
    if (marked.isEmpty() || marked.get() == GRAPHML || marked.get() == JSON) {
      UnreadFormats.refuse(head, "save the edges or positions as a CSV table");
    }
    return marked
        .or(
            () ->
                Stream.of(values())
                    .filter(
                        format ->
                            !format.extensions.isEmpty()
                                && path.matches("(?is).*\\.(" + format.extensions + ")(\\.gz)?"))
                    .findFirst())
        .orElse(null);
  }

  public boolean isTable() {
    return compareTo(SIF) <= 0;
  }

  public String description() {
    return description;
  }
}
