export { quantile } from "./quantile";
export { findHighest, findOutliers, sumFrames } from "./distance";
export { copyWinners } from "./winners";
