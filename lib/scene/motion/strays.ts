// Tells the loose parts of a subject from other things that move.
import type { Point, Size } from "../../core/geometry.ts";
import { above, paint, type Region, regionsOf } from "../../vision/masks.ts";
import { centreOf, gapBetween } from "../../vision/rectangles.ts";

/** A region belongs to the subject if it has this share of the largest one's area, or lies within this share of its size. */
const COMPANION_SHARE = 0.35, LOOSE_PART_REACH = 0.4;
/** Or if it keeps its place beside it, to within this share of its size, in this share of the frames: a pilot under a wing. */
const SAME_PLACE = 0.5, MOSTLY = 0.7;
/** The value that such a thing gets in a mask. */
const COMPANION = 230;

interface Stray extends Region {
  /** Where it lies from the largest region, in that one's sizes. */
  readonly offset: Point;
}

function straysIn(mask: Uint8Array, size: Size): Stray[] {
  const [main, ...others] = regionsOf(above(mask, 127), size).sort((a, b) => b.pixels.length - a.pixels.length);
  return others.flatMap((region) => {
    const reach = Math.max(main.box.width, main.box.height), [x, y] = centreOf(main.box), [u, v] = centreOf(region.box);
    const belongs = gapBetween(region.box, main.box) < LOOSE_PART_REACH * reach ||
      region.pixels.length >= COMPANION_SHARE * main.pixels.length;
    return belongs ? [] : [{ ...region, offset: [(u - x) / reach, (v - y) / reach] as const }];
  });
}

/** For each frame, its strays that keep their place beside the subject in most frames, or else those that do not. */
function sortedStrays(masks: readonly Uint8Array[], size: Size, staying: boolean): Stray[][] {
  const strays = masks.map((mask) => straysIn(mask, size));
  const stays = ({ offset: [x, y] }: Stray): boolean =>
    strays.filter((others) => others.some(({ offset: [u, v] }) => Math.hypot(u - x, v - y) < SAME_PLACE)).length >=
      MOSTLY * masks.length;
  return strays.map((own) => own.filter((stray) => stays(stray) === staying));
}

/**
 * Clears, in the masks of a clip, whatever is small, far from the largest region, and does not stay with it. What does
 * stay with it in the `hunches` is added: the later rounds favour what is near the subject, and lose such things.
 */
export function settleStrays(masks: readonly Uint8Array[], hunches: readonly Uint8Array[], size: Size): void {
  sortedStrays(masks, size, false).forEach((own, frame) => own.forEach(({ pixels }) => paint(masks[frame], pixels, 0)));
  sortedStrays(hunches, size, true).forEach((own, frame) =>
    own.forEach(({ pixels }) => paint(masks[frame], pixels, COMPANION))
  );
}
