package corral.files.network.track;

import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where on Earth a file's positions are, if it gives degrees or an origin as PX4 does. */
final class Georeference {
  private static final double SCALED = 1e7;
  private static final Map<String, Double> METRES =
      Map.of("m", 1.0, "cm", 0.01, "mm", 0.001, "km", 1000.0, "ft", 0.3048, "feet", 0.3048);

  private final Table table;
  private final List<Integer> axes;
  private final List<Integer> origin;
  private final boolean degrees;
  private final double perDegree;
  private final double altitudeUnit;
  private final boolean zeroIsLost;

  /** Degrees stay as they are, without their altitude, unless {@code inMetres}. */
  Georeference(
      Table table,
      TrackHeader header,
      List<Integer> columns,
      TrackOptions options,
      boolean inMetres) {
    this.table = table;
    List<Integer> named = new ArrayList<>(columns);
    if (inMetres && header.heading(columns.get(0)).hasWord("(lat|latitude)(\\d|e7)?")) {
      Collections.swap(named, 0, 1);
    }
    origin = Stream.of("reflat", "reflon", "refalt").map(header::column).toList();
    boolean declared =
        !options.origin().isEmpty() && options.columns().containsKey("x") && origin.get(0) < 0;
    boolean angles =
        declared || header.heading(named.get(0)).hasWord("(lon|long|lng|longitude)(\\d|e7)?");
    degrees = angles && inMetres;
    if (angles && !inMetres) {
      table.log().say("warning: the positions are degrees; bodies or --origin make metres of them");
    }
    axes = angles && !inMetres && !options.columns().containsKey("z") ? named.subList(0, 2) : named;
    double largest =
        axes.stream()
            .limit(2)
            .flatMap(at -> table.column(at).cells().stream())
            .filter(Cells::isNumber)
            .mapToDouble(cell -> Math.abs(Cells.number(cell)))
            .max()
            .orElse(0);
    zeroIsLost = largest > 1 || largest == 0;
    String usual = header.layout() == null ? "" : header.layout().wholeAltitudeUnit();
    // Beyond 18 degrees, no other usual scale gives so large a number.
    perDegree = degrees && largest > (usual.isEmpty() ? 18 * SCALED : 360) ? SCALED : 1;
    String unit = axes.size() < 3 ? "m" : header.lengthUnit(axes.get(2));
    if (unit.isEmpty()) {
      Column heights = table.column(axes.get(2));
      unit =
          perDegree == 1 || heights.any(Cells::isFraction)
              ? "m"
              : heights.any(cell -> Cells.number(cell) >= 1000) ? usual : "";
    }
    if (degrees && !METRES.containsKey(unit)) {
      throw table.unclear(
          "it does not give the unit of the altitudes; put [m], [cm] or [mm] after the name of %s, or leave them out with --track-columns x=%s,y=%s"
              .formatted(table.describe(axes.get(2)), axes.get(0) + 1, axes.get(1) + 1));
    }
    altitudeUnit = METRES.getOrDefault(unit, 1.0);
    if (perDegree > 1) {
      table
          .log()
          .say(
              "took the whole numbers for degrees times 10,000,000"
                  + (axes.size() < 3 ? "" : ", and the altitudes for " + unit));
    }
  }

  /**
   * Whether positions are longitudes, latitudes and perhaps altitudes, which are to become metres.
   */
  boolean inDegrees() {
    return degrees;
  }

  /** The columns of a row's only position. */
  List<Integer> axes() {
    return axes;
  }

  List<Integer> originColumns() {
    return origin;
  }

  /** A position in degrees and metres, or null for the 0, 0 of a receiver that has no fix. */
  double @Nullable [] inUnits(double[] point) {
    Arrays.setAll(point, axis -> axis < 2 ? point[axis] / perDegree : point[axis] * altitudeUnit);
    Place place = new Place(point[1], point[0], 0);
    return place.latitude() == 0 && place.longitude() == 0 && zeroIsLost ? null : point;
  }

  /** The place from which a row counts north, east and down; null if it gives none. */
  @Nullable Place origin(Row row) {
    if (degrees || origin.get(0) < 0) {
      return null;
    }
    double[] place =
        origin.stream()
            .mapToDouble(at -> Cells.isMissing(row.cell(at)) ? 0 : table.number(row, at))
            .toArray();
    return place[0] == 0 && place[1] == 0 ? null : new Place(place[0], place[1], place[2]);
  }
}
