import { UsageError } from "../../core/errors.ts";
import {
  type Channels,
  colourChannels,
  depthOf,
  type Frame,
  hasAlpha,
  type Header,
  headerOf,
} from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import { didYouMean } from "../../core/suggest.ts";
import { composeKernels } from "../../kernels/compose/mod.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { clipRectangle, copyInto } from "../geometry/canvas.ts";
import * as option from "../option.ts";
import { GRAVITIES, type Gravity, place } from "./gravity.ts";
import { type ComposeMethod, intensity, type Method, METHODS } from "./methods.ts";
import { fadeByMask, Runs } from "./runs.ts";

/** How pixels are laid over others. */
export interface Composing {
  /** `over` by default. */
  readonly compose?: ComposeMethod;
  /**
   * The method's numbers, with 1 for 100%. `dissolve` and `blend`: the shares of overlay and base. `modulate`:
   * brightness and saturation. `mathematics`: a, b, c and d of a·overlay·base + b·overlay + c·base + d.
   * `change-mask`: how far apart colours may be and still match.
   */
  readonly args?: readonly number[];
  /** Letters out of `rgba`. A blend mode then works on these channels alone, each as plain numbers. */
  readonly channels?: string;
  /** Leaves the base as it is beyond the overlay, also with methods such as `src` and `dst-in`. */
  readonly clip?: boolean;
}

/** What to lay over a frame, where and how. */
export interface CompositeOptions extends Composing {
  /** The picture on top. For many frames, put it into shared memory with `shareFrame`. */
  readonly overlay: Frame;
  /** Its offset, inwards from the gravity's edge. */
  readonly x?: number;
  /** The same, up or down. */
  readonly y?: number;
  /** `northwest` by default. */
  readonly gravity?: Gravity;
  /** Repeats the overlay from the top left corner over the whole frame. */
  readonly tile?: boolean;
  /** A picture as large as the frame. The frame changes where this is white. */
  readonly mask?: Frame;
  /** Gives a frame without alpha none, even if the method makes holes; `copy-alpha` and `change-mask` aside. */
  readonly keepOpaque?: boolean;
}

function methodOf({ compose = "over" }: Composing): Method {
  if (Object.hasOwn(METHODS, compose)) return METHODS[compose];
  const hint = didYouMean(compose, Object.keys(METHODS));
  throw new UsageError(`expected a method of composing such as over or multiply, got "${compose}"${hint}`);
}

/** How much of the overlay and of the base go into the sum. */
function opacities({ compose, args = [] }: Composing): [overlay: number, base: number] {
  const [share = 1, rest] = args;
  if (compose === "blend") return [share, rest ?? 1 - share];
  const bounded = (value: number): number => Math.min(1, Math.max(0, value));
  return compose === "dissolve" ? [bounded(share), bounded(rest ?? 2 - share)] : [1, 1];
}

function blendInto(out: Float32Array, over: Float32Array, under: Float32Array, count: number, how: Composing): void {
  const { shared } = methodOf(how), { args = [] } = how;
  if (typeof shared === "number") composeKernels.blendColours(shared, over, under, count, out);
  else if (typeof shared === "function") {
    for (let i = 0; i < 4 * count; i++) out[i] = shared(over[i], under[i], args);
  }
}

/** Lays one run over another. `spare` is scratch. */
function mixRuns(over: Float32Array, under: Float32Array, spare: Float32Array, count: number, how: Composing): void {
  const { shared, rule, parts = [1, 1, 1] } = methodOf(how), { args = [], channels, compose } = how;
  if (rule) {
    for (let at = 0; at < 4 * count; at += 4) rule(over, under, at, args);
  } else if (channels !== undefined && typeof shared !== "string" && compose !== "blend") {
    blendInto(spare, over, under, count, how);
    for (const channel of [..."rgba"].flatMap((letter, index) => channels.includes(letter) ? [index] : [])) {
      for (let i = channel; i < 4 * count; i += 4) under[i] = spare[i] * parts[0];
    }
  } else {
    blendInto(spare, over, under, count, how);
    const colour = shared === "overlay" ? over : shared === "base" ? under : spare;
    composeKernels.mixPixels(over, under, colour, count, ...parts);
  }
}

/** Scales the alpha, and perhaps the colour, of all pixels outside an area. */
function fadeBeyond(base: Frame, area: Rectangle | null, opacity: number, cleared: boolean): void {
  const { width, height, channels, data } = base, half = base.type === "f32" ? 0 : 0.5;
  const fade = (from: number, to: number): void => {
    if (cleared) data.fill(0, from * channels, to * channels);
    else if (hasAlpha(base)) {
      for (let i = (from + 1) * channels - 1; i < to * channels; i += channels) data[i] = data[i] * opacity + half;
    }
  };
  for (let y = 0; y < height; y++) {
    const inside = area !== null && y >= area.y && y < area.y + area.height;
    fade(y * width, y * width + (inside ? area.x : width));
    if (inside) fade(y * width + area.x + area.width, (y + 1) * width);
  }
}

/** Lays an overlay with its top left at `x`, `y` onto a frame, which it changes and whose pixel format stays. */
export function composeInto(base: Frame, overlay: Frame, x: number, y: number, how: Composing = {}): void {
  const { compose = "over", clip } = how, { beyond } = methodOf(how), [opacity, baseOpacity] = opacities(how);
  const area = clipRectangle({ x, y, width: overlay.width, height: overlay.height }, base);
  if (!clip && (beyond || baseOpacity < 1)) {
    fadeBeyond(base, area, beyond ? 0 : Math.max(0, baseOpacity), beyond === "cleared");
  }
  if (!area) return;
  if (compose === "copy" || compose === "src" || (compose === "over" && !hasAlpha(overlay))) {
    return copyInto(base, convertFrame(overlay, base), x, y);
  }
  using runs = new Runs(area.width);
  const [over, under, spare] = [runs.create(), runs.create(), runs.create()];
  for (let row = area.y; row < area.y + area.height; row++) {
    runs.read(overlay, area.x - x, row - y, area.width, over, opacity);
    runs.read(base, area.x, row, area.width, under, baseOpacity);
    if (compose === "copy-alpha" && !hasAlpha(overlay)) {
      for (let at = 0; at < over.length; at += 4) over[at + 3] = intensity(over, at);
    }
    mixRuns(over, under, spare, area.width, how);
    runs.write(base, area.x, row, area.width, under);
  }
}

/** Whether a method can make an opaque base transparent. */
export function makesHoles(how: Composing, overlayHasAlpha: boolean): boolean {
  const { beyond, parts } = methodOf(how), [share, rest] = opacities(how);
  if (how.compose === "copy") return overlayHasAlpha;
  return beyond !== undefined || parts?.[0] === 0 || (rest < 1 && (how.compose !== "blend" || share + rest < 1));
}

/** The header of a frame that can hold what composing makes of it and an overlay. */
function composedHeader(base: Header, overlay: Header, how: CompositeOptions): Header {
  const { compose = "over", keepOpaque, channels = "" } = how;
  const makesAlpha = compose === "copy-alpha" || compose === "change-mask";
  const tints = /^(copy-(red|green|blue)|stereo)$/.test(compose) || channels.replace("a", "").length % 3 !== 0;
  const colours = tints ? 3 : Math.max(colourChannels(base), makesAlpha ? 1 : colourChannels(overlay));
  const alpha = hasAlpha(base) || makesAlpha || (makesHoles(how, hasAlpha(overlay)) && !keepOpaque),
    { type } = richestFormat([base, overlay]);
  // The base keeps its depth for writing, as in ImageMagick, and is computed in the richer type until then.
  const meta = type === base.type || !keepOpaque ? base.meta : { ...base.meta, depth: depthOf(base) };
  return { ...headerOf(base), type, meta, channels: colours + Number(alpha) as Channels };
}

/** A copy of a frame in the format of a header, which may be changed. */
export function editableCopy(frame: Frame, header: Header): Frame {
  const converted = convertFrame(frame, header);
  return { ...header, data: converted === frame ? frame.data.slice() : converted.data };
}

/**
 * Lays a picture over a frame.
 *
 * ```ts
 * import { composite, open, resize } from "../../../mod.ts";
 *
 * const clip = await open("demo:"), overlay = resize(await clip.at(-1), { width: 160 });
 * composite(await clip.at(0), { overlay, gravity: "southeast", x: 10, y: 10, compose: "dissolve", args: [0.8] });
 * ```
 */
export const composite: OperatorFunction<CompositeOptions> = defineOperator<CompositeOptions>({
  name: "composite",
  home: "marey:composing",
  summary: "lay a picture over a frame",
  parameters: option.declare<CompositeOptions>({
    overlay: option.frame("The picture on top", { required: true }),
    x: option.anyNumber("Its offset across, inwards from the gravity's edge", { default: 0 }),
    y: option.anyNumber("Its offset up or down", { default: 0 }),
    gravity: option.tolerant(option.choice("Where the offset is measured from", GRAVITIES, { default: "northwest" })),
    compose: option.tolerant(
      option.choice("How the overlay meets the frame", Object.keys(METHODS), { default: "over" }),
    ),
    args: option.list(
      "The numbers of `dissolve`, `blend`, `modulate`, `mathematics` or `change-mask`, with 1 for 100%",
    ),
    channels: option.text("Letters out of `rgba`; a blend mode then works on these alone"),
    clip: option.flag("Leave the frame as it is beyond the overlay, whatever the method"),
    tile: option.flag("Repeat the overlay over the whole frame"),
    mask: option.frame("The frame changes only where this is white"),
    keepOpaque: option.flag("Give a frame without alpha none, even if the method makes holes"),
  }),
  header: (header, options) => composedHeader(header, options.overlay, options),
  apply(frame, options): Frame {
    const { overlay, gravity, x = 0, y = 0, tile, mask } = options;
    const result = editableCopy(frame, composedHeader(frame, overlay, options));
    if (tile) {
      for (let top = 0; top < frame.height; top += overlay.height) {
        for (let left = 0; left < frame.width; left += overlay.width) {
          composeInto(result, overlay, left, top, { ...options, clip: true });
        }
      }
    } else {
      const corner = place(frame, overlay, gravity, { x: Math.round(x), y: Math.round(y) });
      composeInto(result, overlay, corner.x, corner.y, options);
    }
    if (mask) fadeByMask(result, convertFrame(frame, result), mask);
    return result;
  },
});
