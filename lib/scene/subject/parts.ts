// Subjects that are far apart in one frame are cut out one by one, each from a small part of it.
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import type { Part } from "../cut/patch.ts";
import { scaleBox, widen } from "../../vision/rectangles.ts";
import type { Sketching } from "../survey.ts";
import { joinBlobs } from "./blobs.ts";
import { onlookersOf, strangersNear } from "./strangers.ts";
import type { Sighting } from "./tracks.ts";

/** The margin of a cut-out, as a share of the subject's size and in pixels. It holds poles, and room to repaint. */
const MARGIN_SHARE = 0.3, LEAST_MARGIN = 16;

/** What to cut out of the frame of one of the sightings. */
export function partsOf(
  sightings: readonly Sighting[],
  index: number,
  { shape, grid, reduction }: Sketching,
  withShadows: boolean,
): Part[] {
  return sightings[index].subjects.map(({ body, shadows }) => {
    const { box, pixels: seed } = joinBlobs(withShadows ? [body, ...shadows] : [body]);
    const size = Math.min(Math.sqrt(box.width * box.height), 3 * Math.sqrt(seed.length)) * reduction;
    const area = clipRectangle(widen(scaleBox(box, reduction), Math.round(LEAST_MARGIN + MARGIN_SHARE * size)), shape)!;
    const sketched = scaleBox(area, 1 / reduction);
    return {
      area,
      seed,
      cast: withShadows && shadows.length > 0 ? joinBlobs(shadows).pixels : new Int32Array(),
      strangers: strangersNear(sightings, index, sketched, grid),
      onlookers: onlookersOf(sightings[index], body, sketched, grid),
    };
  });
}
