import {
  defineFoldMode,
  FADE,
  fadeAt,
  type Frame,
  LastingLight,
  type Mode,
  type ModeJob,
  type ModeResult,
  NO_SOURCE,
  type Parameter,
  parameter,
  type Planes,
  retouchTrails,
  type Slice,
  SOURCE_FORMAT,
  sourceSample,
  toSample,
  TrailTracker,
  type Values,
} from "../../lib/plugin_api.ts";

export const HOT_PIXELS: Parameter<"remove" | "keep"> = parameter.choice({
  choices: ["remove", "keep"],
  default: "remove",
  help: "Cover points that stay in one place and are sharper than a star",
});

const PARAMETERS = {
  comet: parameter.boolean({ default: false, help: "Let each trail fade from its newest end, like a comet's tail" }),
  fade: FADE,
  gaps: parameter.choice({ choices: ["fill", "keep"], default: "fill", help: "Close the gaps between exposures" }),
  hotPixels: HOT_PIXELS,
};
type Job = ModeJob<Values<typeof PARAMETERS>>;

/** The strength of each frame. A comet's falls faster than linearly, which gives it a head. */
function strengthsOf(job: Job): (position: number) => number {
  const { comet, fade } = job.options, known: number[] = [];
  return (position) =>
    known[position] ??= Math.fround(fadeAt(fade, position, job) * (comet ? ((position + 1) / job.count) ** 1.5 : 1));
}

function knockWarnings([first, ...later]: readonly number[]): string[] {
  if (first === undefined) return [];
  const when = `before frame ${first}${later.length > 0 ? ` and ${later.length} more` : ""}`;
  return [`the camera has moved ${when}, which puts a step into the trails; --align ground takes it out`];
}

async function assemble(planes: Readonly<Record<string, Frame>>, job: Job): Promise<ModeResult> {
  const { picture, source, knocks, ...facts } = await retouchTrails({
    picture: planes.picture,
    darkest: planes.darkest,
    lasting: planes.lasting,
    winner: planes.winner,
    removesHotPixels: job.options.hotPixels === "remove",
    fillsGaps: job.options.gaps === "fill",
  });
  const moved = knocks.map((position) => position + job.offset);
  const result = { picture, report: { ...facts, knocks: moved }, warnings: knockWarnings(moved) };
  if (!job.wanted.includes("source")) return result;
  const data = source.data.map((position) => sourceSample(position === NO_SOURCE ? -1 : position, job.offset));
  return { ...result, pictures: { source: { ...source, data } } };
}

/** Star trails. Only what stands out from a pixel's darkest value fades, so the landscape keeps its brightness. */
export const trails: Mode = defineFoldMode({
  name: "trails",
  summary: "Star trails, with gaps closed and hot pixels removed",
  offers: ["source"],
  ignoresOrientation: true,
  follows: "ground",
  defaults: { brightFrames: "warn" },
  parameters: PARAMETERS,
  needsCount: ({ comet, fade }) => comet || fade?.origin === "rel",
  planes: ({ shape, options }) => ({
    darkest: shape,
    brightest: shape,
    winner: SOURCE_FORMAT,
    ...options.hotPixels === "remove" && { last: shape, lastTwo: shape, lasting: shape },
  }),
  start(job) {
    const strengthAt = strengthsOf(job), tracker = new TrailTracker(job, strengthAt), light = new LastingLight(job);
    return {
      add(slice: Slice, { darkest, brightest, winner, last, lastTwo, lasting }: Planes): void {
        tracker.add(slice, { darkest, brightest, winner });
        if (lasting) light.add(slice, [last, lastTwo, lasting]);
      },
      finish({ pixels, channels, type }: Slice, { picture, darkest, brightest, winner }: Planes): void {
        if (!job.options.comet && !job.options.fade) return picture.set(brightest);
        for (let p = 0, i = 0; p < pixels; p++) {
          const strength = winner[p] === NO_SOURCE ? 0 : strengthAt(winner[p]);
          for (let c = 0; c < channels; c++, i++) {
            picture[i] = toSample(darkest[i] + (brightest[i] - darkest[i]) * strength, type);
          }
        }
      },
    };
  },
  assemble,
});
