export * from "./detectors.ts";
export * from "./effects.ts";
export * from "./neural_matte.ts";
export * from "./plate.ts";
export * from "./strobe.ts";
