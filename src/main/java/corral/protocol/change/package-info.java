/**
 * What an agent on a changing network knows of its own links, and how that follows from a
 * scenario's script.
 */
@NullMarked
package corral.protocol.change;

import org.jspecify.annotations.NullMarked;
