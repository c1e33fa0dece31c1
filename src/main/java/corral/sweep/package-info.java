/** Runs one scenario under every combination of some settings, and sums up the results. */
@NullMarked
package corral.sweep;

import org.jspecify.annotations.NullMarked;
