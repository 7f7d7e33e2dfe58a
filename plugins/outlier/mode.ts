import {
  type Canvas,
  defineSliceMode,
  FADE,
  guarded,
  type Mode,
  Outliers,
  parameter,
  type Planes,
  SAMPLE_RANGE,
  type Samples,
  selectorParameter,
  type Slice,
  SOURCE_FORMAT,
  sourceSample,
  THRESHOLD,
  toSample,
  WEIGHTS,
} from "../../lib/plugin_api.ts";
import { random } from "./background_selectors.ts";
import { assembleLayers, separateForeground } from "./layers.ts";
import { extreme } from "./outlier_selectors.ts";

function store(values: Float64Array, plane: Samples, { type }: Slice): void {
  for (let i = 0; i < plane.length; i++) plane[i] = toSample(values[i], type);
}

/** Judges each pixel through time, and lays the frames that stand out over the ones that do not. */
export const outlier: Mode = defineSliceMode({
  name: "outlier",
  summary: "Lays each pixel's outliers over its background",
  offers: ["blend", "source", "layers"],
  ignoresOrientation: true,
  parameters: {
    threshold: THRESHOLD,
    outlier: selectorParameter("outlier", { short: "l", default: extreme, help: "What shows where outliers overlap" }),
    background: selectorParameter("background", { short: "b", default: random, help: "What shows behind them" }),
    weights: WEIGHTS,
    fade: FADE,
    sample: parameter.integer({ min: 1, help: "Take the median and the quartiles from only so many frames" }),
  },
  planes: ({ shape, wanted }) => ({
    ...(wanted.includes("blend") || wanted.includes("layers")) && { blend: { channels: 1, type: shape.type } },
    ...wanted.includes("source") && { source: SOURCE_FORMAT },
    ...wanted.includes("layers") && { background: shape, foreground: shape },
  }),
  async prepare(clip, job, run) {
    const prepared: unknown[] = [];
    for (const { selector, options } of [job.options.background, job.options.outlier]) {
      prepared.push(await guarded(selector, () => selector.prepare?.(clip, { ...job, options }, run)));
    }
    return { background: prepared[0], outlier: prepared[1] };
  },
  start(job) {
    const { maxPixels, shape, options: { background, outlier }, prepared } = job, outliers = new Outliers(job);
    const canvas: Canvas = {
      colours: new Float64Array(maxPixels * shape.channels),
      cover: new Float64Array(maxPixels),
      source: new Int32Array(maxPixels),
    };
    return (slice: Slice, planes: Planes): void => {
      outliers.measure(slice);
      canvas.cover.fill(0);
      canvas.source.fill(-1);
      guarded(
        background.selector,
        () => background.selector.select(outliers, canvas, background.options, prepared.background),
      );
      if (planes.background) store(canvas.colours, planes.background, slice);
      guarded(outlier.selector, () => outlier.selector.select(outliers, canvas, outlier.options, prepared.outlier));
      store(canvas.colours, planes.picture, slice);
      if (planes.foreground) separateForeground(canvas, planes, slice);
      if (planes.blend) store(canvas.cover.map((cover) => cover * SAMPLE_RANGE[slice.type]), planes.blend, slice);
      planes.source?.set(canvas.source.subarray(0, slice.pixels).map((frame) => sourceSample(frame, job.offset)));
    };
  },
  assemble: assembleLayers,
});
