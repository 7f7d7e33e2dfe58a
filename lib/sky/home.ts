export { measureCells } from "./glare.ts";
export { coverPixels } from "./hot_pixels.ts";
export { placeRows } from "./nightscape/place_rows.ts";
export { clearClouds, measureCloud } from "./clouds.ts";
export { eraseBands } from "./streaks/erase.ts";
export { searchStretch } from "./streaks/streaks.ts";
