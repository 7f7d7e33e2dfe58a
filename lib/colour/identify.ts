// Which colour space a frame is in, whatever declares it.
import { type ColourTags, haveSameTags, hdrSpaceOf, modelOfProfile, NAMED_SPACES } from "../core/colour_space.ts";
import type { Header } from "../core/frame.ts";
import type { ColourSpaceName, RgbSpace } from "../core/metadata.ts";
import { curveOfTransfer, sameCurve } from "./curves.ts";
import { samePrimaries, type Shaper, shaperOf, shaperOfSpace } from "./shaper.ts";

/** A frame's colour space. A profile may have primaries or a curve that have no name, which are then absent. */
export interface KnownColourSpace extends Partial<RgbSpace> {
  /** Present if it is one of the named spaces. */
  readonly name?: ColourSpaceName;
}

const NAMES = Object.keys(NAMED_SPACES) as ColourSpaceName[];

function describe(shaper: Shaper): Partial<RgbSpace> {
  const primaries = NAMES.find((name) => samePrimaries(shaper, shaperOfSpace(NAMED_SPACES[name])));
  const transfer = [...NAMES.map((name) => NAMED_SPACES[name].transfer), 1]
    .find((transfer) => sameCurve(shaper.curve, curveOfTransfer(transfer)));
  return { ...primaries && { primaries }, ...transfer && { transfer } };
}

/**
 * The colour space of a frame, from its profile or from what else its file declares. Without either, that is sRGB.
 *
 * ```ts
 * import { colourSpaceOf, open } from "../../mod.ts";
 *
 * console.log(colourSpaceOf(await (await open("demo:")).at(0)).name);
 * ```
 */
export function colourSpaceOf({ meta }: Pick<Header, "meta">): KnownColourSpace {
  const shaper = shaperOf(meta), declared = modelOfProfile(meta.icc) ? hdrSpaceOf(meta) : meta.colours;
  const space = { ...declared, ...shaper && describe(shaper) };
  const name = NAMES.find((name) => name === space.primaries && NAMED_SPACES[name].transfer === space.transfer);
  return { ...space, ...name && { name } };
}

/** Whether the same numbers are the same colours in both. */
export function isSameSpace(a: ColourTags, b: ColourTags): boolean {
  if (haveSameTags(a, b)) return true;
  const [first, second] = [a, b].map(shaperOf);
  return Boolean(first && second && samePrimaries(first, second) && sameCurve(first.curve, second.curve));
}

const TITLES: Readonly<Record<ColourSpaceName, string>> = {
  "srgb": "sRGB",
  "display-p3": "Display P3",
  "adobe-rgb": "Adobe RGB",
  "prophoto": "ProPhoto RGB",
  "rec2020": "Rec. 2020",
};

/** What people call a space, if it has a name. */
export function titleOf(tags: ColourTags): string | undefined {
  const { name } = colourSpaceOf({ meta: tags });
  return name && TITLES[name];
}
