/** What intakes, monitors and shards have in common, and what an engine gives them. */
@NullMarked
package corral.run.actor;

import org.jspecify.annotations.NullMarked;
