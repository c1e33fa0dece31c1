/** Turns the input records of one scenario id into runs. */
@NullMarked
package corral.run.intake;

import org.jspecify.annotations.NullMarked;
