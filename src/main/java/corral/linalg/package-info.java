/**
 * Numerics that EJML lacks, and kernels that it has but runs at less than half the speed on the
 * weight methods' matrices. {@code bench/run kernels} measures those.
 */
@NullMarked
package corral.linalg;

import org.jspecify.annotations.NullMarked;
