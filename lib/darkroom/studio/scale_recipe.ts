// Options that name places are meant for the full frames. This gives what they mean on a reduced copy.
import { isDefinition } from "../../core/definition.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { Frames } from "../../engine/frames.ts";
import type { Recipe } from "../../pipeline/chrono/recipe.ts";
import type { ShakeRadii } from "../../register/anchors/options.ts";
import { shrunk, shrunkSize } from "../reel/shrink.ts";
import type { Size } from "../shared/protocol.ts";

function hasNumbers<Shape>(value: object, ...names: (keyof Shape & string)[]): value is Shape & object {
  return names.every((name) => typeof Reflect.get(value, name) === "number");
}

/** Places are known by their shape, so that those of a plug-in are scaled too. */
function scaled(value: unknown, factor: number): unknown {
  if (value instanceof Frames) return value.mapPlans((plan) => shrunk(plan, factor));
  if (Array.isArray(value)) return value.map((member) => scaled(member, factor));
  if (typeof value !== "object" || value === null || isDefinition(value)) return value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  if (hasNumbers<ShakeRadii>(value, "anchorRadius", "searchRadius")) {
    return {
      anchorRadius: Math.ceil(value.anchorRadius / factor),
      searchRadius: Math.ceil(value.searchRadius / factor),
    };
  }
  if (hasNumbers<PixelPoint>(value, "x", "y")) {
    const size = hasNumbers<Rectangle>(value, "width", "height") && shrunkSize(value, factor);
    return { ...value, x: Math.floor(value.x / factor), y: Math.floor(value.y / factor), ...size };
  }
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, scaled(member, factor)]));
}

function fits({ x, y }: PixelPoint, { width, height }: Size, { anchorRadius, searchRadius }: ShakeRadii): boolean {
  return Math.min(x, y, width - 1 - x, height - 1 - y) >= anchorRadius + searchRadius;
}

/** The recipe for frames of the size `full` that were made `factor` times smaller. */
export function scaleRecipe(recipe: Recipe, factor: number, full: Size): Recipe {
  if (factor === 1) return recipe;
  const options = scaled(recipe.options, factor) as Recipe["options"];
  const stageOptions = scaled(recipe.stageOptions, factor) as Record<string, unknown>;
  const crop = recipe.stageOptions.crop as Rectangle | undefined;
  if (crop) {
    // Rounding up would have it reach past a picture that it fits at full size.
    const [width, height] = [crop.width, crop.height].map((side) => Math.max(1, Math.floor(side / factor)));
    stageOptions.crop = { ...stageOptions.crop as Rectangle, width, height };
  }
  const { shake, shakeAnchors } = recipe.stageOptions as { shake?: ShakeRadii; shakeAnchors?: PixelPoint[] };
  if (shake && shakeAnchors) {
    // Rounding must not push an anchor over the edge that fits at full size.
    const { anchorRadius, searchRadius } = stageOptions.shake as ShakeRadii, reach = anchorRadius + searchRadius;
    const { width, height } = shrunkSize(full, factor);
    const within = (value: number, extent: number): number => Math.max(reach, Math.min(extent - 1 - reach, value));
    stageOptions.shakeAnchors = (stageOptions.shakeAnchors as PixelPoint[]).map((anchor, at) =>
      fits(shakeAnchors[at], full, shake) ? { x: within(anchor.x, width), y: within(anchor.y, height) } : anchor
    );
  }
  return { ...recipe, options, stageOptions };
}
