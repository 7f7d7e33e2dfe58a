import { UsageError } from "../../../core/errors.ts";
import { hasAlpha, pageOf } from "../../../core/frame.ts";
import { Clip, type Frames } from "../../../engine/frames.ts";
import { appendWithin } from "../../../operators/lists/append.ts";
import { headersOf } from "../../../operators/lists/canvas.ts";
import { coalesce } from "../../../operators/lists/coalesce.ts";
import { boundsOfLayers, type FlattenOptions, flattenWithin } from "../../../operators/lists/flatten.ts";
import { morph } from "../../../operators/lists/morph.ts";
import { deconstruct, dropRepeats, optimise } from "../../../operators/lists/optimise.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { composingOf } from "../parse/compose_names.ts";
import { withOneSpace } from "../tools/one_space.ts";
import { LAYER_METHODS } from "./choices.ts";
import type { Action, Call } from "./option.ts";
import { readChoice, readInteger } from "../parse/values.ts";
import { backgroundOf } from "./geometry_sampling.ts";

/** `-append` and `-smush`. */
export async function join(
  { name, plus, argument, images, settings, run }: Call,
): Promise<void> {
  const clip = await withOneSpace(run, await images.all()), gap = name === "smush" ? readInteger(argument) : 0;
  if (name === "smush" && headersOf(clip).some(hasAlpha)) {
    throw new UsageError("marey does not push transparent images into each other; use -alpha remove or -append");
  }
  const { gravity } = settings, background = backgroundOf(settings, clip.items[0]?.header);
  images.replace([await appendWithin(run, clip, { direction: plus ? "across" : "down", gravity, background, gap })]);
}

/** `-morph`. */
export function between({ argument, images }: Call): void {
  images.replace(morph(images.frames, readInteger(argument, 0)));
}

function merging(canvas: FlattenOptions["canvas"]): Action {
  return async ({ images, settings, run }) => {
    const clip = await withOneSpace(run, await images.all()),
      background = backgroundOf(settings, clip.items[0]?.header);
    images.replace([await flattenWithin(run, clip, { ...composingOf(settings), canvas, background })]);
  };
}

function streaming(change: (frames: Frames, fuzz: number) => Frames): Action {
  return ({ images, settings }) => images.replace(change(images.frames, settings.fuzz));
}

/** Whole, opaque frames are what is seen already, and stay plans that any thread can make. */
function coalesced(frames: Frames): Frames {
  const headers = frames instanceof Clip ? frames.items.map(({ header }) => header) : [undefined];
  const isWhole = headers.every((header) => {
    if (!header || hasAlpha(header)) return false;
    const { x, y } = pageOf(header), { width, height } = pageOf(headers[0]!);
    return x === 0 && y === 0 && header.width === width && header.height === height;
  });
  return isWhole ? relabel(frames, { page: undefined, dispose: "none" }) : coalesce(frames);
}

async function dropUnshown({ images, run }: Call): Promise<void> {
  const shown = (await images.all()).items.filter(({ header }) => header!.meta.delay);
  if (shown.length > 0) images.replace(new Clip(shown));
  else run.warn("-layers remove-zero: no frame has a delay, so all are kept");
}

async function trimBounds({ images }: Call): Promise<void> {
  const bounds = boundsOfLayers(headersOf(await images.all()));
  await images.each(({ clip, header }) => {
    const { x, y } = pageOf(header);
    return relabel(clip, { page: { ...bounds, x: x - bounds.x, y: y - bounds.y } });
  });
}

const LAYER_ACTIONS: Readonly<Record<typeof LAYER_METHODS[number], Action>> = {
  "coalesce": streaming(coalesced),
  "compare-any": streaming((frames, fuzz) => deconstruct(dropRepeats(frames, { fuzz }), { fuzz })),
  "composite": async (call) => await (await import("./composing_actions.ts")).layOverEach(call),
  "flatten": merging("first"),
  "merge": merging("layers"),
  "mosaic": merging("grown"),
  "optimize": streaming((frames, fuzz) => optimise(frames, { fuzz })),
  "optimize-frame": streaming((frames, fuzz) => optimise(frames, { fuzz, holes: false })),
  "optimize-plus": streaming((frames, fuzz) => optimise(frames, { fuzz, holes: false })),
  "optimize-transparency": streaming((frames, fuzz) => optimise(frames, { fuzz, crop: false })),
  "remove-dups": streaming((frames, fuzz) => dropRepeats(frames, { fuzz })),
  "remove-zero": dropUnshown,
  "trim-bounds": trimBounds,
};

/** `-layers`, and the options that are named after its methods. */
export async function layers(call: Call): Promise<void> {
  const word = call.name === "layers"
    ? call.argument.replace(/^optimize-?trans$/i, "optimize-transparency")
    : call.name;
  await LAYER_ACTIONS[readChoice(word === "deconstruct" ? "compare-any" : word, LAYER_METHODS)](call);
}
