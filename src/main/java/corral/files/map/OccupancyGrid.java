package corral.files.map;

/**
 * A map's cells, and where they lie.
 *
 * @param resolution the side of a cell
 * @param x with {@code y}, the lower left corner of the lower left cell
 * @param yaw how far the grid is turned about that corner, anticlockwise and in radians
 * @param sampled whether cells are a sensor's fine samples of walls, whose outlines may be
 *     simplified
 */
record OccupancyGrid(
    Cells cells, double resolution, double x, double y, double yaw, boolean sampled) {}
