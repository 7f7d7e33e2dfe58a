export { findMiddles } from "./middles";
export { averageNear } from "./near";
export { findDeviations, findRange } from "./range";
export { sumWeighted } from "./sums";
export { followTrails } from "./trails";
