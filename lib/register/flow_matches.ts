// The camera's motion between two frames, from their optical flow.
import { IDENTITY, type Matrix } from "../core/matrix.ts";
import { principalStrengths } from "../vision/lucas_kanade.ts";
import type { Match } from "../vision/motion_fit.ts";
import type { Flow } from "../vision/optical_flow.ts";
import type { Plane } from "../vision/plane.ts";
import { ransac, refineOnInliers } from "../vision/ransac.ts";

/** The numbers of a packed match: its two places, its edge's direction, its roundness and its vote. */
const FIELDS = 8;
/** About so many places of a frame are matched. */
const MATCHES = 330;
/** The squared gradient, in levels over two pixels, at which a place has half a vote. Noise stays well below. */
const HALF_VOTE = 12;
const REACH = 3;

/** Matches as plain numbers, which are cheap to send and to keep. */
export type PackedMatches = Float32Array;

/** Places all over a frame that have detail, and whose flow is `sound`. */
export function flowMatches({ data }: Plane, { width, height, us, vs }: Flow, sound: Uint8Array): PackedMatches {
  const step = Math.max(4, Math.round(Math.sqrt(width * height / MATCHES))), packed: number[] = [];
  for (let y = Math.max(REACH + 1, step >> 1); y < height - REACH - 1; y += step) {
    for (let x = Math.max(REACH + 1, step >> 1); x < width - REACH - 1; x += step) {
      const p = y * width + x;
      if (!sound[p]) continue;
      let xx = 0, xy = 0, yy = 0;
      for (let down = -REACH; down <= REACH; down++) {
        for (let q = p + down * width - REACH, end = q + 2 * REACH; q <= end; q++) {
          const gx = data[q + 1] - data[q - 1], gy = data[q + width] - data[q - width];
          xx += gx * gx;
          xy += gx * gy;
          yy += gy * gy;
        }
      }
      const [most, least] = principalStrengths(xx, xy, yy), angle = Math.atan2(2 * xy, xx - yy) / 2;
      const vote = most / (most + HALF_VOTE * (2 * REACH + 1) ** 2);
      if (vote > 0.1) packed.push(x, y, x + us[p], y + vs[p], Math.cos(angle), Math.sin(angle), least / most, vote);
    }
  }
  return Float32Array.from(packed);
}

/** The matches, each with its vote times `trust` of its place. Those without any are left out. */
export function unpackMatches(packed: PackedMatches, trust: (x: number, y: number) => number = () => 1): Match[] {
  const matches: Match[] = [];
  for (let i = 0; i < packed.length; i += FIELDS) {
    const x = packed[i], y = packed[i + 1], vote = packed[i + 7] * trust(x, y);
    if (vote === 0) continue;
    const u = packed[i + 2], v = packed[i + 3], normalX = packed[i + 4], normalY = packed[i + 5];
    matches.push({ x, y, u, v, normalX, normalY, roundness: packed[i + 6], vote, precision: vote });
  }
  return matches;
}

/** The homography that the background's matches agree on. */
export function dominantMotion(matches: readonly Match[]): Matrix {
  return matches.length < 4 ? IDENTITY : refineOnInliers(ransac(matches, IDENTITY), matches);
}
