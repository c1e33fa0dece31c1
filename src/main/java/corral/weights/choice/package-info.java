/** Picks the weight method for a scenario, and refuses one that does not suit it. */
@NullMarked
package corral.weights.choice;

import org.jspecify.annotations.NullMarked;
