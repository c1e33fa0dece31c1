/** Checks a scenario, and works out what each of its shards is told. */
@NullMarked
package corral.run.plan;

import org.jspecify.annotations.NullMarked;
