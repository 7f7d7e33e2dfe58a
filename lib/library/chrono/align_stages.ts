import type { Stage } from "./stage.ts";

export const alignStages: readonly Stage[] = [];
