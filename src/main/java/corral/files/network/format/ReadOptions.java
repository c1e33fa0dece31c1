package corral.files.network.format;

import corral.files.network.graph.EdgeOptions;
import corral.scenario.BadInputException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How to read a network file. A column is named by its header or by its number from 1.
 *
 * @param format null to tell it from the text
 * @param codePage the encoding of files that are not Unicode; null for Windows-1252
 * @param keepZeros keeps the rows of an edge list whose value is 0
 * @param ignoreLabels names agents by the file's node ids even where it has labels
 * @param radius links the nodes that are no farther apart than this
 * @param positions a table of positions for the network's nodes
 * @param tieColumn holds 0 in the rows that are no edges
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset codePage,
    boolean keepZeros,
    boolean ignoreLabels,
    @Nullable Double radius,
    @Nullable String positions,
    @Nullable String fromColumn,
    @Nullable String toColumn,
    @Nullable String tieColumn,
    EdgeOptions edges) {
  public ReadOptions {
    if (radius != null && !(radius > 0 && Double.isFinite(radius))) {
      throw new BadInputException("--radius must be a positive number, but is " + radius);
    }
    if (keepZeros && tieColumn != null) {
      throw new BadInputException(
          "--keep-zeros keeps the rows that --tie-column leaves out; give one");
    }
    if ((fromColumn == null) != (toColumn == null)) {
      throw new BadInputException("--from-column and --to-column go together; give both");
    }
  }
}
