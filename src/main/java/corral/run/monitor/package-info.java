/** Takes one run through its stages, and judges its rounds. */
@NullMarked
package corral.run.monitor;

import org.jspecify.annotations.NullMarked;
