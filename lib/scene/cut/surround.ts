// What is too faint to cut out can still be kept, since the frame and the plate agree wherever the subject is not.
// So around a pose, whatever may belong to it is taken from its frame, unless another pose has the better claim.
import { clamp } from "../../core/numbers.ts";
import { above, dilate, distanceFrom, holesOf, paint, pixelsOf, without } from "../../vision/masks.ts";
import { localMaximum, smooth } from "../../vision/filters.ts";
import { looksShaded } from "../sketch.ts";
import type { Difference } from "./difference.ts";
import type { Evidence } from "./evidence.ts";
import type { Patch } from "./patch.ts";

/** The claim from which a pixel shows in full. */
export const FULL_CLAIM = 32;
/** How far a claim may reach, as a share of the subject's size and in pixels. */
const REACH_SHARE = 0.45, LEAST_REACH = 8;
/** Gaps in the outline of up to twice this share of its size are claimed. */
const BRIDGE_SHARE = 0.2;

function colourHints(odds: Float32Array): Float32Array {
  const hints = new Float32Array(odds.length);
  for (let p = 0; p < odds.length; p++) hints[p] = clamp(odds[p], -4, 6);
  return hints;
}

function changeHints({ unrest, busy }: Patch, surprise: Float32Array): Float32Array {
  const hints = new Float32Array(surprise.length);
  for (let p = 0; p < hints.length; p++) {
    hints[p] = busy?.[p] || unrest[p] > 2 ? 0 : Math.sqrt(Math.min(surprise[p], 100));
  }
  return hints;
}

function strongerHint(colour: Float32Array, change: Float32Array): Float32Array {
  for (let p = 0; p < colour.length; p++) colour[p] = Math.max(0, colour[p] + 1.5, change[p] - 2);
  return colour;
}

/** How strongly each pixel suggests the subject, wherever it lies: 1 is enough to show it. */
function hints(patch: Patch, { surprise }: Difference, { odds }: Evidence): Float32Array {
  const { grid } = patch, colour = smooth(colourHints(odds), grid, 1);
  return localMaximum(strongerHint(colour, smooth(changeHints(patch, surprise), grid, 1.5)), grid);
}

/** A shadow that the sketch has shown may have none of the subject's colours. */
function addSeenShadow(mask: Uint8Array, { seed, frame, plate }: Patch): void {
  for (let p = 0; p < mask.length; p++) if (seed[p] && looksShaded(frame, plate, p)) mask[p] = 1;
}

/** From 0 to 1: whether someone else is at or beside each pixel. A stranger's blurred outline looks like anything. */
function strangeness(
  mask: Uint8Array,
  { grid, onlookers, blur }: Patch,
  { stranger }: Evidence,
): Float32Array | undefined {
  if (!stranger) return onlookers && smooth(new Float32Array(onlookers), grid, 1);
  const near = dilate(without(above(smooth(stranger, grid, 1), 0.15), mask), grid, Math.ceil(blur) + 1);
  if (onlookers) paint(near, pixelsOf(onlookers));
  return smooth(new Float32Array(near), grid, 1);
}

/** Each pixel's claim, from 0 to 255. `dropped` is the shadow to leave out, if shadows are. */
export function claimSurround(
  mask: Uint8Array,
  patch: Patch,
  difference: Difference,
  evidence: Evidence,
  size: number,
  dropped?: Uint8Array,
): Float32Array {
  const { grid, frame, plate } = patch, filled = mask.slice(), claims = hints(patch, difference, evidence);
  for (const { pixels } of holesOf(mask, grid)) if (pixels.length < 0.1 * size * size) paint(filled, pixels);
  if (!dropped) addSeenShadow(filled, patch);
  const away = distanceFrom(filled, grid), reach = LEAST_REACH + REACH_SHARE * size, rim = 3 + 0.03 * size;
  // Between a hand and an elbow that were found lies an arm that was not.
  const bridge = BRIDGE_SHARE * size, within = distanceFrom(above(away, bridge + rim), grid);
  const strange = strangeness(mask, patch, evidence), shadow = dropped && dilate(dropped, grid, 2);
  for (let p = 0; p < claims.length; p++) {
    if (away[p] >= reach || shadow?.[p]) {
      claims[p] = 0;
      continue;
    }
    const hint = dropped && !filled[p] && looksShaded(frame, plate, p) ? 0 : claims[p];
    const claim = Math.min(hint, 1 + (hint - 1) / 2) + clamp(1.5 * (within[p] - bridge) / rim, 0, 1);
    const fade = Math.min(1, 3 * (1 - away[p] / reach)) *
      (strange && !mask[p] ? clamp(1.2 - 2.4 * strange[p], 0, 1) : 1);
    claims[p] = FULL_CLAIM * (fade < 1 ? Math.min(claim, 1 + fade * fade * claim) * fade : claim);
  }
  return claims;
}
