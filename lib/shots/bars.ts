// Black bars around a picture: letterbox, pillarbox, or both.
import { hasAlpha } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";
import { indices, spread } from "../core/numbers.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames } from "../engine/map.ts";
import { workingSize } from "../engine/reduced_decoding.ts";
import type { Run } from "../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { smallCopies } from "../operators/small_copies.ts";
import { greyPlane, type Plane } from "../vision/plane.ts";

/** The brightest that a bar gets. Black read in the wrong range is 16, and compression adds a few levels. */
export const BLACK = 22 / 255;
/** Shares of a line's pixels above black: the most in a bar, which may hold a logo, and the least in a picture's edge. */
const MOST_LIT_IN_BAR = 0.03, LEAST_LIT_IN_EDGE = 0.6;
/** Lines over which a bar may blend into the picture, after scaling and compression. */
const BLEND_LINES = 4;
/** A line that is darker than this share of those further in is still part of that blend. */
const FULLY_LIT = 0.93;
/** Bars are in every frame, so a few tell them from a scene that is dark at first. */
const SAMPLES = 8;

/** For each row or column: the share of its pixels that are above black, and their mean level. */
interface Lines {
  readonly lit: number[];
  readonly level: number[];
}

interface Profile {
  readonly rows: Lines;
  readonly columns: Lines;
}

function profileOf({ width, height, data }: Plane): Profile {
  const lines = (count: number): Lines => ({ lit: Array(count).fill(0), level: Array(count).fill(0) });
  const rows = lines(height), columns = lines(width);
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      rows.level[y] += data[p] / width;
      columns.level[x] += data[p] / height;
      if (!(data[p] > BLACK)) continue;
      rows.lit[y] += 1 / width;
      columns.lit[x] += 1 / height;
    }
  }
  return { rows, columns };
}

/** Measures the rows and columns of a frame. */
export const profileFrame: Task<FrameJob<undefined>, Profile> = defineTask({
  name: "bars",
  home: "marey:shots",
  run: ({ frame }) => profileOf(greyPlane(frame)),
});

/** What several frames show of each line: the most of it that is ever lit, and its mean level. */
function merged(frames: readonly Lines[]): Lines {
  const lines = indices(frames[0].lit.length);
  return {
    lit: lines.map((line) => Math.max(...frames.map(({ lit }) => lit[line]))),
    level: lines.map((line) => frames.reduce((sum, { level }) => sum + level[line], 0) / frames.length),
  };
}

function reversed({ lit, level }: Lines): Lines {
  return { lit: lit.toReversed(), level: level.toReversed() };
}

/** How many of the first lines are black. */
function blackLines({ lit }: Lines): number {
  return Math.max(0, lit.findIndex((share) => share > MOST_LIT_IN_BAR));
}

/** The thickness of a bar at the first lines. It ends in a straight edge, as the dark around a moon or a stage does not. */
function barOf(lines: Lines, span: number): number | undefined {
  const { lit, level } = lines, black = blackLines(lines);
  if (black === 0 || !(lit[black + BLEND_LINES] >= LEAST_LIT_IN_EDGE * span)) return undefined;
  const blend = indices(BLEND_LINES).findIndex((more) => level[black + more] >= FULLY_LIT * level[black + more + 2]);
  return black + (blend < 0 ? BLEND_LINES : blend);
}

/** The bars at both ends of some lines. Bars come in pairs, so one shows the other in a dark scene or under subtitles. */
function pairOf(lines: Lines, span: number): [number, number] {
  const ends = [lines, reversed(lines)], [near, far] = ends.map((end) => barOf(end, span));
  if (near && far) return [near, far];
  const bar = near ?? far ?? 0, { lit } = ends[near ? 1 : 0], inner = Math.max(0, bar - BLEND_LINES - 1);
  return lit[0] <= MOST_LIT_IN_BAR && lit[inner] <= MOST_LIT_IN_BAR ? [bar, bar] : [0, 0];
}

function areaWithin(profiles: readonly Profile[], { width, height }: Size): Rectangle | undefined {
  const [rows, columns] = [merged(profiles.map(({ rows }) => rows)), merged(profiles.map(({ columns }) => columns))];
  // Where there are bars all round, an edge runs along only the part between the other pair.
  const spanOf = (lines: Lines): number => 1 - (blackLines(lines) + blackLines(reversed(lines))) / lines.lit.length;
  const [across, down] = [columns, rows].map((lines) => pairOf(lines, 1).some(Boolean));
  const framed = !across && !down && Math.min(spanOf(columns), spanOf(rows)) > 0.5;
  // A video's colour is stored for pairs of pixels.
  const even = (pixels: number): number => pixels + pixels % 2;
  const [top, bottom] = pairOf(rows, across || framed ? spanOf(columns) : 1).map(even);
  const [left, right] = pairOf(columns, down || framed ? spanOf(rows) : 1).map(even);
  const area = { x: left, y: top, width: width - left - right, height: height - top - bottom };
  return top + left > 0 && area.width > width / 5 && area.height > height / 5 ? area : undefined;
}

/** The picture between the black bars of frames with one size, if they have any. */
export async function findPictureArea(run: Run, clip: Clip): Promise<Rectangle | undefined> {
  const { header } = clip.items[0];
  if (hasAlpha(header!)) return undefined;
  const profilesOf = (frames: Clip): Promise<Profile[]> =>
    Array.fromAsync(mapFrames(run, frames, profileFrame, undefined));
  const [{ rows, columns }] = await profilesOf(smallCopies(run, clip.pick([0]), workingSize(header!)));
  const isFramed = ({ lit }: Lines): boolean => Math.max(lit[0], lit.at(-1)!) <= MOST_LIT_IN_BAR;
  if (!isFramed(rows) && !isFramed(columns)) return undefined;
  return areaWithin(await profilesOf(clip.pick(spread(indices(clip.length), SAMPLES))), header!);
}
