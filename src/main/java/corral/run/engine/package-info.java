/** The worker that both engines are a loop round, and the in-process engine. */
@NullMarked
package corral.run.engine;

import org.jspecify.annotations.NullMarked;
