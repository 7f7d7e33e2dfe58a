// The numbers in the header of a TGA file.

/** Its length. */
export const HEADER_BYTES = 18;

/** The kinds of picture, and the bit that is added to them for compression. */
export const MAPPED = 1, COLOUR = 2, GREY = 3, RUN_LENGTHS = 8;

/** The flags that say where the first pixel lies. */
export const RIGHT_TO_LEFT = 0x10, TOP_DOWN = 0x20;
