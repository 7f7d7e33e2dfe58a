import * as parameter from "../../core/parameter_types.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Parameter } from "../../core/parameters.ts";

/** How far a window reaches from its anchor, and how far from there it is looked for. */
export interface ShakeRadii {
  readonly anchorRadius: number;
  readonly searchRadius: number;
}

const PAIR = /^([-+]?\d+)\/([-+]?\d+)$/;

function readRadii(given: unknown): ShakeRadii {
  const radii = given as ShakeRadii;
  const text = typeof given === "string" ? given : `${radii.anchorRadius}/${radii.searchRadius}`;
  const [, anchorRadius, searchRadius] = PAIR.exec(text)?.map(Number) ?? [];
  if (anchorRadius >= 0 && searchRadius >= 0) return { anchorRadius, searchRadius };
  throw new Error("expected ANCHOR-RADIUS/SEARCH-RADIUS in whole pixels, such as 10/5");
}

function readAnchors(given: unknown): PixelPoint[] {
  const listed: (string | PixelPoint)[] = Array.isArray(given) ? given : String(given).trim().split(/\s+/);
  const pairs = listed.map((one) => PAIR.exec(typeof one === "string" ? one : `${one.x}/${one.y}`));
  if (pairs.length === 0 || pairs.includes(null)) throw new Error("expected one X/Y or more, in whole pixels");
  return pairs.map((pair) => ({ x: Number(pair![1]), y: Number(pair![2]) }));
}

/** The options of shake reduction. */
export const SHAKE_PARAMETERS: {
  readonly shake: Parameter<ShakeRadii | undefined>;
  readonly shakeAnchors: Parameter<PixelPoint[] | undefined>;
  readonly shakeThreads: Parameter<number | undefined>;
} = {
  shake: parameter.custom({
    syntax: "RADIUS/SEARCH",
    harmless: true,
    help: "Undo camera shake: the radius of the anchors' windows, and of the search",
    read: readRadii,
  }),
  shakeAnchors: parameter.custom({
    syntax: "X/Y…",
    harmless: true,
    words: PAIR,
    help: "Still, contrasty spots in the first frame",
    read: readAnchors,
  }),
  shakeThreads: parameter.integer({ min: 1, help: "Frames to search for shake at once; by default one a thread" }),
};
