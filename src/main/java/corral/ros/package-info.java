/**
 * The bridge between a job's topics and robots that speak ROS 2. Only {@code FastDds} and its
 * {@code Messages} know the DDS library.
 */
@NullMarked
package corral.ros;

import org.jspecify.annotations.NullMarked;
