import type { Option } from "../option.ts";

export const TONE_OPTIONS: readonly Option[] = [];
