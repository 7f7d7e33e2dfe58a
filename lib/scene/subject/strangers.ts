// A passer-by whom the subject crosses is part of the same blob. Before and after, they are apart, and that tells
// where the passer-by is and in what colours.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { spread } from "../../core/numbers.ts";
import { dilate, paint, pixelsOf } from "../../vision/masks.ts";
import { bounds, gapBetween } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Strangers } from "../cut/patch.ts";
import { type Blob, similarity } from "./blobs.ts";
import { sizeOf } from "./silhouette.ts";
import type { Sighting } from "./tracks.ts";

/** Frames tell of a pose's surroundings until the subject is so many times its size away. */
const REACH = 3;
const MOST_WITNESSES = 16;
/** The subject passes in front, as a rule, so a stranger's colours count for less. */
const BEHIND = 0.5;
/** Cutting away anyone larger than this share of the subject would leave shreds. They are better kept whole. */
const MOST_STRANGER = 0.4;
/** A blob that is smaller than this share of the subject may be a piece of it. */
const LEAST_ONLOOKER = 0.08;
/** A blob with less novelty is the background, swaying. */
const NOVEL = 0.5;

function witnessesOf(sightings: readonly Sighting[], index: number): Sighting[] {
  const own = sightings[index].all,
    isNear = ({ all }: Sighting): boolean => Math.hypot(all.x - own.x, all.y - own.y) < REACH * sizeOf(own);
  let first = index, last = index;
  while (first > 0 && isNear(sightings[first])) first--;
  while (last < sightings.length - 1 && isNear(sightings[last])) last++;
  return spread(sightings.slice(first, last + 1), MOST_WITNESSES);
}

/** What else moves in an area of the sketches around the time of a sighting. */
export function strangersNear(
  sightings: readonly Sighting[],
  index: number,
  area: Rectangle,
  grid: Size,
): Strangers | undefined {
  const witnesses = witnessesOf(sightings, index);
  const most = MOST_STRANGER *
    quantile(witnesses.flatMap(({ subjects }) => subjects.map(({ body }) => body.solid)), 0.3);
  const seen = witnesses
    .map(({ others }) => others.filter((blob) => gapBetween(blob.box, area) === 0 && blob.solid < most)).filter((
      blobs,
    ) => blobs.length > 0);
  if (seen.length < 2) return undefined;
  const blobs = seen.flat(), mask = new Uint8Array(grid.width * grid.height);
  for (const blob of blobs) paint(mask, blob.pixels);
  // One who walks on is somewhere between two places where they were seen.
  for (const [at, earlier] of seen.slice(0, -1).entries()) {
    for (const blob of earlier) {
      const next = seen[at + 1].find((other) => similarity(blob, other) > 0.6);
      if (!next) continue;
      const { x, y, width, height } = bounds([blob.box, next.box]);
      for (let row = y; row < y + height; row++) mask.fill(1, row * grid.width + x, row * grid.width + x + width);
    }
  }
  const pixels = pixelsOf(dilate(mask, grid, 2)), total = blobs.reduce((sum, blob) => sum + blob.pixels.length, 0);
  return {
    colours: blobs.map(({ colours, pixels }) => ({ bins: colours, weight: pixels.length })),
    pixels,
    intrude: blobs.reduce((sum, { novelty, pixels }) => sum + (novelty > NOVEL ? pixels.length : 0), 0) > total / 3,
    share: BEHIND * Math.min(1, Math.max(0.3, total / seen.length / pixels.length)),
  };
}

/** The pixels of whoever else is in an area, and clear of the subject, in the subject's own frame. */
export function onlookersOf({ others }: Sighting, body: Blob, area: Rectangle, grid: Size): Int32Array | undefined {
  const blobs = others.filter(({ box, solid, clarity, novelty }) =>
    gapBetween(box, area) === 0 && clarity > 0.5 && novelty > NOVEL && solid > LEAST_ONLOOKER * body.solid
  );
  if (blobs.length === 0) return undefined;
  const mask = new Uint8Array(grid.width * grid.height);
  for (const { pixels } of blobs) paint(mask, pixels);
  return pixelsOf(dilate(mask, grid, 2));
}
