/** Runs scenarios for a caller, and gathers their output. */
@NullMarked
package corral.run.client;

import org.jspecify.annotations.NullMarked;
