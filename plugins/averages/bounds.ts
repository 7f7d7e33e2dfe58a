// The modes that keep each channel's greatest or least value.
import {
  defineFoldMode,
  hasAlpha,
  type Mode,
  type Parameter,
  parameter,
  type Planes,
  type Samples,
  type Slice,
  TimeAverages,
} from "../../lib/plugin_api.ts";

export const TRANSPARENCY: Parameter<"skip" | "channel"> = parameter.choice({
  choices: ["skip", "channel"],
  default: "skip",
  help: "Let transparent pixels take no part, or stack alpha like any other channel",
});

type Pick = (a: number, b: number) => number;

/** The slow way, for slices with transparent pixels or NaN. A pixel of the picture is transparent until it is seen. */
function boundOneByOne(slice: Slice, picture: Samples, pick: Pick, skips: boolean): void {
  const { data, stride, count, channels, first } = slice, colours = skips ? channels - 1 : channels;
  for (let f = 0; f < count; f++) {
    for (let i = 0, at = f * stride; i < picture.length; i += channels, at += channels) {
      if (skips && !(data[at + colours] > 0)) continue;
      const unseen = skips ? picture[i + colours] === 0 : first + f === 0;
      for (let c = 0; c < colours; c++) {
        const value = data[at + c], known = picture[i + c];
        picture[i + c] = unseen || Number.isNaN(known) ? value : Number.isNaN(value) ? known : pick(known, value);
      }
      if (skips) picture[i + colours] = Math.max(picture[i + colours], data[at + colours]);
    }
  }
}

function boundMode(name: string, bound: "least" | "greatest", pick: Pick): Mode {
  return defineFoldMode({
    name,
    summary: `The ${bound} value of each channel on its own`,
    ignoresOrientation: true,
    parameters: { transparency: TRANSPARENCY },
    start(job) {
      const skips = hasAlpha(job.shape) && job.options.transparency === "skip";
      const averages = new TimeAverages(job, { byAlpha: skips });
      const add = (slice: Slice, { picture }: Planes): void => {
        const reduced = averages.isEven(slice) ? { ...slice, count: 1, data: averages.range(slice)[bound] } : slice;
        boundOneByOne(reduced, picture, pick, skips);
      };
      return { add };
    },
  });
}

/** Each channel's maximum. */
export const max: Mode = boundMode("max", "greatest", Math.max);

/** Each channel's minimum. */
export const min: Mode = boundMode("min", "least", Math.min);
