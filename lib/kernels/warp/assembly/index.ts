export { averageEllipses } from "./ellipses";
export { coverRow, locateRow, projectRow } from "./positions";
export { sampleByTable, sampleBytes, sampleFloats } from "./sample";
