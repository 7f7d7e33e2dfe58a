import type { Option } from "../option.ts";

export const NEIGHBOURHOOD_OPTIONS: readonly Option[] = [];
