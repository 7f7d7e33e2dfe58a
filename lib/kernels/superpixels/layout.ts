/** The side of the square around a cluster's centre in which it may take pixels. */
export const WINDOW = 16;
/** The whole numbers of a cluster: its three colours, its column, its row and how many pixels it has. */
export const FIELDS = 6;
/** A larger difference in one colour counts as this, whose square fits three times into 16 bits. */
export const MOST_DIFFERENCE = 140;
