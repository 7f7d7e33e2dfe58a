// Specks of a mask are not seen where a pose was taken. Coloured, outlined or moved, they are.
import { extentOf, paint, regionsOf } from "../../vision/masks.ts";
import { gapBetween, moveBox } from "../../vision/rectangles.ts";
import type { Cutout } from "../types.ts";

/** As shares of the body's area: what is a speck anywhere, and what is none anywhere, but a ball or someone else. */
const LEAST_PART = 0.001, LARGEST_SPECK = 0.05;
/** A part within this share of the body's size belongs to it. A breakdancer's shoe came off by 0.08. */
const NEAR = 0.15;

/** A pose without its small parts that lie apart from the largest one. */
export function withoutSpecks<Pose extends Cutout>(pose: Pose): Pose {
  const parts = regionsOf(pose.body.map((cover) => Number(cover > 0)), pose.frame);
  const [main, ...others] = parts.sort((a, b) => b.pixels.length - a.pixels.length);
  const specks = others.filter(({ pixels, box }) => {
    const distance = gapBetween(box, main.box) / Math.max(main.box.width, main.box.height);
    return pixels.length / main.pixels.length < (distance > NEAR ? LARGEST_SPECK : LEAST_PART);
  });
  if (specks.length === 0) return pose;
  const body = pose.body.slice();
  for (const { pixels } of specks) paint(body, pixels, 0);
  return { ...pose, body, box: moveBox(extentOf(body, pose.frame)!, pose.x, pose.y) };
}
