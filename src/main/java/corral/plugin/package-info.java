/**
 * The API by which a jar adds a protocol or a weight method. It stays compatible from release to
 * release, and depends on nothing else in Corral.
 *
 * <p>Implement {@link corral.plugin.ProtocolPlugin} or {@link corral.plugin.WeightsPlugin}. Corral
 * implements every other interface here, and may add methods to those.
 */
@NullMarked
package corral.plugin;

import org.jspecify.annotations.NullMarked;
