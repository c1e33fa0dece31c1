/** Geometry on places of three coordinates, of which the third is 0 in the plane. */
@NullMarked
package corral.bodies.geometry;

import org.jspecify.annotations.NullMarked;
