/**
 * Makes scenarios from network files. {@link corral.files.network.Importer} is the entry point: it
 * has {@code format} and {@code table} read the network into a {@code graph}, {@code track} read
 * the leaders' tracks, and {@code assembly} make a scenario of both. Those know nothing of {@code
 * assembly}, nor it of them. {@code options} and {@code text} lie below them all.
 *
 * <p>A format is recognised by what it says of itself. Otherwise columns go by their names, and a
 * table that fits two readings is refused.
 *
 * <p>DOT, GML and GraphML are parsed here because jgrapht-io 1.5.2 misreads them. It never says
 * whether edges go both ways. It refuses Graphviz's own {@code "\N"} and Cyrillic ids in DOT, reads
 * NetworkX's {@code 1.E-05} in GML as 1, drops hyperedges and edges that lack an end without a
 * word, and resolves external entities in GraphML.
 */
@NullMarked
package corral.files.network;

import org.jspecify.annotations.NullMarked;
