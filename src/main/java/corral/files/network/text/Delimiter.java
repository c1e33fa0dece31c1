package corral.files.network.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/** What separates the cells of a table, in order of preference. */
public enum Delimiter {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  /**
   * A line such as "a b 0,5" or NetworkX's "a b {'weight': 1, 'dist': 2}", whose commas separate
   * nothing.
   */
  private static final Pattern SPACED =
      Pattern.compile("[^\\s,]++\\s++[^\\s,]++\\s++\\{.*|[^\\s,]++( ++[^\\s,]++(,\\d++)?+){2,}+");

  private final char mark;

  Delimiter(char mark) {
    this.mark = mark;
  }

  /** The delimiter that Excel's first line "sep=;" names, or null if the line is something else. */
  static @Nullable Delimiter declared(String line) {
    return Arrays.stream(values())
        .filter(delimiter -> line.equalsIgnoreCase("sep=" + delimiter.mark))
        .findFirst()
        .orElse(null);
  }

  /** The first delimiter that splits most of the lines, or all but a few at the top. */
  static Delimiter of(List<String> lines) {
    List<String> body = lines.subList(Math.min(lines.size() / 2, Table.TITLE_LINES), lines.size());
    for (Delimiter delimiter : values()) {
      if (2 * body.stream().filter(delimiter::splits).count() > body.size()) {
        return delimiter;
      }
    }
    return SPACES;
  }

  private boolean splits(String line) {
    if ((this == COMMA || this == SEMICOLON) && SPACED.matcher(masked(line).strip()).matches()) {
      return false;
    }
    List<String> cells = split(line);
    // A matrix with blanks for no edge may have a single entry in a row.
    return cells != null
        && (cells.stream().filter(cell -> !cell.isEmpty()).count() > 1
            || (cells.size() > 2 && line.strip().indexOf(' ') < 0));
  }

  /** A line's trimmed cells, or null if its quotes are not closed. */
  public @Nullable List<String> split(String line) {
    if (this == SPACES) {
      return words(line);
    }
    List<String> cells = new ArrayList<>();
    if (line.indexOf('"') >= 0) {
      CSVFormat format =
          CSVFormat.RFC4180.builder().setDelimiter(mark).setIgnoreSurroundingSpaces(true).get();
      try (CSVParser parser = CSVParser.parse(line, format)) {
        parser.forEach(record -> record.forEach(cell -> cells.add(Cells.trim(cell))));
        return cells;
      } catch (IOException | UncheckedIOException e) {
        return null;
      }
    }
    String plain = this == COMMA ? masked(line) : line;
    for (int start = 0; start <= line.length(); ) {
      int next = plain.indexOf(mark, start);
      int end = next < 0 ? line.length() : next;
      cells.add(Cells.trim(line.substring(start, end)));
      start = end + 1;
    }
    return cells;
  }

  /** The line with all that stands in round brackets blotted out, so that (0, 1) is one id. */
  private static String masked(String line) {
    if (line.indexOf('(') < 0) {
      return line;
    }
    char[] chars = line.toCharArray();
    int opened = 0;
    int depth = 0;
    for (int at = 0; at < chars.length; at++) {
      if (chars[at] == '(' && depth++ == 0) {
        opened = at;
      } else if (chars[at] == ')' && depth > 0 && --depth == 0) {
        Arrays.fill(chars, opened + 1, at, '_');
      }
    }
    return new String(chars);
  }

  /**
   * Words between blanks. Quotes or brackets hold a word together, and a lone # starts a comment.
   */
  private static @Nullable List<String> words(String line) {
    List<String> words = new ArrayList<>();
    String masked = masked(line);
    for (int start = 0; start < line.length(); ) {
      char first = line.charAt(start);
      int end = start + 1;
      if (first == '"') {
        end = line.indexOf('"', end) + 1;
        if (end == 0) {
          return null;
        }
        words.add(Cells.trim(line.substring(start + 1, end - 1)));
      } else if (first == '{' && words.size() == 2) {
        end = line.length();
        words.add(Cells.trim(line.substring(start)));
      } else if (line.startsWith("# ", start) && !words.isEmpty()) {
        break;
      } else if (!Cells.blank(first)) {
        String plain = first == '(' ? masked : line;
        while (end < line.length() && !Cells.blank(plain.charAt(end))) {
          end++;
        }
        words.add(line.substring(start, end));
      }
      start = end;
    }
    return words;
  }
}
