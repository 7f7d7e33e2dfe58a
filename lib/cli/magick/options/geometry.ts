import type { Option } from "../option.ts";

export const GEOMETRY_OPTIONS: readonly Option[] = [];
