// The built-in modes and selectors. They are loaded like any plug-in, under the name `marey:modes`.
import type { Selector } from "../lib/plugin_api.ts";
import * as backgrounds from "./outlier/background_selectors.ts";
import * as outliers from "./outlier/outlier_selectors.ts";

export * from "./extremes.ts";
export * from "./outlier/mode.ts";
export * from "./planet.ts";
export * from "./scene/mod.ts";
export * from "./averages/mod.ts";

/** The selectors of the outlier mode. They are a list, because the two kinds share some names. */
export const selectors: readonly Selector[] = [...Object.values(outliers), ...Object.values(backgrounds)];
