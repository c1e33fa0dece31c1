/** Decoded input records, and where each came from. */
@NullMarked
package corral.run.input;

import org.jspecify.annotations.NullMarked;
