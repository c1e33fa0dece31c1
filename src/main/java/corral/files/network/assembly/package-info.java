/** Makes a scenario of a network that has been read, with leaders and starting states. */
@NullMarked
package corral.files.network.assembly;

import org.jspecify.annotations.NullMarked;
