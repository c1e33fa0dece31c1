package corral.sweep;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Which runs are summed up together: those of a combination's seeds, and perhaps of all files.
 *
 * @param ofFiles whether the grid's first axis, which is then that of the files, is pooled
 */
public record Pooling(Grid grid, boolean ofFiles) {
  /** The axes that are not pooled. */
  List<Axis> axes() {
    return grid.axes().subList(ofFiles ? 1 : 0, grid.axes().size());
  }

  int files() {
    return ofFiles ? grid.axes().get(0).values().size() : 1;
  }

  int combinations() {
    return grid.combinations() / files();
  }

  /** The runs of each combination. */
  int size() {
    return files() * grid.seeds();
  }

  int[] runs(int combination) {
    return IntStream.range(0, size())
        .map(
            at ->
                (at / grid.seeds() * combinations() + combination) * grid.seeds()
                    + at % grid.seeds())
        .toArray();
  }

  /** A combination's value of each axis. */
  List<String> values(int combination) {
    return grid.values(combination * grid.seeds()).subList(ofFiles ? 1 : 0, grid.axes().size());
  }

  /** What tells a run from the others of its combination. */
  String name(int run) {
    String seed = "seed " + grid.seed(run);
    return ofFiles ? grid.values(run).get(0) + (grid.seeds() > 1 ? " with " + seed : "") : seed;
  }
}
