/** An example of a protocol in a jar of its own. */
@NullMarked
package example;

import org.jspecify.annotations.NullMarked;
