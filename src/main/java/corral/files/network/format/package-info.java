/** One reader a format. {@link corral.files.network.format.NetworkReader} chooses among them. */
@NullMarked
package corral.files.network.format;

import org.jspecify.annotations.NullMarked;
