/** Reads occupancy maps into a scenario's world. */
@NullMarked
package corral.files.map;

import org.jspecify.annotations.NullMarked;
