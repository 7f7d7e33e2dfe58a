// The weighting functions of resampling.
import { UsageError } from "../../core/errors.ts";
import { didYouMean } from "../../core/suggest.ts";
import { checkNumber } from "../colour/numbers.ts";
import * as option from "../option.ts";

/** The resampling filters. They are ImageMagick's, in lower case. */
export type FilterName =
  | "point"
  | "box"
  | "triangle"
  | "hermite"
  | "quadratic"
  | "cubic"
  | "spline"
  | "catrom"
  | "mitchell"
  | "robidoux"
  | "robidouxsharp"
  | "gaussian"
  | "lagrange"
  | "sinc"
  | "sincfast"
  | "jinc"
  | "bessel"
  | "lanczos"
  | "lanczossharp"
  | "lanczosradius"
  | "lanczos2"
  | "lanczos2sharp"
  | "hanning"
  | "hann"
  | "hamming"
  | "blackman"
  | "kaiser"
  | "welsh"
  | "welch"
  | "parzen"
  | "bohman"
  | "bartlett"
  | "cosine";

/** A weight by distance, which is 0 beyond `support`. */
export interface Filter {
  readonly support: number;
  weight(distance: number): number;
  /** For a windowed sinc, the window, from 0 to 1. */
  readonly window?: (x: number) => number;
}

/** Changes to a filter. */
export interface FilterTuning {
  /** Widens the filter above 1, and sharpens it below. */
  readonly blur?: number;
  /** How many lobes Lanczos and the other windowed filters have. */
  readonly lobes?: number;
  /** The distance at which the filter is cut off. */
  readonly support?: number;
  /** The width of `gaussian`; 0.5 by default. */
  readonly sigma?: number;
  /** The B of a cubic filter such as `mitchell`. Given alone, it sets C so that B + 2C is 1. */
  readonly b?: number;
  /** Its C. Given alone, it sets B in the same way. */
  readonly c?: number;
  /** Makes the filter a sinc, within the window of this one. */
  readonly window?: FilterName;
}

const { PI, cos, sin } = Math;

function sinc(x: number): number {
  return x === 0 ? 1 : sin(PI * x) / (PI * x);
}

/** The sum over k of `z^k / (k! (k + order)!)`, from which the Bessel functions follow. */
function besselSeries(z: number, order: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 40; k++) sum += term *= z / (k * (k + order));
  return sum;
}

/** The cubic family of Mitchell and Netravali. */
function cubic(b: number, c: number): Filter {
  const weight = (x: number): number => {
    if (x < 1) return ((12 - 9 * b - 6 * c) * x ** 3 + (12 * b + 6 * c - 18) * x * x + 6 - 2 * b) / 6;
    return x < 2 ? ((-b - 6 * c) * x ** 3 + (6 * b + 30 * c) * x * x - (12 * b + 48 * c) * x + 8 * b + 24 * c) / 6 : 0;
  };
  return { support: 2, weight };
}

function windowed(support: number, window: (x: number) => number): Filter {
  return { support, window, weight: (x) => sinc(x) * window(x / support) };
}

function stretched({ support, weight }: Filter, factor: number): Filter {
  return { support: support * factor, weight: (x) => weight(x / factor) };
}

const spline = cubic(1, 0), lanczos = windowed(3, sinc), lanczos2 = windowed(2, sinc);
const hann = windowed(4, (x) => 0.5 + 0.5 * cos(PI * x)), welch = windowed(3, (x) => 1 - x * x);
const jinc: Filter = { support: 3.2383154841662362, weight: (x) => besselSeries(-((PI * x / 2) ** 2), 1) };

const FILTERS: Readonly<Record<FilterName, Filter>> = {
  point: { support: 0, weight: () => 1 },
  box: { support: 0.5, weight: () => 1 },
  triangle: { support: 1, weight: (x) => Math.max(0, 1 - x) },
  hermite: { ...cubic(0, 0), support: 1 },
  quadratic: { support: 1.5, weight: (x) => x < 0.5 ? 0.75 - x * x : 0.5 * Math.max(0, 1.5 - x) ** 2 },
  cubic: spline,
  spline,
  catrom: cubic(0, 0.5),
  mitchell: cubic(1 / 3, 1 / 3),
  robidoux: cubic(0.3782157550939987, 0.3108921224530007),
  robidouxsharp: cubic(0.2620145123990142, 0.3689927438004929),
  gaussian: { support: 2, weight: (x) => Math.exp(-2 * x * x) },
  lagrange: { support: 2, weight: (x) => x < 2 ? (x - 1) * (x - 2) * (x < 1 ? (x + 1) / 2 : (3 - x) / 6) : 0 },
  sinc: { support: 4, weight: sinc },
  sincfast: { support: 4, weight: sinc },
  jinc,
  bessel: jinc,
  lanczos,
  lanczosradius: lanczos,
  lanczossharp: stretched(lanczos, 0.9812505644269356),
  lanczos2,
  lanczos2sharp: stretched(lanczos2, 0.9549963639785485),
  hanning: hann,
  hann,
  hamming: windowed(4, (x) => 0.54 + 0.46 * cos(PI * x)),
  blackman: windowed(4, (x) => 0.42 + 0.5 * cos(PI * x) + 0.08 * cos(2 * PI * x)),
  kaiser: windowed(4, (x) => besselSeries(6.5 ** 2 / 4 * Math.max(0, 1 - x * x), 0) / besselSeries(6.5 ** 2 / 4, 0)),
  welsh: welch,
  welch,
  parzen: windowed(4, (x) => 1.5 * spline.weight(2 * x)),
  bohman: windowed(4, (x) => (1 - x) * cos(PI * x) + sin(PI * x) / PI),
  bartlett: windowed(4, (x) => 1 - x),
  cosine: windowed(3, (x) => cos(PI * x / 2)),
};

/** The names of the resampling filters. */
export const FILTER_NAMES = Object.keys(FILTERS) as readonly FilterName[];

/** Declares a filter's tuning. */
export const FILTER_TUNING: option.Declarations<FilterTuning> = {
  blur: option.anyNumber("Widens the filter above 1, and sharpens it below; from 0.001 to 100", { default: 1 }),
  lobes: option.anyNumber("The lobes of Lanczos and the other windowed filters"),
  support: option.anyNumber("The distance at which the filter is cut off, up to 100"),
  sigma: option.anyNumber("The width of the filter `gaussian`, up to 25", { default: 0.5 }),
  b: option.anyNumber("The B of a cubic filter; given alone, it makes B + 2C equal 1"),
  c: option.anyNumber("The C of a cubic filter; given alone, it does the same"),
  window: option.tolerant(option.choice("Makes the filter a sinc, within the window of this one", FILTER_NAMES)),
};

/** Where the jinc ends its lobe of that number, by McMahon's expansion. */
function jincZero(lobes: number): number {
  const beta = (checkNumber("the filter's lobes", lobes, 1, 8) + 0.25) * PI;
  return (beta - 3 / (8 * beta) + 3 / (128 * beta ** 3)) / PI;
}

/** Lanczos for round footprints: a jinc in a jinc window, out to one of its zeros. */
function roundLanczos(support: number): Filter {
  return { support, weight: (x) => jinc.weight(x) * jinc.weight(x * 1.2196698912665045 / support) };
}

function usualFilter(name: string): Filter {
  if (Object.hasOwn(FILTERS, name)) return FILTERS[name as FilterName];
  throw new UsageError(
    `expected a filter such as lanczos or mitchell, got "${name}"${didYouMean(name, FILTER_NAMES)}`,
  );
}

const CUBICS = /^(cubic|spline|catrom|mitchell|hermite|robidoux.*)$/;

/** The filter with the shape that a tuning gives it. */
function shapedFilter(name: string, { sigma, b, c, window }: FilterTuning): Filter {
  const usual = usualFilter(name);
  if (window !== undefined) {
    const other = usualFilter(window);
    return windowed(usual.support, other.window ?? ((x) => other.weight(x * other.support)));
  }
  if (name === "gaussian" && sigma !== undefined) {
    checkNumber("the filter's sigma", sigma, 0.001, 25);
    return { support: Math.max(2, 4 * sigma), weight: (x) => Math.exp(-0.5 * (x / sigma) ** 2) };
  }
  if (!CUBICS.test(name) || (b ?? c) === undefined) return usual;
  const spline = checkNumber("the filter's b", b ?? 1 - 2 * c!);
  return { ...cubic(spline, checkNumber("the filter's c", c ?? (1 - spline) / 2)), support: usual.support };
}

/** A filter by its name. */
export function filterNamed(name: string, tuning: FilterTuning = {}): Filter {
  const { blur = 1, lobes, support } = tuning, usual = shapedFilter(name, tuning);
  const reach = support ?? (usual.window ? lobes : undefined) ?? usual.support;
  checkNumber("the filter's support", reach, 0, 100);
  const filter = usual.window ? windowed(reach, usual.window) : { ...usual, support: reach };
  return stretched(filter, checkNumber("the filter's blur", blur, 0.001, 100));
}

/** The form of a filter that weighs a disc. */
export function roundFilter(name: string, tuning: FilterTuning = {}): Filter {
  const filter = filterNamed(name, tuning), { blur = 1, lobes = name.includes("2") ? 2 : 3 } = tuning;
  if (name.startsWith("lanczos")) return stretched(roundLanczos(tuning.support ?? jincZero(lobes)), blur);
  return name === "box" || name === "point" ? { ...FILTERS.box, support: Math.SQRT1_2 * blur } : filter;
}

/** A round filter's weights by the square of the radius, in so many steps, and a last one of 0. */
export function radialWeights({ support, weight }: Filter, steps: number): Float32Array {
  return new Float32Array(steps + 1).map((_, step) => step < steps ? weight(Math.sqrt(step / steps) * support) : 0);
}
