import { UsageError } from "../../../core/errors.ts";
import { type Frame, pageOf, shareFrame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { composite } from "../../../operators/composing/composite.ts";
import { displace } from "../../../operators/composing/displace.ts";
import { place } from "../../../operators/composing/gravity.ts";
import { resize } from "../../../operators/geometry/resize.ts";
import { warp } from "../../../operators/geometry/warp.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { composingOf } from "../parse/compose_names.ts";
import { parseGeometry, resizedSize } from "../parse/geometry.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { readNumbers } from "../parse/values.ts";
import { interpolationOf, outsideOf } from "./geometry_sampling.ts";

function offsetOf({ geometry }: Settings): { x: number; y: number } {
  return { x: Math.round(geometry?.x ?? 0), y: Math.round(geometry?.y ?? 0) };
}

function sized(overlay: Clip, { geometry }: Settings): Clip {
  if (!geometry?.width && !geometry?.height) return overlay;
  return resize(overlay, resizedSize(geometry, overlay.items[0].header!));
}

/** A third image gives the shifts down. */
function displaced(base: Clip, across: Frame, down: Frame | undefined, settings: Settings): Clip {
  const header = base.items[0].header!, text = settings.defines["compose:args"] ?? "100%";
  const { values: [first = 0, second = first], percent, exact } = readNumbers(text, 2);
  const { width, height } = exact ? header : across;
  return displace(base, {
    map: shareFrame(down ? composite(across, { overlay: down, compose: "copy-green" }) : across),
    scale: percent ? [first * (width - 1) / 200, second * (height - 1) / 200] : [first, second],
    ...place(header, across, settings.gravity, offsetOf(settings)),
    absolute: settings.compose === "distort",
    filter: interpolationOf(settings),
    outside: outsideOf(settings),
  });
}

/** The base is the left eye's picture, which is shifted. */
function anaglyph(base: Clip, overlay: Frame, { defines }: Settings): Clip {
  const { x = 0, y = 0 } = parseGeometry(defines["compose:args"] ?? "+0"), header = base.items[0].header!;
  if (header.width !== overlay.width || header.height !== overlay.height) {
    throw new UsageError(
      `expected two views of one size, got ${header.width}x${header.height} and ${overlay.width}x${overlay.height}`,
    );
  }
  const matrix = [1, 0, -Math.round(x), 0, 1, -Math.round(y), 0, 0, 1];
  return composite(warp(base, { matrix, filter: "nearest", outside: "edge" }), { overlay, compose: "stereo" });
}

/** `-composite`. With `tile`, the overlay is repeated. */
export async function layOver(
  { images, settings, run }: Pick<Call, "images" | "settings" | "run">,
  tile = false,
): Promise<void> {
  const all = await images.all(), base = all.pick([0]);
  if (all.length < 2) throw new UsageError("expected two images, the base and the overlay, got one");
  if (all.length > 3) run.warn(`-composite takes a base, an overlay and a mask; ${all.length - 3} more are dropped`);
  const others = new Clip([...sized(all.pick([1]), settings).items, ...all.items.slice(2, 3)]);
  const [overlay, mask] = await Array.fromAsync(readFrames(run, others), shareFrame);
  if (/^(displace|distort)$/.test(settings.compose)) return images.replace(displaced(base, overlay, mask, settings));
  if (settings.compose === "stereo") return images.replace(anaglyph(base, overlay, settings));
  const where = { ...offsetOf(settings), gravity: settings.gravity, tile };
  images.replace(composite(base, { ...composingOf(settings), ...where, overlay, mask, keepOpaque: true }));
}

/** `-geometry` with a size alone. */
export async function resizeAll({ images, argument, command }: Call): Promise<void> {
  images.replace(await command.applyTo(images.frames, ["-resize", argument]));
}

/** `-layers composite`: the images after `null:` go over those before it, pair by pair, or one over all. */
export async function layOverEach({ images, settings, run }: Call): Promise<void> {
  const { items } = await images.all(), divide = items.findIndex(({ header }) => header!.meta.format === "null");
  if (divide < 1 || divide === items.length - 1) throw new UsageError("expected two lists with null: between them");
  const bases = items.slice(0, divide), how = { ...composingOf(settings), keepOpaque: true };
  const overlays = await Array.fromAsync(readFrames(run, new Clip(items.slice(divide + 1))), shareFrame);
  const origin = place(pageOf(bases[0].header!), pageOf(overlays[0]), settings.gravity, offsetOf(settings));
  const repeated = bases.length === 1 && overlays.length > 1;
  images.replace(
    new Clip((repeated ? overlays.map(() => bases[0]) : bases).map((plan, index) => {
      const overlay = overlays[overlays.length === 1 ? 0 : index];
      if (!overlay) return plan;
      const [from, to] = [pageOf(overlay), pageOf(plan.header!)], { delay, loop } = overlay.meta;
      const x = origin.x + from.x - to.x, y = origin.y + from.y - to.y;
      const laid = composite(new Clip([plan]), { ...how, overlay, x, y });
      return (repeated ? relabel(laid, { delay, loop }) : laid).items[0];
    })),
  );
}
