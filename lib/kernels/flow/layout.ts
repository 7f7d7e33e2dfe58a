/** The side of a patch, whose row is one vector, and the distance between patches. */
export const PATCH = 8, PATCH_STEP = 4;
/** The pixels around a padded picture. A patch may lie just outside, and interpolation reads one further. */
export const MARGIN = 10;
/** The share of a patch's mean difference that is forgiven as a change of light. The rest tells flat colours apart. */
export const FORGIVEN = 0.9;
/** Added to the squared gradients, so that a patch without detail stays where it was put. */
export const DAMPING = 250;
/** A neighbour's flow is taken only if it costs less than this share, less this amount. Noise then moves nothing. */
export const CLEARLY_BETTER = 0.9, NOISE_COST = 4000;
/** Steps of Gauss-Newton for each patch in each pass. */
export const MOST_STEPS = 3;
/** In 1/16 of a level, squared: the difference up to which all patches count alike for a pixel. */
export const PIXEL_NOISE = 1024;
