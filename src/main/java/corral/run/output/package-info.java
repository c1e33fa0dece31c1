/** Turns what a run has found into numbered records. */
@NullMarked
package corral.run.output;

import org.jspecify.annotations.NullMarked;
