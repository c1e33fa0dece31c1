/** A world's walls as bodies meet them: which are near, what can be seen, and the ways round. */
@NullMarked
package corral.bodies.world;

import org.jspecify.annotations.NullMarked;
