// Tells the light of stars from the noise of a stacked sky, and gathers it into one glint for each star and frame.
import { quantile } from "../vision/statistics.ts";
import type { Frame, Samples } from "../core/frame.ts";
import { levelsOf } from "./levels.ts";

/** A stacked sky, as planes of one size. */
export interface Starlight {
  readonly width: number;
  readonly height: number;
  /** The brightness of the picture, and of the scene without stars. */
  readonly levels: Float32Array;
  readonly darkest: Float32Array;
  /** How far a pixel stands out of the noise around it; 0 where it does not. */
  readonly light: Float32Array;
  /** The frame that each pixel came from. */
  readonly winner: Samples;
}

/** Where one star was in one frame. */
export interface Glint {
  readonly x: number;
  readonly y: number;
  readonly flux: number;
}

interface Tile {
  readonly x: number;
  readonly y: number;
  readonly right: number;
  readonly bottom: number;
}

/** The sky's level and noise are taken to be even within a tile. */
const TILE = 64;
/** Noise reaches about four standard deviations, which is so many of the steps that a third of all steps stay under. */
const NOISE_STEPS = 7;
/** So many pixels from its middle, a trail has ended. */
const BESIDE = 8;
/** The least step above the sky, in 8-bit levels, that can be a star. */
const LEAST_LIGHT = 2;
/** More would only slow the matching down. */
const GLINTS_A_FRAME = 120;

/** The sky's level in a tile, and how far noise reaches above that. Trails may cover half of it. */
function skyOf(excess: Float32Array, width: number, { x, y, right, bottom }: Tile): { level: number; noise: number } {
  const levels: number[] = [], steps: number[] = [];
  for (let row = y; row < bottom; row += 4) {
    for (let p = row * width + x; p < row * width + right; p += 4) {
      levels.push(excess[p]);
      steps.push(Math.abs(excess[p] - (excess[p + 2] ?? excess[p])));
    }
  }
  const lowerThird = (values: number[]): number => quantile(Float32Array.from(values), 1 / 3);
  return { level: lowerThird(levels), noise: Math.max(LEAST_LIGHT, NOISE_STEPS * lowerThird(steps)) };
}

/** The level beside a pixel, in the direction where it is lowest on both sides: across the trail, if it is on one. */
function levelBeside(excess: Float32Array, width: number, p: number): number {
  const beside = (offset: number): number =>
    Math.max(excess[p - offset * BESIDE] ?? 0, excess[p + offset * BESIDE] ?? 0);
  return Math.min(beside(1), beside(width), beside(width + 1), beside(width - 1));
}

/** Measures a picture against the darkest value of each pixel. */
export function findStarlight(picture: Frame, darkestColours: Frame, winner: Samples): Starlight {
  const { width, height } = picture, levels = levelsOf(picture), darkest = levelsOf(darkestColours);
  const excess = new Float32Array(levels.length), light = new Float32Array(levels.length);
  for (let p = 0; p < excess.length; p++) excess[p] = levels[p] - darkest[p];
  for (let y = 0; y < height; y += TILE) {
    for (let x = 0; x < width; x += TILE) {
      const tile = { x, y, right: Math.min(width, x + TILE), bottom: Math.min(height, y + TILE) };
      const { level, noise } = skyOf(excess, width, tile);
      for (let row = y; row < tile.bottom; row++) {
        for (let p = row * width + x; p < row * width + tile.right; p++) {
          // Dusk and cloud change the sky too, but over wide areas.
          if (excess[p] > level + noise) {
            light[p] = Math.max(0, excess[p] - Math.max(level, levelBeside(excess, width, p)) - noise);
          }
        }
      }
    }
  }
  return { width, height, levels, darkest, light, winner };
}

/** The centre of the lit pixels that touch `start` and came from the same frame. */
function gather({ width, height, light, winner }: Starlight, start: number, taken: Uint8Array): Glint {
  let flux = 0, sumX = 0, sumY = 0;
  taken[start] = 1;
  for (const open = [start]; open.length > 0;) {
    const p = open.pop()!, x = p % width, y = (p - x) / width;
    flux += light[p];
    sumX += light[p] * x;
    sumY += light[p] * y;
    for (let v = Math.max(0, y - 1); v <= Math.min(height - 1, y + 1); v++) {
      for (let q = v * width + Math.max(0, x - 1); q <= v * width + Math.min(width - 1, x + 1); q++) {
        if (taken[q] || light[q] === 0 || winner[q] !== winner[start]) continue;
        taken[q] = 1;
        open.push(q);
      }
    }
  }
  return { x: sumX / flux, y: sumY / flux, flux };
}

/** The brightest glints of each frame, the brightest first. */
export function glintsByFrame(sky: Starlight): Glint[][] {
  const taken = new Uint8Array(sky.light.length), frames: Glint[][] = [];
  for (let p = 0; p < taken.length; p++) {
    if (sky.light[p] > 0 && !taken[p]) (frames[sky.winner[p]] ??= []).push(gather(sky, p, taken));
  }
  return Array.from(frames, (glints = []) => glints.sort((a, b) => b.flux - a.flux).slice(0, GLINTS_A_FRAME));
}
