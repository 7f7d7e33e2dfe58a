export { TimeAverages, type Weighting } from "./averages.ts";
export { DEPTH, typeOfDepth } from "./depth.ts";
