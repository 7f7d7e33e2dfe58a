// Finds the poses in the preview that is on the screen. Frames have the clip's numbers.
import type { Area, PoseMap } from "../../shared/protocol.ts";
import type { Point } from "../stage/camera.ts";

/** Where the subject is in one frame. */
export interface Station extends Point {
  readonly frame: number;
}

export class PoseFinder {
  readonly #cells: Int32Array;
  readonly #map: PoseMap;
  readonly #boxes: ReadonlyMap<number, Area>;
  readonly #path: readonly Station[];

  constructor(map: PoseMap, inClip: (counted: number) => number) {
    this.#map = map;
    this.#cells = new Int32Array(map.runs.reduce((sum, [, length]) => sum + length, 0));
    let at = 0;
    for (const [frame, length] of map.runs) this.#cells.fill(frame < 0 ? -1 : inClip(frame), at, at += length);
    this.#boxes = new Map(map.boxes.map((box) => [inClip(box.frame), box]));
    this.#path = map.path.map((station) => ({ ...station, frame: inClip(station.frame) }));
  }

  /** The frames that show the subject, if the mode says. */
  get showing(): number[] {
    return this.#path.map(({ frame }) => frame);
  }

  frameAt({ x, y }: Point): number | undefined {
    const { cell, columns } = this.#map, column = Math.floor(x / cell);
    const frame = x >= 0 && column < columns ? this.#cells[Math.floor(y / cell) * columns + column] : undefined;
    return frame === -1 ? undefined : frame;
  }

  boxOf(frame: number): Area | undefined {
    return this.#boxes.get(frame);
  }

  /** The subject's path, laid through one of its poses in the picture. */
  pathThrough(frame: number): Station[] {
    const box = this.boxOf(frame), own = this.#path.find((station) => station.frame === frame);
    if (!box || !own) return [];
    const right = box.x + box.width / 2 - own.x, down = box.y + box.height / 2 - own.y;
    return this.#path.map(({ frame, x, y }) => ({ frame, x: x + right, y: y + down }));
  }
}

/** In pixels: what each frame of a leap in time adds to a distance, so that a path which crosses itself is followed. */
const LEAP_COST = 0.25;

/** The station that is nearest to a place, for a pose that is at some frame now. */
export function nearestStation(path: readonly Station[], { x, y }: Point, now: number): Station {
  const cost = (one: Station): number => Math.hypot(one.x - x, one.y - y) + LEAP_COST * Math.abs(one.frame - now);
  return path.reduce((best, one) => cost(one) < cost(best) ? one : best);
}
