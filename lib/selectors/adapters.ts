// Turn a function of one pixel into a selector that works on slices.
import { type Definition, pluginFault } from "../core/definition.ts";
import type { BackgroundChoice, Canvas, OutlierChoice, Paint } from "./choices.ts";
import type { Outliers } from "./outliers.ts";
import { Pixel } from "./pixel.ts";

type PerPixel<Options, Prepared, Choice> = (pixel: Pixel, options: Options, prepared: Prepared) => Choice;
type PerSlice<Options, Prepared> = (outliers: Outliers, canvas: Canvas, options: Options, prepared: Prepared) => void;

function wrongChoice(selector: Definition, pixel: Pixel, choice: unknown, expected: string): Error {
  const shown = typeof choice === "object" && !(choice instanceof Promise) ? JSON.stringify(choice) : String(choice);
  return pluginFault(selector, `returned ${shown.slice(0, 80)} at ${pixel.x},${pixel.y}; expected ${expected}`);
}

function isIndex(choice: number, count: number): boolean {
  return choice >>> 0 === choice && choice < count;
}

function isColour(colour: ArrayLike<number> | undefined, channels: number): colour is ArrayLike<number> {
  if (colour?.length !== channels) return false;
  for (let c = 0; c < channels; c++) if (typeof colour[c] !== "number") return false;
  return true;
}

/** Blends one choice into pixel `p`. False if it is no valid choice. */
function lay(choice: number | Paint, pixel: Pixel, p: number, { colours, cover, source }: Canvas): boolean {
  const { channels } = pixel, at = p * channels;
  let blend: number;
  if (typeof choice === "number") {
    if (!isIndex(choice, pixel.outlierCount)) return false;
    const frame = pixel.frame(choice);
    blend = pixel.blend(choice);
    for (let c = 0; c < channels; c++) colours[at + c] += (pixel.value(frame, c) - colours[at + c]) * blend;
    if (blend >= 0.5) source[p] = frame;
  } else {
    if (!isColour(choice?.colour, channels) || !(choice.blend >= 0 && choice.blend <= 1)) return false;
    blend = choice.blend;
    for (let c = 0; c < channels; c++) colours[at + c] += (choice.colour[c] - colours[at + c]) * blend;
    if (blend >= 0.5) source[p] = -1;
  }
  cover[p] += (1 - cover[p]) * blend;
  return true;
}

/** The slice function of an outlier selector. */
export function outlierPerPixel<Options, Prepared>(
  owner: () => Definition,
  choose: PerPixel<Options, Prepared, OutlierChoice>,
): PerSlice<Options, Prepared> {
  return (outliers, canvas, options, prepared) => {
    const pixel = new Pixel(outliers), { pixels } = outliers.slice;
    for (let p = 0; p < pixels; p++) {
      pixel.moveTo(p);
      if (pixel.outlierCount === 0) continue;
      const choice = choose(pixel, options, prepared);
      let sound = true;
      if (Array.isArray(choice)) {
        for (let i = 0; sound && i < choice.length; i++) sound = lay(choice[i], pixel, p, canvas);
      } else sound = choice === null || lay(choice as number | Paint, pixel, p, canvas);
      if (sound) continue;
      const paint = `{ colour, blend } with ${pixel.channels} channels and a blend from 0 to 1`;
      throw wrongChoice(
        owner(),
        pixel,
        choice,
        `an outlier below ${pixel.outlierCount}, ${paint}, a list of those, or null`,
      );
    }
  };
}

/** The slice function of a background selector. */
export function backgroundPerPixel<Options, Prepared>(
  owner: () => Definition,
  choose: PerPixel<Options, Prepared, BackgroundChoice>,
): PerSlice<Options, Prepared> {
  return (outliers, { colours, source }, options, prepared) => {
    const pixel = new Pixel(outliers), { pixels, channels, count } = outliers.slice;
    for (let p = 0; p < pixels; p++) {
      pixel.moveTo(p);
      const choice = choose(pixel, options, prepared);
      if (typeof choice === "number" && isIndex(choice, count)) {
        for (let c = 0; c < channels; c++) colours[p * channels + c] = pixel.value(choice, c);
        source[p] = choice;
      } else if (typeof choice !== "number" && isColour(choice, channels)) {
        for (let c = 0; c < channels; c++) colours[p * channels + c] = pixel.round(choice[c]);
      } else throw wrongChoice(owner(), pixel, choice, `a frame below ${count}, or a colour of ${channels} channels`);
    }
  };
}
