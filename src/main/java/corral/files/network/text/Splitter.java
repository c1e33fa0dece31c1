package corral.files.network.text;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Splits lines into cells: with commons-csv at a delimiter, or else into words. */
final class Splitter {
  /** The most lines that a quoted cell runs on to. */
  private static final int CELL_LINES = 20;

  private final Delimiter delimiter;
  private final Supplier<@Nullable String> nextLine;
  private @Nullable Iterator<CSVRecord> records;
  private String pending = "";
  private int position;
  private int joined;

  /** Takes further lines from {@code nextLine} where a quoted cell holds a line end. */
  Splitter(Delimiter delimiter, Supplier<@Nullable String> nextLine) {
    this.delimiter = delimiter;
    this.nextLine = nextLine;
  }

  /** The trimmed cells of the row that starts with this line; none if a quote is not closed. */
  List<String> split(String line) {
    if (delimiter == Delimiter.SPACES) {
      return words(line);
    }
    pending = line + "\n";
    position = 0;
    joined = 0;
    try {
      if (records == null) {
        CSVFormat.Builder format = CSVFormat.RFC4180.builder().setDelimiter(delimiter.mark());
        records = format.setIgnoreSurroundingSpaces(true).get().parse(new Feed()).iterator();
      }
      List<String> cells = Arrays.asList(records.next().values());
      cells.replaceAll(Cells::trim);
      return delimiter == Delimiter.COMMA && line.contains(")") ? withTuples(cells, line) : cells;
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** NetworkX writes an id such as (0, 1) without quotes. */
  private static List<String> withTuples(List<String> cells, String line) {
    List<String> whole = new ArrayList<>();
    String last = "";
    for (String cell : cells) {
      if (last.startsWith("(") && last.lastIndexOf('(') > last.lastIndexOf(')')) {
        last += (line.contains(last + ", ") ? ", " : ",") + cell;
        whole.set(whole.size() - 1, last);
      } else {
        last = cell;
        whole.add(cell);
      }
    }
    return whole;
  }

  /**
   * Words between blanks. Quotes and round brackets hold a word together, NetworkX's attributes in
   * braces are one, and a lone # starts a comment.
   */
  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    int end;
    for (int start = 0; start < line.length(); start = end) {
      char first = line.charAt(start);
      end = start + 1;
      if (first == '"') {
        end = line.indexOf('"', end) + 1;
        if (end == 0) {
          return List.of();
        }
        words.add(Cells.trim(line.substring(start + 1, end - 1)));
      } else if (line.startsWith("# ", start) && !words.isEmpty()) {
        break;
      } else if (!Cells.blank(first)) {
        boolean attributes = first == '{' && words.size() == 2;
        end = attributes ? line.length() : Math.max(end, first == '(' ? line.indexOf(')', end) : 0);
        while (end < line.length() && !Cells.blank(line.charAt(end))) {
          end++;
        }
        words.add(line.substring(start, end));
      }
    }
    return words;
  }

  /** Gives the parser a line at a time, so that it never reads past the end of a row. */
  private final class Feed extends Reader {
    @Override
    public int read(char[] into, int offset, int length) {
      if (position == pending.length()) {
        String more = ++joined < CELL_LINES ? nextLine.get() : null;
        if (more == null) {
          return -1;
        }
        pending = more + "\n";
        position = 0;
      }
      int count = Math.min(length, pending.length() - position);
      pending.getChars(position, position + count, into, offset);
      position += count;
      return count;
    }

    @Override
    public void close() {}
  }
}
