// Captures with a known truth. Blur and warp are worked out in closed form, so none of the library's code makes them.
import { randomAt } from "../../lib/core/random.ts";
import { drawFrame, psnr } from "../support/frames.ts";

const WAVES = Array.from({ length: 14 }, (_, i) => {
  const k = 0.12 * 1.18 ** i, angle = 2.4 * i + randomAt(7, i);
  return { kx: k * Math.cos(angle), ky: k * Math.sin(angle), squared: k * k, phase: 6 * randomAt(8, i) };
});

/** Detail of many sizes around 0, as a function of x and y, after a Gaussian blur. */
function texture(blur) {
  const strengths = WAVES.map(({ squared }) => 0.03 * Math.exp(-squared * blur * blur / 2));
  return (x, y) => {
    let sum = 0;
    for (let i = 0; i < WAVES.length; i++) {
      sum += strengths[i] * Math.sin(WAVES[i].kx * x + WAVES[i].ky * y + WAVES[i].phase);
    }
    return sum;
  };
}

const edge = (inside, blur) => 1 / (1 + Math.exp(-1.7 * inside / Math.hypot(blur, 0.5)));

/** Each takes a blur, and gives the brightness around the subject's centre. */
export const SUBJECTS = {
  globe: (blur, radius = 24) => {
    const detail = texture(blur);
    return (x, y) => {
      const cover = edge(radius - Math.hypot(x, y), blur);
      return cover < 1e-4 ? 0 : cover * (0.6 + detail(x, y));
    };
  },
  ringed: (blur) => {
    const globe = SUBJECTS.globe(blur, 13);
    return (x, y) => {
      const reach = Math.hypot(0.95 * x + 0.3 * y, (0.95 * y - 0.3 * x) / 0.4);
      return Math.max(globe(x, y), 0.5 * edge(0.7 * Math.min(reach - 19, 31 - reach), blur));
    };
  },
  surface: (blur) => {
    const detail = texture(blur);
    return (x, y) => 0.45 + detail(x, y) + detail(0.37 * y + 90, 0.37 * x);
  },
};

export function gaussian(seed, index) {
  return Math.sqrt(-2 * Math.log(1 - randomAt(seed, 2 * index))) *
    Math.cos(2 * Math.PI * randomAt(seed, 2 * index + 1));
}

const TINT = [1, 0.8, 0.55];

/** One frame. `x` and `y` are the subject's centre; `blurAt` may choose between two blurs by the column. */
export function shoot(options = {}) {
  const { width = 80, height = 72, channels = 1, type = "u8", subject = "globe", seed = 1, bayer, scale = 1 } = options;
  const { x = (width - 1) / 2, y = (height - 1) / 2, blur = 0, rightBlur = blur, warp = 0 } = options;
  const { noise = 0, gain = 1, sky = 0, fringe = 0 } = options;
  const [left, right] = [blur, rightBlur].map((one) => SUBJECTS[subject](one));
  const bends = [0, 1, 2, 3].map((i) => [0, 1, 2].map((j) => randomAt(seed + 5000, 3 * i + j)));
  const bend = ([a, b, c], u, v) => warp * Math.sin((a - 0.5) * 0.16 * u + (b - 0.5) * 0.16 * v + 6.283 * c);
  const frame = drawFrame({ width, height, channels, type }, (column, row, channel, i) => {
    const colour = bayer ? "RGB".indexOf(bayer[2 * (row & 1) + (column & 1)]) : channels > 1 ? channel : undefined;
    const u = (column - x) / scale, v = (row - y) / scale + (colour === undefined ? 0 : (colour - 1) * fringe);
    const seen = column < width / 2 ? left : right;
    const light = warp
      ? seen(u + bend(bends[0], u, v) + bend(bends[1], u, v), v + bend(bends[2], u, v) + bend(bends[3], u, v))
      : seen(u, v);
    return sky + gain * light * (TINT[colour] ?? 1) + (noise && noise * gaussian(seed, i));
  });
  return bayer ? { ...frame, meta: { bayer } } : frame;
}

/** Frames through changing air, with each one's centre and blur. `each` may change a frame's options. */
export function capture({ count = 40, seeing = [0.4, 2.5], jitter = 2, each = () => ({}), ...common } = {}) {
  const { width = 80, height = 72, seed = 1 } = common;
  const truths = Array.from({ length: count }, (_, index) => {
    const own = {
      warp: 0.8,
      noise: 0.015,
      ...common,
      seed: 1000 * seed + index,
      x: (width - 1) / 2 + jitter * gaussian(seed, index),
      y: (height - 1) / 2 + jitter * gaussian(seed + 77, index),
      blur: seeing[0] + (seeing[1] - seeing[0]) * randomAt(seed + 99, index),
    };
    return { ...own, ...each(index, own) };
  });
  return { truths, frames: truths.map(shoot) };
}

/** A frame whose lower half has slipped sideways. */
export function torn(frame) {
  const data = frame.data.slice(), start = (frame.height >> 1) * frame.width * frame.channels;
  return { ...frame, data: data.copyWithin(start, start + 12 * frame.channels) };
}

const RANGES = { u8: 255, u16: 65535, f32: 1 };

/** The PSNR of a picture's middle against the unblurred subject, at the best shift near `x`, `y`, over its gain. */
export function score(picture, options = {}) {
  const { width, height, channels } = picture, { gain = 1, sky = 0, subject, scale = 1, margin = 12 * scale } = options;
  const inner = (frame) =>
    Float32Array.from(frame.data, (value) => value / RANGES[frame.type]).filter((_, i) => {
      const pixel = Math.floor(i / channels), column = pixel % width, row = Math.floor(pixel / width);
      return Math.min(column, row, width - 1 - column, height - 1 - row) >= margin;
    });
  const values = inner(picture), truth = { width, height, channels, type: "f32", gain, sky, subject, scale };
  const at = (x, y) => ({ x, y, decibels: psnr(values, inner(shoot({ ...truth, x, y })), gain) });
  let best = at(options.x ?? (width - 1) / 2, options.y ?? (height - 1) / 2);
  for (let step = 0.8 * scale; step > 0.04 * scale; step /= 2) {
    for (const [dx, dy] of [[step, 0], [-step, 0], [0, step], [0, -step]]) {
      const next = at(best.x + dx, best.y + dy);
      if (next.decibels > best.decibels) best = next;
    }
  }
  return best.decibels;
}

/** The bytes of a SER file, as a capture program might write them. */
export function serBytes(
  frames,
  { id = "LUCAM-RECORDER", flag = 0, big = false, count = frames.length, colour = 0, start } = {},
) {
  const [{ width, height, type, data }] = frames, size = data.byteLength, end = 178 + frames.length * size;
  const bytes = new Uint8Array(end + (start ? 8 * frames.length : 0)), view = new DataView(bytes.buffer);
  new TextEncoder().encodeInto(id, bytes);
  [colour, flag, width, height, type === "u8" ? 8 : 16, count].forEach((value, i) =>
    view.setInt32(18 + 4 * i, value, true)
  );
  frames.forEach((frame, index) => {
    if (type === "u8") bytes.set(frame.data, 178 + index * size);
    else frame.data.forEach((value, i) => view.setUint16(178 + index * size + 2 * i, value, !big));
    // A frame every ten seconds, in ticks of 100 ns since the year 1.
    if (start) {
      view.setBigInt64(end + 8 * index, BigInt(Date.parse(start) + 1e4 * index + 62135596800000) * 10000n, true);
    }
  });
  return bytes;
}

/** Spearman's correlation of two lists with no ties. */
export function rankCorrelation(a, b) {
  const ranks = (values) => values.map((value) => values.filter((other) => other < value).length);
  const [first, second] = [ranks(a), ranks(b)], n = a.length;
  return 1 - 6 * first.reduce((sum, rank, i) => sum + (rank - second[i]) ** 2, 0) / (n * (n * n - 1));
}
