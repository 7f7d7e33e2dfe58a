import type { Option } from "../option.ts";

export const DRAWING_OPTIONS: readonly Option[] = [];
