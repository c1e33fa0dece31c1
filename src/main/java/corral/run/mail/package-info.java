/** What the shards and the monitor of a run tell each other, and their addresses. */
@NullMarked
package corral.run.mail;

import org.jspecify.annotations.NullMarked;
