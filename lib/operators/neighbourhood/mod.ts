export { blur, type BlurOptions, type NeighbourOptions } from "./blur.ts";
