// The part of a panorama to show: a rectangle that holds every pose, and as much more as is mostly covered.
import type { Frame } from "../../core/frame.ts";
import { indices } from "../../core/numbers.ts";
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { holesOf, paint } from "../../vision/masks.ts";
import { bounds, whole, widen } from "../../vision/rectangles.ts";

/** The room that a pose gets even where that must be filled, as a share of its longer side. */
const LEAST_ROOM = 0.1;
/** A side moves outwards while the strip that it adds is covered to this share. A little fill buys much scenery. */
const COVERED_STRIP = 0.85;

function coveredShare(covered: Uint8Array, columns: number, { x, y, width, height }: Rectangle): number {
  let count = 0;
  for (let row = y; row < y + height; row++) {
    for (let p = row * columns + x, end = p + width; p < end; p++) count += covered[p];
  }
  return count / (width * height);
}

function stripsAround(box: Rectangle): Rectangle[] {
  const { x, y, width, height } = box;
  return [{ ...box, y: y - 1, height: 1 }, { ...box, y: y + height, height: 1 }, { ...box, x: x - 1, width: 1 }, {
    ...box,
    x: x + width,
    width: 1,
  }];
}

/** The rectangle of cells to show. `seen` marks those that some frame shows; `bodies` are the bounds of the poses. */
export function framePoses(seen: Uint8Array, cells: Size, bodies: readonly Rectangle[]): Rectangle {
  const covered = seen.slice(),
    roomy = bodies.map((box) => widen(box, Math.round(LEAST_ROOM * Math.max(box.width, box.height))));
  for (const { pixels } of holesOf(seen, cells)) paint(covered, pixels);
  let box = clipRectangle(bounds(roomy), cells) ?? whole(cells);
  for (;;) {
    const strips = stripsAround(box).filter((strip) => clipRectangle(strip, cells));
    const shares = strips.map((strip) => coveredShare(covered, cells.width, strip)), best = Math.max(...shares);
    if (!(best >= COVERED_STRIP)) return box;
    box = bounds([box, ...strips.filter((_, side) => shares[side] === best)]);
  }
}

/** Takes up to `most` lines of pixels off each side of an area, for as long as they are not mostly covered by the plate. */
export function trimmed({ data, width: columns, channels }: Frame, area: Rectangle, most: number): Rectangle {
  const isCovered = ({ x, y, width, height }: Rectangle): boolean =>
    indices(width * height).filter((k) =>
      data[((y + Math.floor(k / width)) * columns + x + k % width + 1) * channels - 1] > 0
    ).length >= COVERED_STRIP * width * height;
  const depths = [0, 1, 2, 3].map((side) =>
    indices(most).findIndex((depth) => isCovered(stripsAround(widen(area, -depth - 1))[side]))
  );
  const [top, bottom, left, right] = depths.map((depth) => Math.max(0, depth));
  return { x: area.x + left, y: area.y + top, width: area.width - left - right, height: area.height - top - bottom };
}
