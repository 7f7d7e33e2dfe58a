export * from "./detectors.ts";
export * from "./plate.ts";
export * from "./strobe.ts";
