/** Holds a network while it is read: its nodes, its edges and its leaders. */
@NullMarked
package corral.files.network.graph;

import org.jspecify.annotations.NullMarked;
