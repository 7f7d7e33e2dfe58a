// The modes that average each sample through time.
import {
  colourChannels,
  defineFoldMode,
  defineSliceMode,
  DEPTH,
  FADE,
  fadeAt,
  hasAlpha,
  type Mode,
  type ModeJob,
  type Parameter,
  parameter,
  type PixelFormat,
  type Planes,
  SAMPLE_RANGE,
  type Samples,
  type Slice,
  type SliceJob,
  SOURCE_FORMAT,
  sourceSample,
  TimeAverages,
  toSample,
  typeOfDepth,
  type Values,
} from "../../lib/plugin_api.ts";
import { TRANSPARENCY } from "./bounds.ts";

const COMMON = { fade: FADE, depth: DEPTH, transparency: TRANSPARENCY };
type Common = Values<typeof COMMON>;

function pictureFormat({ shape, options }: ModeJob<Common>): PixelFormat {
  return { channels: shape.channels, type: typeOfDepth(options.depth, shape.type) };
}

function averagesFor(job: SliceJob<Common>): TimeAverages {
  const { fade, transparency } = job.options;
  return new TimeAverages(job, {
    strengthAt: fade && ((position) => fadeAt(fade, position, job)),
    byAlpha: transparency === "skip",
  });
}

/** Writes values, which are in the frames' scale, into the picture. `cover` replaces their alpha. */
function store(job: ModeJob<Common>, values: Float32Array | Float64Array, picture: Samples, cover?: Samples): void {
  const { type, channels } = pictureFormat(job), scale = SAMPLE_RANGE[type] / SAMPLE_RANGE[job.shape.type];
  for (let i = channels - 1; cover && i < picture.length; i += channels) values[i] = cover[i];
  for (let i = 0; i < picture.length; i++) picture[i] = toSample(values[i] * scale, type);
}

/** Names for each pixel the first frame whose colour is nearest to the result. */
function findNearest(slice: Slice, values: Float32Array, source: Samples, offset: number): void {
  const { data, stride, count, channels } = slice, colours = colourChannels(slice), alpha = hasAlpha(slice);
  for (let p = 0; p < slice.pixels; p++) {
    let nearest = -1, least = Infinity;
    for (let f = 0, at = p * channels; f < count && least > 0; f++, at += stride) {
      if (alpha && data[at + colours] === 0) continue;
      let distance = 0;
      for (let c = 0; c < colours; c++) distance += Math.abs(data[at + c] - values[p * channels + c]);
      if (distance < least) [nearest, least] = [f, distance];
    }
    source[p] = sourceSample(nearest, offset);
  }
}

/** Each sample's median. */
export const median: Mode = defineSliceMode({
  name: "median",
  summary: "The middle value of each sample, which leaves out whatever passes by",
  offers: ["source"],
  ignoresOrientation: true,
  follows: "stars",
  parameters: COMMON,
  planes: (job) => ({ picture: pictureFormat(job), ...job.wanted.includes("source") && { source: SOURCE_FORMAT } }),
  start(job) {
    const averages = averagesFor(job);
    return (slice: Slice, { picture, source }: Planes): void => {
      const values = averages.median(slice);
      if (source) findNearest(slice, values, source, job.offset);
      store(job, values, picture, averages.cover(slice));
    };
  },
});

export const KAPPA: Parameter<number> = parameter.number({
  default: 3,
  min: 0.5,
  help: "Leave out values more than so many standard deviations from the median",
});

/** Each sample's mean without its outliers. */
export const sigma: Mode = defineSliceMode({
  name: "sigma",
  summary: "The mean of each sample without its outliers, such as satellites",
  ignoresOrientation: true,
  follows: "stars",
  parameters: {
    ...COMMON,
    kappa: KAPPA,
  },
  planes: (job) => ({ picture: pictureFormat(job) }),
  start(job) {
    const averages = averagesFor(job);
    return (slice: Slice, { picture }: Planes): void => {
      for (const { start, part, isEmpty } of averages.stretches(slice)) {
        const own = picture.subarray(start * slice.channels, (start + part.pixels) * slice.channels);
        if (!isEmpty) store(job, averages.clippedMean(part, job.options.kappa), own, averages.cover(part));
      }
    };
  },
});

/** Floats would round a long sum, so each pair of them in such a plane is used as one double. */
const DOUBLES: PixelFormat = { channels: 2, type: "f32" };

function doublesOf({ buffer, byteOffset, length }: Samples): Float64Array {
  return new Float64Array(buffer, byteOffset, length / 2);
}

/** How many planes of weights the mean needs. Only NaN can give the channels of a pixel different ones. */
function weightPlanes({ shape }: ModeJob<Common>): number {
  return shape.type === "f32" ? shape.channels : 1;
}

function numbered(name: string, count: number): [string, PixelFormat][] {
  return Array.from({ length: count }, (_, c) => [name + c, DOUBLES]);
}

function addChannel(values: Float64Array, channel: number, channels: number, plane: Samples): void {
  const totals = doublesOf(plane);
  for (let p = 0, i = channel; p < totals.length; p++, i += channels) totals[p] += values[i];
}

/** Each sample's mean. */
export const mean: Mode = defineFoldMode({
  name: "mean",
  summary: "The mean of each sample, like one long exposure",
  ignoresOrientation: true,
  follows: "stars",
  parameters: COMMON,
  needsCount: ({ fade }) => fade?.origin === "rel",
  planes: (job) => ({
    picture: pictureFormat(job),
    ...Object.fromEntries([...numbered("sum", job.shape.channels), ...numbered("weight", weightPlanes(job))]),
    ...hasAlpha(job.shape) && job.options.transparency === "skip" && { cover: { channels: 1, type: job.shape.type } },
  }),
  start(job) {
    const averages = averagesFor(job), { channels } = job.shape, means = new Float64Array(job.maxPixels * channels);
    return {
      add(slice: Slice, planes: Planes): void {
        const { sums, weights } = averages.sums(slice), alphas = averages.cover(slice), { cover } = planes;
        for (let c = 0; c < channels; c++) addChannel(sums, c, channels, planes[`sum${c}`]);
        for (let c = 0; c < weightPlanes(job); c++) addChannel(weights, c, channels, planes[`weight${c}`]);
        for (let p = 0; alphas && p < slice.pixels; p++) cover[p] = Math.max(cover[p], alphas[(p + 1) * channels - 1]);
      },
      finish({ pixels }: Slice, planes: Planes): void {
        for (let c = 0; c < channels; c++) {
          const sums = doublesOf(planes[`sum${c}`]), weights = doublesOf(planes[`weight${c % weightPlanes(job)}`]);
          for (let p = 0; p < pixels; p++) means[p * channels + c] = weights[p] > 0 ? sums[p] / weights[p] : 0;
        }
        for (let p = 0, { cover } = planes; cover && p < pixels; p++) means[(p + 1) * channels - 1] = cover[p];
        store(job, means, planes.picture);
      },
    };
  },
});
