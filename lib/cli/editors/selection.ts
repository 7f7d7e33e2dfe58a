// From a document's selection to the places that `--subject` takes. The middle of a box may lie between the legs.
import { InputError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { Clip } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { smallCopies } from "../../operators/small_copies.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { sizeText } from "../../pipeline/open/offenders.ts";
import { openInputs } from "../../pipeline/open/open.ts";
import { smooth } from "../../vision/filters.ts";
import { above, countOf, distanceFrom, invert, type Region, regionsOf } from "../../vision/masks.ts";
import { greyPlane } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";

/** The longer side at which the frames are compared. A place need only be somewhere on the body. */
const SIDE = 400;
/** The blur, as a share of the selection's inner radius, that lets a body outweigh grain and thin limbs. */
const BLUR = 0.2;
/** A layer with less than this share of the best layer's difference shows only scenery there. */
const LEAST_SHARE = 0.3;
/** A part of the selection with less than this share of the largest one's area is a crumb that a wand has left. */
const CRUMB = 0.05;

async function smallFrames(run: Run, clip: Clip, size: Size): Promise<Frame[]> {
  const frames = readFrames(run, smallCopies(run, clip, size));
  return await Array.fromAsync(frames, (frame) => convertFrame(frame, { channels: 3, type: "u8" }));
}

/** For each frame, how far each pixel of a region is from the median of all frames; 0 elsewhere. */
function differencesIn({ pixels }: Region, frames: readonly Frame[]): Float32Array[] {
  const differences = frames.map(({ width, height }) => new Float32Array(width * height));
  for (const pixel of pixels) {
    for (let at = 3 * pixel; at < 3 * pixel + 3; at++) {
      const samples = frames.map(({ data }) => data[at]), median = quantile(samples, 0.5);
      samples.forEach((sample, frame) => differences[frame][pixel] += Math.abs(sample - median));
    }
  }
  return differences;
}

/** In each frame, the pixel that differs most and lies deep in the region. Depth decides where the camera moves. */
function bestPixels(region: Region, depth: Float32Array, frames: readonly Frame[]): { pixel: number; score: number }[] {
  const radius = region.pixels.reduce((most, pixel) => Math.max(most, depth[pixel]), 1);
  return differencesIn(region, frames).map((difference) => {
    const blurred = smooth(difference, frames[0], Math.max(0.5, BLUR * radius));
    let best = { pixel: region.pixels[0], score: 0 };
    for (const pixel of region.pixels) {
      const score = blurred[pixel] * Math.sqrt(depth[pixel]);
      if (score > best.score) best = { pixel, score };
    }
    return best;
  });
}

/**
 * One `X/Y@FRAME` for each part of a selection, which is a picture that is white where it selects. It was made on the
 * frame `active`, or else on the last, which hides the others. A selection of everything says nothing.
 */
export async function subjectPlaces(run: Run, source: string, selection: string, active?: number): Promise<string[]> {
  const [clip, picture] = await Array.fromAsync(
    [source, selection],
    async (path) => toClip(run, await openInputs(run, [path])),
  );
  const [full, own] = [clip, picture].map(({ items }) => sizeOfPlan(items[0])!);
  if (sizeText(own) !== sizeText(full)) {
    throw new InputError(`--selection: expected the frames' size, ${sizeText(full)}, got ${sizeText(own)}`);
  }
  const scale = Math.min(1, SIDE / Math.max(full.width, full.height));
  const size = { width: Math.ceil(full.width * scale), height: Math.ceil(full.height * scale) };
  const cover = greyPlane((await smallFrames(run, picture, size))[0]).data;
  // Half of the greatest cover, so that a selection of a few pixels survives the reduction.
  const mask = above(cover, cover.reduce((most, value) => Math.max(most, value), 0) / 2);
  if (countOf(mask) === 0 || countOf(mask) === mask.length) return [];
  const frames = await smallFrames(run, clip, size), depth = distanceFrom(invert(mask), size);
  const regions = regionsOf(mask, size), largest = Math.max(...regions.map(({ pixels }) => pixels.length));
  const meant = Math.min(active ?? Infinity, frames.length - 1),
    nameOf = (frame: number): string => frames[frame].meta.properties?.label ?? `frame ${frame}`;
  return regions.filter(({ pixels }) => pixels.length >= CRUMB * largest).map((region) => {
    const found = bestPixels(region, depth, frames), scores = found.map(({ score }) => score);
    const most = Math.max(...scores);
    const frame = [meant, frames.length - 1].find((at) => scores[at] >= LEAST_SHARE * most) ?? scores.indexOf(most);
    if (frame !== meant) {
      run.warn(
        `the selection holds only scenery on "${nameOf(meant)}", so the subject is taken from "${nameOf(frame)}"`,
      );
    }
    const { pixel } = found[frame], x = (pixel % size.width + 0.5) * full.width / size.width;
    return `${Math.floor(x)}/${
      Math.floor((Math.floor(pixel / size.width) + 0.5) * full.height / size.height)
    }@${frame}`;
  });
}
