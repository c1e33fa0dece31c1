/** Finds protocols and weight methods by name, and stands between Corral and a user's plug-in. */
@NullMarked
package corral.registry;

import org.jspecify.annotations.NullMarked;
