import type { Stage } from "./stage.ts";

export const depthStages: readonly Stage[] = [];
