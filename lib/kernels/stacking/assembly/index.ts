export { findDeviations, findRange } from "./range";
export { findExtremes, sumNear } from "./sums";
