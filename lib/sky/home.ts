export { measureCells } from "./glare.ts";
export { coverPixels } from "./hot_pixels.ts";
