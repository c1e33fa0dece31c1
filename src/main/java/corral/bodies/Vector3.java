package corral.bodies;

/** Three coordinates that are changed in place, so that a step allocates nothing. */
final class Vector3 {
  double x;
  double y;
  double z;

  Vector3 set(double newX, double newY, double newZ) {
    x = newX;
    y = newY;
    z = newZ;
    return this;
  }

  Vector3 set(Vector3 other) {
    return set(other.x, other.y, other.z);
  }

  /** Becomes a place of two or three coordinates. */
  Vector3 set(double[] place) {
    return set(place[0], place[1], place.length == 3 ? place[2] : 0);
  }

  double[] toArray() {
    return copyTo(new double[3]);
  }

  double[] copyTo(double[] array) {
    array[0] = x;
    array[1] = y;
    array[2] = z;
    return array;
  }

  Vector3 clear() {
    return set(0, 0, 0);
  }

  /** Becomes a field of a body's row. */
  Vector3 read(double[] rows, int number, int field) {
    int at = number * Body.WIDTH + field;
    return set(rows[at], rows[at + 1], rows[at + 2]);
  }

  /** Becomes one body's field less another's. */
  Vector3 between(double[] rows, int from, int to, int field) {
    int at = from * Body.WIDTH + field;
    return read(rows, to, field).set(x - rows[at], y - rows[at + 1], z - rows[at + 2]);
  }

  void write(double[] rows, int number, int field) {
    int at = number * Body.WIDTH + field;
    rows[at] = x;
    rows[at + 1] = y;
    rows[at + 2] = z;
  }

  Vector3 add(double factor, Vector3 other) {
    return set(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  Vector3 scale(double factor) {
    return set(factor * x, factor * y, factor * z);
  }

  /** Shortens it to the given length, if it is longer. */
  Vector3 limit(double longest) {
    double square = dot(this);
    return square > longest * longest ? scale(longest / Math.sqrt(square)) : this;
  }

  Vector3 cross(Vector3 other) {
    return set(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  double dot(Vector3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  double distanceTo(Vector3 other) {
    double alongX = x - other.x;
    double alongY = y - other.y;
    double alongZ = z - other.z;
    return Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
  }

  boolean isZero() {
    return x == 0 && y == 0 && z == 0;
  }

  /** The gap between neighbouring doubles at coordinates of this size. */
  double grain() {
    return Math.ulp(Math.abs(x) + Math.abs(y) + Math.abs(z));
  }
}
