// A capture goes through the stages and the planet mode, as it would in `marey chrono`.
import { planet } from "../../../plugins/planet.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { compose } from "../../pipeline/chrono/compose.ts";
import { readRecipe } from "../../pipeline/chrono/recipe.ts";
import type { PlanetStack } from "../../planet/stack/types.ts";

/** Stacks frames with the values of the tool's flags. The stack keeps only the metadata that the mode gave it. */
export async function stackFrames(run: Run, frames: Frames, values: object): Promise<PlanetStack> {
  // Stills have been turned as they were opened, and a recording is taken as it lies.
  const given = { ...values, mode: planet, orient: frames instanceof Clip ? undefined : "none" };
  const recipe = await readRecipe(given, {}, { catalogue: [], flags: true, warn: run.warn });
  const { picture, report } = await compose(run, frames, recipe), { taken, properties } = picture.meta;
  const meta = { ...taken !== undefined && { taken }, ...properties && { properties } };
  return { ...report!.planet as Omit<PlanetStack, "picture">, picture: { ...picture, meta } };
}
