package corral.files.network.options;

import corral.scenario.BadInputException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How to read a network file. A column is named by its header or by its number from 1.
 *
 * @param format null to tell it from the text
 * @param encoding of files that have no byte-order mark; null for UTF-8
 * @param header whether a table has one; null to tell it from the text
 * @param positionsHeader the same for {@code positions}
 * @param idColumn holds the ids in a table of positions; "none" numbers the rows
 * @param linksByPosition whether node-link JSON counts nodes in place of naming them; null to tell
 * @param keepZeros keeps the rows of an edge list whose value is 0
 * @param ignoreLabels names agents by the file's node ids even where it has labels
 * @param radius links the nodes that are no farther apart than this
 * @param positions a table of positions for the network's nodes
 * @param tieColumn holds 0 in the rows that are no edges
 * @param noEdge the entry of a matrix that means no edge, as 0 does
 * @param relation the one to read, of a file that names several; null for all
 */
public record ReadOptions(
    @Nullable NetworkFormat format,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    @Nullable Boolean positionsHeader,
    @Nullable String idColumn,
    @Nullable Boolean linksByPosition,
    boolean keepZeros,
    boolean ignoreLabels,
    @Nullable Double radius,
    @Nullable String positions,
    @Nullable String fromColumn,
    @Nullable String toColumn,
    @Nullable String tieColumn,
    @Nullable Double noEdge,
    @Nullable String relation,
    EdgeOptions edges) {
  public ReadOptions {
    if (radius != null && !(radius > 0 && Double.isFinite(radius))) {
      throw new BadInputException("--radius must be a positive number, but is " + radius);
    }
    if (edges.trace() != null
        && (radius != null || (format != null && format != NetworkFormat.EDGES))) {
      throw new BadInputException(
          "--time-column is for edge lists; leave out "
              + (radius != null ? "--radius" : "--format"));
    }
    if (keepZeros && tieColumn != null) {
      throw new BadInputException(
          "--keep-zeros keeps the rows that --tie-column leaves out; give one");
    }
    if ((fromColumn == null) != (toColumn == null)) {
      throw new BadInputException("--from-column and --to-column go together; give both");
    }
    if (positionsHeader != null && positions == null) {
      throw new BadInputException(
          "--positions-header is about the table of --positions; give that too");
    }
    if (idColumn != null && positions == null && radius == null) {
      throw new BadInputException("--id-column is for positions; give --positions or --radius too");
    }
  }

  /** The times of a contact trace; null for any other network. */
  public @Nullable String timeColumn() {
    return edges.trace() == null ? null : edges.trace().timeColumn();
  }
}
