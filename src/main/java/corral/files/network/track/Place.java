package corral.files.network.track;

import corral.scenario.BadInputException;

/** A place on the WGS 84 ellipsoid, in degrees and metres. */
record Place(double latitude, double longitude, double altitude) {
  private static final double RADIUS = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;

  Place {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
      throw new BadInputException(
          "there is no place at latitude %s and longitude %s; give degrees"
              .formatted(latitude, longitude));
    }
  }

  /** Metres east, north and up from an origin. Up is the gain in altitude, so level stays level. */
  double[] from(Place origin) {
    double[] here = meridian();
    double[] there = origin.meridian();
    double turn = Math.toRadians(longitude - origin.longitude);
    double tilt = Math.toRadians(origin.latitude);
    return new double[] {
      here[0] * Math.sin(turn),
      (here[1] - there[1]) * Math.cos(tilt)
          - (here[0] * Math.cos(turn) - there[0]) * Math.sin(tilt),
      altitude - origin.altitude
    };
  }

  /** The distances from the Earth's axis and from the plane of the equator. */
  private double[] meridian() {
    double sine = Math.sin(Math.toRadians(latitude));
    double normal = RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    return new double[] {
      normal * Math.cos(Math.toRadians(latitude)), normal * (1 - ECCENTRICITY_SQUARED) * sine
    };
  }
}
