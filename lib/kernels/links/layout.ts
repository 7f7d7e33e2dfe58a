/**
 * The sums of a superpixel against another frame, as three vectors: its colours and a count; the other's colours; and the
 * squares and the product of the two greens.
 */
export const SUMS = 12;
