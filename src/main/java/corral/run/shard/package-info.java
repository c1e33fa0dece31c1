/** Runs the rounds of a part of a run's agents. */
@NullMarked
package corral.run.shard;

import org.jspecify.annotations.NullMarked;
