// Bends a frame a little, so that it meets what lies on the panorama already, where parallax has moved things.
import type { Rectangle } from "../../core/metadata.ts";
import { chain, shifting } from "../../core/matrix.ts";
import { Arena } from "../../kernels/arena.ts";
import { fieldWarp, warpPoint } from "../../register/warp.ts";
import { erode } from "../../vision/masks.ts";
import { fitMembrane, type Lattice, latticeAt } from "../../vision/membrane.ts";
import { type Flow, flowBothWays, LEAST_FLOW_SIDE } from "../../vision/optical_flow.ts";
import type { Plane } from "../../vision/plane.ts";
import { blockMeans } from "../../vision/pyramid.ts";
import { lumaPlane, type Sketch } from "../sketch.ts";
import { marginOf, type SmallCanvas, type Tile, tileOf } from "./tile.ts";

/** The distance between the nodes of a bend, in pixels of the small canvas. The flow is taken at half that size. */
const NODE = 16, HALF_NODE = NODE / 2;
/** Against a node full of detail, which weighs 1: the ties of scenery, and of the subject, which must keep its shape. */
const STIFFNESS = 1.5, SUBJECT_STIFFNESS = 12;
/** The pull back to no bend. It keeps bends from adding up along a pan. */
const REST = 0.02;
/** In pixels: a thing that is further than this from the surface of its surroundings is nearer, or moves. */
const OUTLIER = 2.5;
/** The squared gradient, in levels over two pixels, at which a pixel's flow counts half. */
const HALF_DETAIL = 25;
/** A bend that moves no node by more than this many pixels is not worth the resampling. */
const UNNOTICED = 0.25;

/** The part of the small canvas's picture in a box. */
export function cutBox(picture: Sketch, canvas: SmallCanvas, { x, y, width, height }: Rectangle): Sketch {
  const part = new Uint8Array(4 * width * height);
  for (let row = 0; row < height; row++) {
    const from = 4 * ((y + row) * canvas.width + x);
    part.set(picture.subarray(from, from + 4 * width), 4 * row * width);
  }
  return part;
}

/** For each node, the mean of the flow around it that can be trusted, in the tile's pixels, and the weight of that. */
function nodeFlows(flow: Flow, sound: Uint8Array, { data }: Plane, shared: Uint8Array, lattice: Lattice): Float32Array {
  const { width, height, us, vs } = flow,
    weights = new Float32Array(lattice.width * lattice.height),
    { values } = lattice;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, p = y * width + 1; x < width - 1; x++, p++) {
      if (!sound[p] || !shared[p] || !shared[Math.round(y + vs[p]) * width + Math.round(x + us[p])]) continue;
      const detail = (data[p + 1] - data[p - 1]) ** 2 + (data[p + width] - data[p - width]) ** 2;
      const weight = detail / (detail + HALF_DETAIL) / HALF_NODE ** 2;
      const node = Math.round(y / HALF_NODE) * lattice.width + Math.round(x / HALF_NODE);
      weights[node] += weight;
      values[2 * node] += 2 * weight * us[p];
      values[2 * node + 1] += 2 * weight * vs[p];
    }
  }
  for (let i = 0; i < values.length; i++) values[i] /= weights[i >> 1] || 1;
  return weights;
}

/** How far each node of a tile must move to show what a picture of its box shows. */
function bendTowards(tile: Tile, target: Sketch): Lattice {
  using arena = new Arena();
  const { box, pixels, away } = tile, margin = marginOf(tile), own = pixels.slice();
  const shared = new Uint8Array(away.length / 4);
  // Where only one of the two shows scenery, both show that, so that their edges pass for no feature.
  const mine = new Uint32Array(own.buffer), theirs = new Uint32Array(target.buffer);
  for (let y = 0, p = 0; y < box.height; y++) {
    for (let x = 0; x < box.width; x++, p++) {
      if (target[4 * p + 3] === 0) theirs[p] = mine[p];
      else if (own[4 * p + 3] === 0 || away[p] < margin) mine[p] = theirs[p];
      else shared[(y >> 1) * (box.width >> 1) + (x >> 1)] = 1;
    }
  }
  const [from, to] = [target, own].map((sketch) => blockMeans(arena, lumaPlane(sketch, box, arena), 2));
  const { flow, sound } = flowBothWays(arena, from, to);
  const width = Math.ceil(box.width / NODE) + 1, height = Math.ceil(box.height / NODE) + 1;
  const lattice = { width, height, length: 2, values: new Float32Array(2 * width * height) };
  const weights = nodeFlows(flow, sound, from, erode(shared, from, 2), lattice);
  const stiffness = weights.map((_, node) => {
    const x = Math.min(box.width - 1, node % width * NODE),
      y = Math.min(box.height - 1, Math.floor(node / width) * NODE);
    return away[y * box.width + x] < NODE ? SUBJECT_STIFFNESS : STIFFNESS;
  });
  return fitMembrane(lattice, weights, { stiffness, rest: REST, outlier: OUTLIER });
}

/** A tile, bent towards the small canvas's picture. */
export function bent(tile: Tile, picture: Sketch, canvas: SmallCanvas): Tile {
  const { box } = tile;
  if (Math.min(box.width, box.height) < 4 * LEAST_FLOW_SIDE) return tile;
  const bend = bendTowards(tile, cutBox(picture, canvas, box));
  if (bend.values.every((shift) => Math.abs(shift) < UNNOTICED)) return tile;
  const field = fieldWarp(box, HALF_NODE, (x, y) => {
    const across = latticeAt(bend, x / NODE, y / NODE, 0), down = latticeAt(bend, x / NODE, y / NODE, 1);
    return warpPoint(tile.warp, box.x + x + across, box.y + y + down);
  });
  return tileOf({ ...tile, warp: { ...field, toGrid: chain(field.toGrid, shifting(-box.x, -box.y)) } }, canvas);
}

/** Draws the scenery of a tile into the small canvas's picture. */
function layScenery(tile: Tile, picture: Uint32Array, canvas: SmallCanvas): void {
  const { box, pixels, away } = tile, own = new Uint32Array(pixels.buffer), margin = marginOf(tile);
  for (let y = 0, p = 0; y < box.height; y++) {
    for (let x = 0, at = (box.y + y) * canvas.width + box.x; x < box.width; x++, p++, at++) {
      if (pixels[4 * p + 3] !== 0 && away[p] >= margin) picture[at] = own[p];
    }
  }
}

/** Bends tiles, which are in time order, from the middle one outwards: each towards those that came before it. */
export function bendInTurn(tiles: readonly Tile[], canvas: SmallCanvas): Tile[] {
  const middle = tiles.length >> 1, done = [...tiles];
  for (const step of [1, -1]) {
    const picture = new Uint32Array(canvas.width * canvas.height);
    for (let at = middle; at in done; at += step) {
      if (at !== middle) done[at] = bent(tiles[at], new Uint8Array(picture.buffer), canvas);
      layScenery(done[at], picture, canvas);
    }
  }
  return done;
}
