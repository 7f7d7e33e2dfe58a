export { calibrate } from "./calibrate.ts";
export { fillGaps } from "./fill_gaps.ts";
