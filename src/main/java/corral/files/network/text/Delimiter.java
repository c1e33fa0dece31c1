package corral.files.network.text;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What separates the cells of a table, in order of preference. */
public enum Delimiter {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  /** Lines such as "a b 0,5" and "a b {'x': 1, 'y': 2}", whose commas separate nothing. */
  private static final Pattern SPACED =
      Pattern.compile(
          "[^\\s,]++\\s++[^\\s,]++\\s++\\{.*|[^\\s,]++(,\\d++)?+( ++[^\\s,]++(,\\d++)?+){2,}+");

  private static final Pattern BRACKETS = Pattern.compile("\\([^()]*+\\)");

  private final char mark;

  Delimiter(char mark) {
    this.mark = mark;
  }

  char mark() {
    return mark;
  }

  /** The delimiter that Excel's first line "sep=;" names, or null if the line is something else. */
  static @Nullable Delimiter declared(String line) {
    return Arrays.stream(values())
        .filter(delimiter -> line.equalsIgnoreCase("sep=" + delimiter.mark))
        .findFirst()
        .orElse(null);
  }

  /**
   * The mark that splits the most lines, or spaces if none splits most of those below the titles.
   */
  static Delimiter of(List<String> lines) {
    List<String> body = Table.belowTitles(lines);
    Delimiter best = SPACES;
    int most = 0;
    for (Delimiter delimiter : List.of(TAB, SEMICOLON, BAR, COMMA)) {
      List<String> split = lines.stream().filter(delimiter::splits).toList();
      boolean plain = delimiter == TAB || (delimiter != COMMA && split.size() == lines.size());
      if (split.size() > most
          && 2 * body.stream().filter(split::contains).count() >= body.size()
          && (plain || !split.stream().allMatch(Delimiter::isSpaced))) {
        best = delimiter;
        most = split.size();
      }
    }
    return best;
  }

  /** One line's trimmed cells; none if its quotes are not closed. */
  public List<String> split(String line) {
    return new Splitter(this, () -> null).split(line);
  }

  private boolean splits(String line) {
    List<String> cells = line.indexOf(mark) < 0 ? List.of() : split(line);
    return cells.size() > 2 || (cells.size() == 2 && !cells.contains(""));
  }

  private static boolean isSpaced(String line) {
    return SPACED.matcher(BRACKETS.matcher(line).replaceAll("_").strip()).matches();
  }
}
