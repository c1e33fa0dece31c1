/** The live view: follows the topics, and serves what they say as a page on loopback. */
@NullMarked
package corral.view;

import org.jspecify.annotations.NullMarked;
