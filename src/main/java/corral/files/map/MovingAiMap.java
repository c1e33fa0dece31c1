package corral.files.map;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.LineNumberReader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The {@code .map} files of the MovingAI benchmarks: a header, and a character for each cell. */
final class MovingAiMap {
  private static final String FREE = ".GS";
  private static final String BLOCKED = "@OTW";

  private final LineNumberReader lines;

  private MovingAiMap(BufferedReader text) {
    lines = new LineNumberReader(text);
  }

  static OccupancyGrid read(BufferedReader text, double resolution) throws IOException {
    MovingAiMap map = new MovingAiMap(text);
    return new OccupancyGrid(map.rows(map.header()), resolution, 0, 0, 0, false);
  }

  private Cells header() throws IOException {
    Map<String, Integer> sizes = new HashMap<>();
    for (String line = next(); !line.equalsIgnoreCase("map"); line = next()) {
      String[] words = line.toLowerCase(Locale.ROOT).split("\\s+", 2);
      if (line.matches("(?i)(height|width)\\s+\\d{1,9}")) {
        sizes.put(words[0], Integer.valueOf(words[1]));
      } else if (!words[0].equals("type")) {
        throw bad(
            "a MovingAI map starts with the lines type, height N, width N and map, but has "
                + (line.isEmpty() ? "no line map" : Ids.quote(line)));
      }
    }
    Integer width = sizes.get("width");
    Integer height = sizes.get("height");
    if (width == null || height == null) {
      throw bad("the header gives no " + (width == null ? "width" : "height"));
    }
    return new Cells(width, height);
  }

  private Cells rows(Cells cells) throws IOException {
    for (int row = 0; row < cells.height(); row++) {
      String line = next();
      if (line.isEmpty()) {
        throw bad("the map ends after " + row + " rows, but its height is " + cells.height());
      }
      if (line.length() != cells.width()) {
        throw bad("the row has " + line.length() + " cells, but the width is " + cells.width());
      }
      for (int column = 0; column < cells.width(); column++) {
        char cell = line.charAt(column);
        if (FREE.indexOf(cell) >= 0) {
          cells.free(column, row);
        } else if (BLOCKED.indexOf(cell) < 0) {
          throw bad(
              Ids.quote(String.valueOf(cell))
                  + " is no kind of cell; one of "
                  + FREE
                  + " is free, and one of "
                  + BLOCKED
                  + " is blocked");
        }
      }
    }
    if (!next().isEmpty()) {
      throw bad("the map has more rows than its height of " + cells.height());
    }
    return cells;
  }

  /** The next line that is not blank; empty at the end. */
  private String next() throws IOException {
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (!line.isBlank()) {
        return line.strip();
      }
    }
    return "";
  }

  private BadInputException bad(String why) {
    return new BadInputException("line " + lines.getLineNumber() + ": " + why);
  }
}
