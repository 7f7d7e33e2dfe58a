export * from "./plate.ts";
export * from "./strobe.ts";
