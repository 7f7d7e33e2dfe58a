export { findMiddles } from "./middles";
export { findDeviations, findRange } from "./range";
export { averageNear, sumWeighted } from "./sums";
export { followTrails } from "./trails";
