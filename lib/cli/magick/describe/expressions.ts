// `%[fx:…]`, `%[pixel:…]` and `%[hex:…]`.
import type { Frame, Header } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { makeFrame } from "../../../engine/map.ts";
import type { Colour } from "../../../operators/colour/parse.ts";
import { fxNeedsPixels, fxValue } from "../../../operators/tone/fx/evaluate.ts";
import { outsideOf } from "../options/geometry_sampling.ts";
import { functionText, hexText } from "./colour_text.ts";
import type { Subject } from "./facts.ts";
import { numberText } from "./numbers.ts";

/** The images that expressions have named as `u` or `v`, so that a long list decodes them once. */
const named = new WeakMap<Clip, Promise<Frame>[]>();

/** The list as an expression sees it. Only the images whose pixels it may read are computed. */
async function imagesFor(expression: string, { image, list, run }: Subject): Promise<(Frame | Header)[]> {
  const needsPixels = fxNeedsPixels(expression, run.limits.nesting), images: (Frame | Header)[] = [];
  if (list instanceof Clip && /\b[uv]\b/i.test(expression)) {
    const wanted = !needsPixels ? 0 : /\b[uv]\[/i.test(expression) ? list.length : /\bv\b/i.test(expression) ? 2 : 1;
    const frames = named.get(list) ?? named.set(list, []).get(list)!;
    for (const [at, plan] of list.items.entries()) {
      images[at] = at < wanted && at !== image.index
        ? await (frames[at] ??= run.callHere(makeFrame, plan))
        : plan.header!;
    }
  }
  images[image.index] = needsPixels ? await image.pixels() : image.header;
  return images;
}

/** The text of an expression's value: a number for `fx`, else a colour. */
export async function valueOf(kind: string, expression: string, subject: Subject): Promise<string> {
  const { image: { index, header }, list, settings, run } = subject, images = await imagesFor(expression, subject);
  const seed = (settings.seed ?? Math.floor(Math.random() * 2 ** 31)) + index;
  const place = { index, count: list.length, nesting: run.limits.nesting, outside: outsideOf(settings), seed };
  if (kind === "fx") return numberText(fxValue(expression, images, place), settings.precision);
  const sample = (channel: number): number =>
    Math.min(1, Math.max(0, fxValue(expression, images, { ...place, channel })));
  const colour: Colour = [sample(0), sample(1), sample(2), sample(3)];
  return kind === "hex" ? hexText(colour, header) : functionText(colour, header, settings.precision);
}
