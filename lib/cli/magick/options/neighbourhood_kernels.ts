// Reading kernels: rows of numbers such as `3x3: 0,1,0 1,1,1 0,1,0`, or a shape such as `Disk:2.5`.
import { UsageError } from "../../../core/errors.ts";
import { normalised, squareKernel } from "../../../operators/neighbourhood/convolve.ts";
import { gaussianReach, gaussianWeights } from "../../../operators/neighbourhood/gaussian.ts";
import { readChoice, readInteger, readNumber, readNumbers } from "../parse/values.ts";

type Kernel = number[][];

/** The kernel with zeros added, so that the pixel lies at `x`, `y`. */
function centredOn(kernel: Kernel, x: number, y: number): Kernel {
  const width = kernel[0].length, height = kernel.length;
  if (x >= width || y >= height) throw new UsageError(`expected a centre within ${width}x${height}, got ${x},${y}`);
  const across = Math.max(x, width - 1 - x), down = Math.max(y, height - 1 - y);
  return Array.from(
    { length: 2 * down + 1 },
    (_, row) =>
      Array.from({ length: 2 * across + 1 }, (_, column) => kernel[row - down + y]?.[column - across + x] ?? 0),
  );
}

function flat(
  usual: number,
  holds: (x: number, y: number, radius: number) => boolean,
): (numbers: (number | undefined)[]) => Kernel {
  return ([given = 0, scale = 1]) => {
    const radius = given < 1 ? usual : given;
    return squareKernel(Math.floor(radius), (x, y) => holds(Math.abs(x), Math.abs(y), radius) ? scale : 0);
  };
}

/** A three by three kernel that faces right, turned by the angle given, in eighths. */
function directed(...weights: number[]): (numbers: (number | undefined)[]) => Kernel {
  const ring = [0, 1, 2, 5, 8, 7, 6, 3];
  return ([degrees = 0]) => {
    const turned = [...weights], eighths = (Math.round(degrees / 45) % 8 + 8) % 8;
    ring.forEach((from, i) => turned[ring[(i + eighths) % 8]] = weights[from]);
    return [0, 3, 6].map((start) => turned.slice(start, start + 3));
  };
}

const LAPLACIANS = [[-1, -1, 8], [0, -1, 4], [-2, 1, 4], [1, -2, 4]];

const SHAPES: Readonly<Record<string, (numbers: (number | undefined)[]) => Kernel>> = {
  unity: ([scale = 1]) => [[scale]],
  diamond: flat(1, (x, y, radius) => x + y <= radius),
  square: flat(1, () => true),
  octagon: flat(2, (x, y, radius) => x + y <= Math.floor(radius) + Math.floor(radius / 2)),
  disk: flat(4.3, (x, y, radius) => x * x + y * y <= radius * radius),
  plus: flat(2, (x, y) => x === 0 || y === 0),
  cross: flat(2, (x, y) => x === y),
  rectangle([width = 3, height = width, x = (width - 1) >> 1, y = (height - 1) >> 1]): Kernel {
    const [columns, rows] = [width, height].map((side) => Math.floor(readNumber(String(side), 1, 1001)));
    return centredOn(Array.from({ length: rows }, () => Array<number>(columns).fill(1)), x, y);
  },
  sobel: directed(1, 0, -1, 2, 0, -2, 1, 0, -1),
  prewitt: directed(1, 0, -1, 1, 0, -1, 1, 0, -1),
  roberts: directed(0, 0, 0, 1, -1, 0, 0, 0, 0),
  compass: directed(1, 1, -1, 1, -2, -1, 1, 1, -1),
  kirsch: directed(5, -3, -3, 5, 0, -3, 5, -3, -3),
  laplacian([type = 0]): Kernel {
    const [corner, side, centre] = LAPLACIANS[readInteger(String(type), 0, LAPLACIANS.length - 1)];
    return [[corner, side, corner], [side, centre, side], [corner, side, corner]];
  },
  gaussian([radius = 0, sigma = 1]): Kernel {
    const reach = gaussianReach({ sigma, radius: Math.floor(radius) }, 2), weights = gaussianWeights(sigma, reach);
    return normalised(squareKernel(reach, (x, y) => weights[x + reach] * weights[y + reach]));
  },
};

/** Reads a kernel. Without a size it is square; `nan` and `-` are gaps, which count for nothing. */
export function readKernel(text: string): Kernel {
  const [, shape, numbers] = /^\s*(?!nan)([a-z]+)(?::(.*))?$/is.exec(text) ?? [];
  if (/[@<>;]/.test(text)) throw new UsageError(`expected one kernel, got the list "${text}"; apply each by itself`);
  if (shape) return SHAPES[readChoice(shape, Object.keys(SHAPES))](numbers ? [...readNumbers(numbers, 4).values] : []);
  const [size, list] = text.includes(":") ? text.split(/:(.*)/s) : [undefined, text];
  const weights = list.trim().split(/[\s,']+/).filter(Boolean).map((word) =>
    /^(nan|-)$/i.test(word) ? 0 : readNumber(word)
  );
  const [width = Math.round(Math.sqrt(weights.length)), height = width, x, y] = size ? readNumbers(size, 4).values : [];
  if (weights.length === 0 || weights.length !== width * height) {
    throw new UsageError(
      `expected a kernel of ${size ? width * height : "4, 9, 16 or more"} numbers, got ${weights.length}`,
    );
  }
  const kernel = Array.from({ length: height }, (_, row) => weights.slice(row * width, (row + 1) * width));
  return x === undefined ? kernel : centredOn(kernel, x, y ?? (height - 1) >> 1);
}

/** The kernel turned by half about its pixel, which makes a correlation of a convolution. */
export function turnedByHalf(kernel: Kernel): Kernel {
  return centredOn(kernel, (kernel[0].length - 1) >> 1, (kernel.length - 1) >> 1).map((row) => row.toReversed())
    .toReversed();
}

/** The kernel as `-define convolve:scale=FACTOR[!^][,ORIGINAL%]` changes it. */
export function scaledKernel(kernel: Kernel, text: string | undefined): Kernel {
  if (text === undefined) return kernel;
  const { values: [factor = 1, original = 0], percent } = /\d/.test(text)
    ? readNumbers(text, 2)
    : { values: [], percent: false };
  const sumOf = (sign: number): number =>
    kernel.flat().reduce((sum, weight) => sum + Math.max(0, sign * weight), 0) || 1;
  const positive = sumOf(1),
    negative = sumOf(-1),
    whole = Math.abs(kernel.flat().reduce((sum, weight) => sum + weight));
  const divisor = (weight: number): number =>
    text.includes("^")
      ? (weight > 0 ? positive : negative)
      : text.includes("!")
      ? (whole > 1e-12 ? whole : positive)
      : 1;
  const unit = percent ? 0.01 : 1, scale = /\d/.test(text.split(",")[0]) ? factor * unit : 1;
  const scaled = kernel.map((row) => row.map((weight) => weight * scale / divisor(weight)));
  scaled[(scaled.length - 1) >> 1][(scaled[0].length - 1) >> 1] += original * unit;
  return scaled;
}
