package corral.files.network.text;

import corral.scenario.BadInputException;
import java.util.regex.Pattern;

/** Knows the formats of networks and tracks that are not read, so that a refusal can name them. */
public final class UnreadFormats {
  private static final String XML = "(<[?!][^>]*+>\\s*+){0,9}<(\\w++:)?";
  private static final Pattern COMMENT =
      Pattern.compile("(?m)^\\h*+(#(?!\\h*+$)|%(?!%?(?i:matrixm))|//).*+|/\\*(?s:.*?)\\*/");

  /** Each format, and how its text starts below any comments. */
  private static final String[][] SIGNS = {
    {"GEXF", XML + "gexf\\b"},
    {"XGMML", XML + "graph\\b[^>]*XGMML"},
    {"GXL", XML + "gxl\\b"},
    {"GPX", XML + "gpx\\b"},
    {"KML", XML + "kml\\b"},
    {"SUMO's XML", XML + "(fcd-export|net)[\\s>]"},
    {"a web page", "(?i)" + XML + "html\\b"},
    {"GeoJSON", "\\{\\s*+\"type\"\\s*+:\\s*+\"(Feature|FeatureCollection|LineString)\""},
    {"Cytoscape's CX", "\\[\\s*+\\{\\s*+\"(numberVerification|CXVersion|metaData)\""},
    {"a JSON array", "\\[\\s*+(\\[|\\{\\s*+\"(?!(data|group)\"))"},
    {"DIMACS", "(c(\\h.*+)?\\R\\s*+){0,200}+p\\h++(edges?|col|sp|max|min|tw)\\h++\\d++\\h++\\d"},
    {"UCINET's DL", "(?i)dl[\\s,]++n[rcm]?\\s*+=\\s*+\\d"},
    {"LEDA", "LEDA\\.GRAPH"},
    {"GDF", "(?i)nodedef>"},
    {"NetDraw's VNA", "(?i)\\*(node|tie) (data|properties)"},
    {"Tulip's TLP", "\\(tlp\\s"},
    {"GraphStream's DGS", "DGS00\\d\\R"},
    {"graph6 or sparse6", ">>(di)?(graph|sparse)6<<"},
    {"the Trivial Graph Format", "(\\w++( \\D.*+)?\\R++){2,500}+#\\R++\\w++ \\w"},
    {"Mermaid", "(graph|flowchart)\\h++(TD|TB|BT|LR|RL)\\b[^{]*+$"},
    {"Harwell-Boeing", ".*+\\R[\\h\\d]++\\R(?i:[rcpi][suhzr][ae])(\\h++\\d++){3}.*+\\R\\h*+\\("},
    {"an ns-2 movement file", "\\$(node_\\(|ns_ at )"},
    {"BVH", "HIERARCHY\\s++ROOT\\s"},
    {"NMEA", "\\$G[PNL][A-Z]{3},"},
    {"a table of Crazyswarm's polynomial pieces", "(?i)\\W*+duration\\W++x\\^0"},
    {"YAML", "---\\R|[\\w-]++:\\h*+\\R[\\h-]++\\S|([\\h-]*+\\w++:(\\h.*+)?(\\R++|$)){2,500}+$"},
  };

  private UnreadFormats() {}

  /** The start of a text without its comments. */
  public static String code(String head) {
    return COMMENT.matcher(head).replaceAll("").strip();
  }

  /** Refuses a text in one of these formats, with a remedy such as "save it as a CSV table". */
  public static void refuse(String head, String remedy) {
    String code = code(head);
    for (String[] sign : SIGNS) {
      if (Pattern.compile(sign[1]).matcher(code).lookingAt()) {
        throw refusal(sign[0], remedy);
      }
    }
  }

  public static BadInputException refusal(String name, String remedy) {
    return new BadInputException("this is " + name + ", which is not read; " + remedy);
  }
}
