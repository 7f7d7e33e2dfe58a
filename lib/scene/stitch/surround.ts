// What a pose brings along from its frame: its shadow, its spray, a limb that the mask has missed. The edge of that is
// a seam which runs where the frame and the plate agree, so it goes around whatever differs.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { smooth } from "../../vision/filters.ts";
import { GridCut } from "../../vision/graph_cut.ts";
import { countIn, countOf, dilate, distanceFrom, holesOf, paint, regionsOf } from "../../vision/masks.ts";
import { biweight } from "../../vision/statistics.ts";
import { FULL_CLAIM } from "../cut/surround.ts";
import { distances, type Sketch } from "../sketch.ts";

/** A pose and the plate behind it, on the small canvas. */
export interface Setting {
  readonly grid: Size;
  readonly frame: Sketch;
  readonly plate: Sketch;
  readonly body: Uint8Array;
}

/** The rim that always comes with the body: in pixels, and as a share of its size. */
const LEAST_RIM = 2, RIM_SHARE = 0.02;
/** What a pixel costs to bring along, for each of the body's sizes that it is away. */
const DISTANCE_COST = 0.12;
/** What a pixel gains that is much darker than the plate, that is unlike it, and that has no plate behind it. */
const DARKER_GAIN = 0.25, UNLIKE_GAIN = 0.6, NO_PLATE_GAIN = 0.5;
/** In levels: from the first difference on a pixel counts as changed, and from the second wholly so. */
const NOISE = 5, CHANGED = 35;
/** The mean change of the scenery at which being unlike the plate says half as much. */
const RESTLESS = 0.05;
/** What a step of the seam costs anywhere, next to 1 through changed pixels. */
const ANY_SEAM = 0.06;
/** In pixels: the softness of the seam, and how far it fades on where the two agree, which hides a step in tone. */
const FEATHER = 1.2, FADE = 24;
/** In pixels: towards the edge of its frame, a surround fades out over this distance, or what room the body leaves. */
const EDGE_FADE = 24, LEAST_EDGE_FADE = 6;
/** In pixels: how far the fill of a hole in the plate reaches past it. */
const FILL_BLEND = 5;
const CERTAIN = 100;

function ramp(levels: number): number {
  return clamp((levels - NOISE) / (CHANGED - NOISE), 0, 1);
}

/** How much darker than the plate each pixel of the scenery is, in levels of a mid-grey. */
function lightLost({ frame, plate, body }: Setting): Float32Array {
  const lost = new Float32Array(body.length);
  for (let p = 0, i = 0; p < lost.length; p++, i += 4) {
    if (!body[p] && frame[i + 3] & plate[i + 3]) lost[p] = (plate[i + 1] - frame[i + 1]) * 128 / (plate[i + 1] + 32);
  }
  return lost;
}

function isOnEdge({ grid: { width, height }, frame }: Setting, p: number): boolean {
  const x = p % width, y = p / width | 0;
  return x < 2 || y < 2 || x >= width - 2 || y >= height - 2 || frame[4 * p + 3] === 0;
}

function seamAround(setting: Setting, gains: Float32Array, changes: Float32Array): Uint8Array {
  const { grid, plate, body } = setting, { width, height } = grid, cut = new GridCut(width, height);
  const unseen = dilate(body.map((_, p) => Number(plate[4 * p + 3] === 0)), grid, FILL_BLEND);
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      cut.favour(p, body[p] ? CERTAIN : isOnEdge(setting, p) ? -CERTAIN : gains[p] + NO_PLATE_GAIN * unseen[p]);
      const across = ANY_SEAM + (changes[p] + changes[p + 1]) / 2,
        down = ANY_SEAM + (changes[p] + changes[p + width]) / 2;
      if (x < width - 1) cut.link(p, false, across, across);
      if (y < height - 1) cut.link(p, true, down, down);
    }
  }
  const inside = cut.solve();
  for (const { pixels } of regionsOf(inside, grid)) if (countIn(body, pixels) === 0) paint(inside, pixels, 0);
  for (const { pixels } of holesOf(inside, grid)) paint(inside, pixels);
  return inside;
}

/** How much of each pixel shows: all within the seam, and less and less beyond it, as far as no edges would be doubled. */
function faded(setting: Setting, inside: Uint8Array, mismatch: Float32Array, away: Float32Array): Float32Array {
  const { grid } = setting,
    beyond = distanceFrom(inside, grid),
    shown = smooth(new Float32Array(inside), grid, FEATHER);
  const toEdge = distanceFrom(inside.map((_, p) => Number(isOnEdge(setting, p))), grid);
  for (let p = 0; p < shown.length; p++) {
    const fading = biweight((beyond[p] / FADE) ** 2) * Math.max(0, 1 - 3 * mismatch[p]);
    shown[p] = Math.max(shown[p], fading) *
      Math.min(1, toEdge[p] / clamp(toEdge[p] + away[p] / 2, LEAST_EDGE_FADE, EDGE_FADE));
  }
  return shown;
}

/** Each pixel's claim, from 0 to 255. It is stronger near the body, and where the frame is unlike the plate. */
export function claimsAround(setting: Setting): Float32Array {
  const { grid, frame, plate, body } = setting, size = Math.sqrt(countOf(body)) + 1, away = distanceFrom(body, grid);
  const rim = LEAST_RIM + RIM_SHARE * size,
    changes = smooth(Float32Array.from(distances(frame, plate), ramp), grid, 0.8);
  // Parallax darkens and lightens alike, so that only shade is left in the broad difference.
  const lost = lightLost(setting), broad = smooth(lost, grid, 2), darker = broad.map(ramp);
  // With parallax or water, much differs from the plate that is not the subject's.
  const others = changes.filter((_, p) => away[p] > 3 * rim);
  const trust = 1 / (1 + (others.reduce((sum, change) => sum + change, 0) / (others.length || 1) / RESTLESS) ** 2);
  const gains = away.map((distance, p) =>
    distance <= rim
      ? 1
      : DARKER_GAIN * darker[p] + UNLIKE_GAIN * trust * changes[p] ** 2 - DISTANCE_COST * (0.1 + distance / size)
  );
  const mismatch = smooth(lost.map((own, p) => ramp(Math.abs(own - broad[p]))), grid, 2);
  return faded(setting, dilate(seamAround(setting, gains, changes), grid, 1), mismatch, away).map((share, p) => {
    const nearness = 1 / (1 + (away[p] / (3 * rim)) ** 2),
      unlike = 2 * darker[p] + 4 * Math.max(trust, nearness) * changes[p];
    return FULL_CLAIM * share * (1 + share * (nearness + unlike));
  });
}
