package corral.files.network.track;

import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The dimension and the scale to which all tracks are brought. */
record Space(int dimension, BigDecimal scale) {
  /**
   * The space for some tracks. Either argument is null if the user leaves it as the files have it.
   */
  static Space of(
      List<RecordedTrack> tracks,
      @Nullable Integer dimension,
      @Nullable Double scale,
      ImportLog log) {
    List<String> units =
        tracks.stream()
            .map(RecordedTrack::lengthUnit)
            .filter(unit -> !unit.isEmpty())
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw new BadInputException(
          "the tracks' lengths are in " + Ids.list(units) + "; save them all in one unit");
    }
    if (scale != null) {
      log.say("multiplied the tracks' coordinates by " + LeaderTracks.brief(scale));
    } else if (units.contains("mm") || units.contains("cm")) {
      log.say(
          "kept the lengths in %s; --track-scale %s makes metres of them"
              .formatted(units.get(0), units.contains("mm") ? "0.001" : "0.01"));
    }
    int chosen =
        dimension != null
            ? dimension
            : tracks.stream().mapToInt(RecordedTrack::dimension).max().orElseThrow();
    log.count(
        "gave",
        tracks.stream().filter(track -> track.dimension() < chosen).count(),
        "track",
        "0 for the coordinates that it lacks");
    log.count(
        "kept only the first",
        tracks.stream().anyMatch(track -> track.dimension() > chosen) ? chosen : 0,
        "coordinate",
        "of the tracks");
    return new Space(chosen, BigDecimal.valueOf(scale == null ? 1 : scale));
  }

  RecordedTrack fit(RecordedTrack track) {
    Limits.check(
        (long) track.times().length * dimension, Limits.COORDINATES, "coordinates in a track");
    boolean scaled = scale.compareTo(BigDecimal.ONE) != 0;
    double[] coordinates = new double[track.times().length * dimension];
    for (int at = 0; at < coordinates.length; at++) {
      double value =
          at % dimension < track.dimension()
              ? track.coordinates()[at / dimension * track.dimension() + at % dimension]
              : 0;
      coordinates[at] = scaled ? BigDecimal.valueOf(value).multiply(scale).doubleValue() : value;
      if (!(Math.abs(coordinates[at]) <= Limits.MAGNITUDE)) {
        throw new BadInputException(
            "a track has the coordinate %s, past the limit of %s; correct it, or give a smaller --track-scale"
                .formatted(coordinates[at], Limits.MAGNITUDE));
      }
    }
    return track.with(coordinates);
  }
}
