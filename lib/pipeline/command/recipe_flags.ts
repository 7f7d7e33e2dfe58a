// The flags that say how a picture is made. Every tool that makes one reads them here.
import type { Definition } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import type { Parameters } from "../../core/parameters.ts";
import { modeParameters, readRecipe, type Recipe, RECIPE_PARAMETERS, stageParametersBeside } from "../chrono/recipe.ts";
import type { Guard } from "../guard/guard.ts";
import { isModuleSpecifier } from "../plugins.ts";
import type { Flags } from "./flags.ts";
import { PLUGIN_FLAGS } from "./options.ts";

/** The modules that a command line names. They are loaded before it is parsed, since they may declare flags. */
export function pluginsNamed(words: readonly string[]): string[] {
  return words.flatMap((word, at) => {
    const [, flag, attached] =
      /^(--plugin|--mode|--outlier|--background|--detector|--matte|--effect|-[mlb])(?:=(.*))?$/s.exec(word) ?? [];
    const value = attached ?? words[at + 1];
    return flag && value !== undefined && (flag === "--plugin" || isModuleSpecifier(value)) ? [value] : [];
  });
}

/** The declarations of all these flags. */
export function recipeFlags(catalogue: readonly Definition[]): Parameters {
  const ofModes = modeParameters(catalogue);
  return { ...ofModes, ...RECIPE_PARAMETERS, ...stageParametersBeside(ofModes), ...PLUGIN_FLAGS };
}

/** The values of `--set`, by name. */
export function settingsOf(flags: Flags): Record<string, string> {
  return Object.fromEntries(
    flags.all("set").map((pair) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (!name) throw new UsageError(`--set: expected NAME=VALUE, got "${pair}"`);
      return [name, value];
    }),
  );
}

/** Checks these flags, and leaves any others alone. */
export function recipeOfFlags(
  flags: Flags,
  catalogue: readonly Definition[],
  warn: (message: string) => void,
  guard?: Guard,
): Promise<Recipe> {
  const declared = recipeFlags(catalogue);
  const given = Object.entries(flags.given).filter(([name]) => name in declared && !(name in PLUGIN_FLAGS))
    .map(([name, last]) => [name, declared[name].repeats ? flags.all(name).join(" ") : last]);
  return readRecipe(Object.fromEntries(given), settingsOf(flags), { catalogue, flags: true, warn, guard });
}
