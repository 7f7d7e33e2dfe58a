export { countBright } from "./measure";
export { addWeighted, fadeOutside, snapToDrops, spreadGrid } from "./gather";
export { addScaled, addTimesBlocks, curvature, divideByBlocks } from "./solve";
