import type { Stage } from "./stage.ts";

export const shakeStages: readonly Stage[] = [];
