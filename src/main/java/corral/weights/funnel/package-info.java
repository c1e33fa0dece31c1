/** The weight method {@code funnel}, which ends push-sum in close to the fewest possible rounds. */
@NullMarked
package corral.weights.funnel;

import org.jspecify.annotations.NullMarked;
