// Draws clips of a figure that crosses a scene, and knows the truth about them.
import { createFrame, SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { noise, roughNoise } from "../../lib/demo/noise.ts";

export const RED_KIT = { shirt: [210, 40, 50], legs: [30, 35, 80], skin: [225, 175, 135], hair: [50, 32, 22] };
export const BLUE_KIT = { shirt: [40, 90, 220], legs: [235, 235, 225], skin: [120, 75, 50], hair: [20, 20, 20] };

/** Blotches with hard edges and grain, so that frames can be aligned. */
export function blotches(seed = 0) {
  return (x, y, out) => {
    const patch = roughNoise(x / 40 + 7 * seed, y / 40, 3), grain = 30 * noise(x / 3 + seed, y / 3) - 15;
    const edge = Math.min(1, Math.max(0, (patch - 0.5) * 40));
    for (let c = 0; c < 3; c++) out[c] = 70 + 60 * noise(x / 90 + 31 * c + seed, y / 70) + 55 * edge + grain;
  };
}

/** The limbs of a runner whose hips are at a point: `[x0, y0, x1, y1, radius, colour]`. */
export function figure(x, y, size, stride, kit = RED_KIT, { pole = 0, bib } = {}) {
  const limbs = [];
  const limb = ([u, v], angle, length, radius, colour) => {
    const end = [u + Math.sin(angle) * length * size, v + Math.cos(angle) * length * size];
    limbs.push([u, v, ...end, radius * size, colour]);
    return end;
  };
  for (const swing of [Math.sin(stride), -Math.sin(stride)]) {
    limb(limb([x, y], 0.7 * swing, 0.24, 0.045, kit.legs), 0.7 * swing - 0.5, 0.23, 0.035, kit.legs);
  }
  const neck = limb([x, y], Math.PI - 0.15, 0.28, 0.085, kit.shirt);
  if (bib) limb([x + 0.01 * size, y - 0.08 * size], Math.PI - 0.15, 0.12, 0.045, bib);
  limb([neck[0] + 0.02 * size, neck[1] - 0.15 * size], 0, 0.001, 0.065, kit.hair);
  limb([neck[0] + 0.03 * size, neck[1] - 0.13 * size], 0, 0.001, 0.055, kit.skin);
  for (const swing of [Math.cos(stride), -Math.cos(stride)]) {
    const hand = limb(limb(neck, swing, 0.17, 0.03, kit.shirt), swing + 1, 0.17, 0.022, kit.skin);
    if (pole && swing === Math.cos(stride)) limb(hand, -0.9, 0.6, pole / 2 / size, [25, 25, 25]);
  }
  return limbs;
}

function drawLimbs(limbs, { width, height }, pixels, cover) {
  for (const [x0, y0, x1, y1, radius, colour] of limbs) {
    const dx = x1 - x0, dy = y1 - y0, reach = radius + 1;
    for (let y = Math.max(0, Math.min(y0, y1) - reach | 0); y < Math.min(height, Math.max(y0, y1) + reach); y++) {
      for (let x = Math.max(0, Math.min(x0, x1) - reach | 0); x < Math.min(width, Math.max(x0, x1) + reach); x++) {
        const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
        const away = Math.sqrt((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2), p = y * width + x;
        const share = Math.min(1, 2 * radius, radius + 0.5 - away);
        if (share <= 0) continue;
        for (let c = 0; pixels && c < 3; c++) pixels[p * 3 + c] += (colour[c] - pixels[p * 3 + c]) * share;
        if (cover) cover[p] += (1 - cover[p]) * share;
      }
    }
  }
}

const DEFAULTS = {
  width: 320,
  height: 180,
  count: 20,
  channels: 3,
  type: "u8",
  /** The standard deviation of the noise, in 8-bit levels. */
  noise: 2,
  backdrop: blotches(),
  kit: RED_KIT,
  /** The figure's height, and that of its leap, as shares of the frame's. */
  size: 0.4,
  leap: 0.25,
  /** How far the camera travels in all, in frame widths; how far it shakes, in pixels; how much its gain varies. */
  pan: 0,
  shake: 0,
  flicker: 0,
  /** How much the white balance varies, and the share of the time between frames that the shutter is open. */
  tint: 0,
  shutter: 0,
  /** How far along its way the figure is at each moment from 0 to 1. */
  progress: (time) => time,
  /** Where the figure starts and ends, in its own heights from the edges. */
  inset: 0.55,
  /** Further limbs for a frame's index, behind the figure. */
  extras: () => [],
};

/** A clip, with its truth in the coordinates of the first frame or, in a pan, of the panorama. */
export function drawScene(given = {}) {
  const options = { ...DEFAULTS, ...given }, { width, height, count, shake, pan } = options;
  const world = { width: Math.round(width * (1 + pan)), height }, size = options.size * height;
  const margin = Math.ceil(shake * 2) + 2, wide = world.width + 2 * margin, colour = [0, 0, 0];
  const backdrop = new Float32Array(wide * (height + 2 * margin) * 3);
  for (let p = 0; p * 3 < backdrop.length; p++) {
    options.backdrop(p % wide, Math.floor(p / wide), colour);
    backdrop.set(colour, p * 3);
  }
  const timeOf = (index) => index / Math.max(1, count - 1);
  const limbsAt = (index) => {
    const along = options.progress(timeOf(index)),
      x = options.inset * size + along * (world.width - 2 * options.inset * size);
    const y = 0.93 * height - 0.5 * size - options.leap * height * Math.sin(Math.PI * along) ** 2;
    return figure(x, y, size, along * world.width / size * 3.3, options.kit, options);
  };
  const shifted = (limbs, x, y) => limbs.map(([a, b, c, d, ...rest]) => [a - x, b - y, c - x, d - y, ...rest]);

  function view(grid, left, top, index) {
    const pixels = new Float32Array(grid.width * grid.height * 3), { leaves } = options;
    for (let y = 0, i = 0; y < grid.height; y++) {
      for (let x = 0; x < grid.width; x++) {
        let u = x + left, v = y + top;
        if (leaves && index !== undefined && leaves.at(u / width, v / height)) {
          u += leaves.sway * Math.sin(index * 1.3 + 6 * noise(u / 14, v / 14));
          v += leaves.sway * Math.sin(index * 0.9 + 6 * noise(u / 14 + 50, v / 14)) / 2;
        }
        u = Math.min(wide - 1.01, Math.max(0, u + margin));
        v = Math.min(height + 2 * margin - 1.01, Math.max(0, v + margin));
        const across = u % 1, down = v % 1;
        for (let at = ((v | 0) * wide + (u | 0)) * 3, end = at + 3; at < end; at++) {
          const upper = backdrop[at] + (backdrop[at + 3] - backdrop[at]) * across, below = at + wide * 3;
          pixels[i++] = upper + (backdrop[below] + (backdrop[below + 3] - backdrop[below]) * across - upper) * down;
        }
      }
    }
    return pixels;
  }

  function drawPose(index, grid, left, top, pixels) {
    if (!options.shutter) return drawLimbs(shifted(limbsAt(index), left, top), grid, pixels);
    const before = pixels.slice(), moments = 7;
    for (let k = 0; k < moments; k++) {
      const instant = before.slice();
      drawLimbs(shifted(limbsAt(index + options.shutter * (k / (moments - 1) - 0.5)), left, top), grid, instant);
      for (let i = 0; i < pixels.length; i++) pixels[i] += (instant[i] - before[i]) / moments;
    }
  }

  function shadowOf(index, grid, left, top) {
    const ground = 0.93 * height, cover = new Float32Array(grid.width * grid.height);
    const cast = (x, y) => [x + 0.5 * (ground - y), ground + 0.06 * (ground - y) * height / size / 4];
    const limbs = limbsAt(index).map(([a, b, c, d, radius]) => [...cast(a, b), ...cast(c, d), 0.6 * radius]);
    drawLimbs(shifted(limbs, left, top), grid, undefined, cover);
    return cover;
  }

  function develop(pixels, grid, gains = [1, 1, 1], seed = undefined) {
    const { channels, type } = options, frame = createFrame({ ...grid, channels, type });
    const scale = SAMPLE_RANGE[type] / 255, spread = seed === undefined ? 0 : options.noise * Math.sqrt(6);
    for (let p = 0, i = 0; p * 3 < pixels.length; p++) {
      for (let c = 0; c < channels; c++, i++) {
        const light = channels < 3 ? (pixels[p * 3] + pixels[p * 3 + 1] + pixels[p * 3 + 2]) / 3 : pixels[p * 3 + c];
        const grain = spread && (randomAt(seed, i) - randomAt(~seed, i)) * spread;
        const value = channels % 2 === 0 && c === channels - 1
          ? 255
          : Math.min(255, Math.max(0, light * gains[c] + grain));
        frame.data[i] = type === "f32" ? value * scale : Math.round(value * scale);
      }
    }
    return frame;
  }

  function frameAt(index) {
    const jitter = (axis) => index === 0 ? 0 : 2 * randomAt(axis, index) - 1, grid = { width, height };
    const left = pan * width * timeOf(index) + shake * jitter(1), top = shake * jitter(2);
    const pixels = view(grid, left, top, index);
    if (options.shadow) {
      shadowOf(index, grid, left, top).forEach((share, p) => {
        for (let c = 0; share > 0 && c < 3; c++) pixels[p * 3 + c] *= 1 - 0.45 * share;
      });
    }
    drawLimbs(shifted(options.extras(index), left, top), grid, pixels);
    if (!options.empty) drawPose(index, grid, left, top, pixels);
    const gains = [4, 5, 6].map((axis) => 1 + options.flicker * jitter(3) + options.tint * jitter(axis));
    return develop(pixels, grid, gains, index);
  }

  let frames;
  return {
    ...world,
    get frames() {
      return frames ??= Array.from({ length: count }, (_, index) => frameAt(index));
    },
    /** The picture of some poses, from the bottom up, without noise or shadows. With none it is the plate. */
    truth(poses = []) {
      const pixels = view(world, 0, 0);
      for (const pose of poses) drawPose(pose, world, 0, 0, pixels);
      return develop(pixels, world);
    },
    /** How much of each pixel some poses cover. */
    cover(poses) {
      const cover = new Float32Array(world.width * height);
      const moments = options.shutter ? [-0.5, -0.25, 0, 0.25, 0.5].map((share) => share * options.shutter) : [0];
      drawLimbs(poses.flatMap((pose) => moments.flatMap((at) => limbsAt(pose + at))), world, undefined, cover);
      return cover;
    },
    shadow: (index) => shadowOf(index, world, 0, 0),
  };
}

/** The largest difference at a pixel of two frames of one size, in 8-bit levels. Alpha does not count. */
export function errorAt(a, b, p) {
  let most = 0;
  for (let c = 0; c < (a.channels < 3 ? 1 : 3); c++) {
    const own = a.data[p * a.channels + c] / SAMPLE_RANGE[a.type];
    most = Math.max(most, Math.abs(own - b.data[p * b.channels + c] / SAMPLE_RANGE[b.type]));
  }
  return most * 255;
}

/** The percentages of pixels within 24 levels of the truth: inside the poses, along their outline, and elsewhere. */
export function score(scene, poses, picture) {
  const truth = scene.truth(poses), cover = scene.cover(poses), { width, height } = scene;
  if (picture.width !== width || picture.height !== height) throw new Error(`got ${picture.width}x${picture.height}`);
  const tallies = { subject: [0, 0], outline: [0, 0], background: [0, 0] }, cross = [0, -1, 1, -width, width];
  for (let y = 6; y < height - 6; y++) {
    for (let p = y * width + 6; p < (y + 1) * width - 6; p++) {
      const inside = cross.every((step) => cover[p + step] > 0.98);
      const near = inside || cross.some((step) => cover[p + step] > 0.01 || cover[p + 2 * step] > 0.01);
      const tally = tallies[inside ? "subject" : near ? "outline" : "background"];
      tally[0] += Number(errorAt(truth, picture, p) <= 24);
      tally[1]++;
    }
  }
  return Object.fromEntries(Object.entries(tallies).map(([name, [right, all]]) => [name, 100 * right / all]));
}

/** The largest percentage of any pose that later ones hide. */
export function mostHidden(scene, poses) {
  return Math.max(...poses.map((pose, i) => {
    const own = scene.cover([pose]), later = scene.cover(poses.slice(i + 1));
    return 100 * own.reduce((sum, share, p) => sum + share * later[p], 0) / own.reduce((sum, share) => sum + share);
  }));
}
