export { type BlankOptions, solidFrame, type SolidOptions } from "./made/blank.ts";
export { gradientFrame, type GradientOptions, type TwoColours } from "./made/gradient.ts";
export { plasmaFrame, type PlasmaOptions } from "./made/plasma.ts";
export { tiledFrame, type TiledOptions } from "./made/tiled.ts";
