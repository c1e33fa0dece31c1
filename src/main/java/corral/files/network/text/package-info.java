/** Splits text into lines, tables, cells and tokens, as people and their tools write them. */
@NullMarked
package corral.files.network.text;

import org.jspecify.annotations.NullMarked;
