// Tells a planet from a surface by a few frames, and finds the brightness that parts it from the sky.
import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import { indices, spread } from "../../core/numbers.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { Arena } from "../../kernels/arena.ts";
import { brightened } from "../../register/dim.ts";
import { findStars } from "../../register/stars/detect.ts";
import { isStarry } from "../../register/stars/starry.ts";
import { binomial } from "../../vision/filters.ts";
import { above, countOf } from "../../vision/masks.ts";
import type { Plane } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { quantile } from "../../vision/statistics.ts";
import { mapBorrowed } from "../borrow.ts";
import { brightness } from "../brightness.ts";
import { findDisk } from "../frame/locate.ts";
import { guessMosaic } from "./mosaic.ts";

/** What a capture shows. */
export interface Scene {
  readonly target: "planet" | "surface";
  /** The brightness of the sky, from 0 to 1; 0 for a surface. */
  readonly sky: number;
  /** The least brightness of a planet's pixels, from 0 to 255. */
  readonly threshold: number;
  /** How far a planet reaches from its centre, with rings and the horns of a crescent. */
  readonly reach?: PixelPoint;
  /** The mosaic that the frames show without declaring it. */
  readonly mosaic?: BayerPattern;
}

interface Probe {
  /** Whether it shows many stars, and no planet. */
  readonly starry: boolean;
  readonly sky: number;
  readonly peak: number;
  /** Whether a bright thing lies whole within an even, dark rim. */
  readonly whole: boolean;
  readonly mosaic?: BayerPattern;
  readonly reach?: PixelPoint;
}

const PROBED_FRAMES = 12;
/** So many of them are searched for stars, which takes ten times as long as the rest. */
const SEARCHED_FRAMES = 3;
/** A planet has at least so many pixels. Uranus in a small telescope has few more. */
export const LEAST_PIXELS = 9;
/** Where the threshold lies between the sky and the peak. */
const LIMB = 0.2;
/** How much the sky may vary, as a share of the planet's brightness over it. */
const EVEN_SKY = 0.08;
/** A planet's sky has less than this share of its peak brightness. */
const DARK_SKY = 0.7;
/**
 * The quantile of the frame's rim that is taken for the sky. It lies below the median, since a planet may touch the
 * rim.
 */
const SKY_QUANTILE = 0.4;
/** The quantile of the bright cells' distances that is a planet's reach. What lies further out may be a moon. */
const REACH_QUANTILE = 0.99;
/** A frame with less than this share of the brightest one's contrast lies behind a cloud. */
const CLOUDED = 0.4;
/** A capture is a planet's if the disk is whole in one of so many lit frames. */
const LIT_FRAMES_A_WHOLE = 6;
/** More than this share of the lit frames must show the same mosaic. */
const MOSAIC_AGREEMENT = 0.7;
/** Less than a step of 16 bits. It keeps the threshold above a sky that is all there is. */
const LEAST_CONTRAST = 1e-5;

/** The side of the cells that a frame is looked at in. */
const CELL = 3;

/** A star field has so many points, each wider in pixels than the second, which a hot pixel is not. */
const LEAST_STARS = 20, LEAST_STAR_RADIUS = 2.5;
/** A whole disk that covers more than this share of the frame is no star. */
const LARGEST_STAR = 0.002;

function isStarField(frame: Frame): boolean {
  using arena = new Arena();
  const grey = brightness(frame, arena), plane = brightened(binomial(grey), frame.type);
  const stars = isStarry(plane) ? findStars(grey, plane, 10 * LEAST_STARS) : [];
  return stars.filter(({ suspect, radius }) => !suspect && radius > LEAST_STAR_RADIUS).length >= LEAST_STARS;
}

/** How far the bright cells lie from a centre, in pixels. */
function reachOf({ width, data }: Plane, level: number, centre: PixelPoint): PixelPoint {
  const across: number[] = [], down: number[] = [];
  for (let i = 0; i < data.length - 1; i++) {
    if (!(data[i] >= level && data[i + 1] >= level)) continue;
    across.push(Math.abs(i % width + 0.5 - centre.x));
    down.push(Math.abs(Math.floor(i / width) - centre.y));
  }
  return { x: CELL * (quantile(across, REACH_QUANTILE) + 1), y: CELL * (quantile(down, REACH_QUANTILE) + 1) };
}

/** Looks at one frame for its range of brightness, and for a whole disk. */
export const probeFrame: Task<FrameJob<{ seeksStars: boolean }>, Probe> = defineTask({
  name: "looking",
  home: "marey:planet",
  run({ frame, options: { seeksStars } }): Probe {
    using arena = new Arena();
    const small = blockMeans(arena, brightness(frame, arena), Math.min(CELL, frame.width, frame.height));
    const { width, height, data } = small, rim: number[] = [];
    for (let x = 0; x < width; x++) rim.push(data[x], data[(height - 1) * width + x]);
    for (let y = 0; y < height; y++) rim.push(data[y * width], data[y * width + width - 1]);
    // The brightest square of four, which no single hot pixel can be.
    let peak = 0;
    for (let i = 0; i + width + 1 < data.length; i++) {
      if (data[i] > peak) peak = Math.max(peak, Math.min(data[i], data[i + 1], data[i + width], data[i + width + 1]));
    }
    const sky = quantile(rim, SKY_QUANTILE), range = peak - sky;
    const limb = sky + LIMB * range, disk = findDisk(small, { threshold: 255 * limb, minPixels: 1 });
    const even = sky < DARK_SKY * peak && quantile(rim, 0.75) - quantile(rim, 0.25) < EVEN_SKY * range;
    const white = SAMPLE_RANGE[frame.type];
    const mosaic = frame.meta.bayer ? undefined : guessMosaic(frame, Math.min(sky, peak / 4) * white, limb * white);
    const reach = disk?.clipped === false ? reachOf(small, limb, disk) : undefined;
    const whole = even && reach !== undefined,
      isPlanet = whole && countOf(above(data, limb)) > LARGEST_STAR * data.length;
    return { starry: seeksStars && !isPlanet && isStarField(frame), sky, peak, mosaic, whole, reach };
  },
});

/** Looks at frames from all through a capture. A planet that is whole in a few of them makes it a planet's. */
export async function findScene(run: Run, clip: Clip, wanted: Scene["target"] | "auto"): Promise<Scene> {
  const count = Math.min(PROBED_FRAMES, clip.length);
  const picked = clip.pick(Array.from({ length: count }, (_, i) => Math.floor(i * clip.length / count)));
  const searched = wanted === "auto" ? spread(indices(count), SEARCHED_FRAMES) : [];
  const optionsAt = (probe: number): { seeksStars: boolean } => ({ seeksStars: searched.includes(probe) });
  const probes = await Array.fromAsync(mapBorrowed(run, picked, probeFrame, optionsAt));
  if (probes.filter(({ starry }) => starry).length > searched.length / 2) {
    run.warn(
      "this looks like a field of stars, not a planet; stack it with `marey chrono INPUT --mode sigma --align stars`, " +
        "or with `--mode nightscape` if it has ground in it",
    );
  }
  const brightest = Math.max(...probes.map(({ peak }) => peak));
  const lit = probes.filter(({ peak, sky }) => peak - sky >= CLOUDED * (brightest - sky));
  const whole = lit.filter((probe) => probe.whole);
  const target = wanted !== "auto"
    ? wanted
    : whole.length >= Math.max(1, lit.length / LIT_FRAMES_A_WHOLE)
    ? "planet"
    : "surface";
  const mosaic = lit.find((one) =>
    lit.filter((other) => other.mosaic === one.mosaic).length > MOSAIC_AGREEMENT * lit.length
  )
    ?.mosaic;
  if (target === "surface") return { target, mosaic, sky: 0, threshold: 0 };
  const samples = whole.length > 0 ? whole : lit, sky = quantile(samples.map((probe) => probe.sky), 0.5);
  const range = quantile(samples.map(({ peak }) => peak), 0.5) - sky;
  const reaches = samples.flatMap(({ reach }) => reach ?? []);
  const [x, y] = (["x", "y"] as const).map((axis) => quantile(reaches.map((reach) => reach[axis]), 0.5));
  return {
    target,
    mosaic,
    sky,
    threshold: 255 * (sky + Math.max(LIMB * range, LEAST_CONTRAST)),
    reach: x > 0 ? { x, y } : undefined,
  };
}
