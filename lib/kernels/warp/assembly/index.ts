export { averageEllipses } from "./ellipses";
export { coverRow, locateRow, projectRow } from "./positions";
export { sampleBytes, sampleFloats } from "./sample";
