package corral.files.network.track;

import static java.util.Objects.requireNonNull;

import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import java.util.Arrays;
import java.util.List;

/** Brings tracks in degrees, and those with origins of their own, to metres round one origin. */
final class Projection {
  /** Metres are kept to a tenth of a millimetre. */
  private static final double STEPS = 1e4;

  private Projection() {}

  /**
   * Tracks that all count from the same place stay as they are, unless the user gives an origin.
   */
  static List<RecordedTrack> apply(List<RecordedTrack> tracks, List<Double> given, ImportLog log) {
    List<RecordedTrack> placed = tracks.stream().filter(track -> track.place() != null).toList();
    if (placed.isEmpty() && !given.isEmpty()) {
      throw new BadInputException(
          "--origin is for tracks with columns called lat and lon, or ref_lat and ref_lon; name them so, or leave it out");
    }
    if (given.isEmpty()
        && placed.stream().noneMatch(RecordedTrack::inDegrees)
        && placed.stream().map(RecordedTrack::place).distinct().count() < 2) {
      log.count(
          "kept",
          placed.size(),
          "track",
          "in metres north, east and down; --origin makes them east, north and up");
      return tracks;
    }
    Place first = requireNonNull(placed.get(0).place());
    Place origin =
        given.isEmpty()
            ? first
            : new Place(
                given.get(0), given.get(1), given.size() > 2 ? given.get(2) : first.altitude());
    log.say(
        "made the positions metres east, north and up from --origin %s,%s,%s"
            .formatted(origin.latitude(), origin.longitude(), origin.altitude()));
    return tracks.stream().map(track -> project(track, origin)).toList();
  }

  private static RecordedTrack project(RecordedTrack track, Place origin) {
    if (track.place() == null) {
      return track;
    }
    double[] offset = track.place().from(origin);
    double[] coordinates = new double[track.coordinates().length];
    for (int sample = 0; sample < track.times().length; sample++) {
      double[] point = Arrays.copyOf(track.point(sample), 3);
      double[] metres =
          track.inDegrees()
              ? new Place(point[1], point[0], point[2]).from(origin)
              : new double[] {offset[0] + point[1], offset[1] + point[0], offset[2] - point[2]};
      for (int axis = 0; axis < track.dimension(); axis++) {
        coordinates[sample * track.dimension() + axis] = Math.round(metres[axis] * STEPS) / STEPS;
      }
    }
    return track.with(coordinates);
  }
}
