export { followLasting } from "./lasting";
export { findPeaks } from "./peaks";
