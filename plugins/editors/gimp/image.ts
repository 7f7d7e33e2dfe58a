// Hands an image's layers to marey, and takes the result back.
import { type Details, GROUP_PREFIX, TOO_FEW_LAYERS } from "../../../lib/cli/editors/request.ts";
import { InputError } from "../../../lib/core/errors.ts";
import { joinPath } from "../../../lib/host/paths.ts";
import { system } from "../../../lib/host/system.ts";
import { MANIFEST, type ManifestLayer, manifestText } from "../../../lib/layers/manifest.ts";
import type { Gimp } from "./connection.ts";

/** The id of no image, layer or mask. */
export const NONE = -1;
export const NON_INTERACTIVE = 1;
const APPLY_MASK = 0, DISCARD_MASK = 1, INDEXED = 2;
/** No interlacing, quick compression, no extra chunks but the resolution, and the colours of transparent pixels. */
const PNG_OPTIONS = [0, 1, 0, 0, 0, 1, 0, 0, 1];

type List = [count: number, ids: readonly number[]];

function nameOf(gimp: Gimp, item: number): string {
  return gimp.call<[string]>("gimp-item-get-name", item)[0];
}

function sizeOf(gimp: Gimp, image: number): { width: number; height: number } {
  return { width: gimp.number("gimp-image-width", image), height: gimp.number("gimp-image-height", image) };
}

function layersFromBottom(gimp: Gimp, image: number): number[] {
  return gimp.call<List>("gimp-image-get-layers", image)[1].toReversed();
}

/** The visible layers, without earlier results. */
function framesIn(gimp: Gimp, layers: readonly number[], outer = 1): { layer: number; opacity: number }[] {
  return layers.filter((layer) => gimp.number("gimp-item-get-visible", layer)).flatMap((layer) => {
    const opacity = outer * gimp.number("gimp-layer-get-opacity", layer) / 100;
    if (!gimp.number("gimp-item-is-group", layer)) return { layer, opacity };
    if (nameOf(gimp, layer).startsWith(GROUP_PREFIX)) return [];
    return framesIn(gimp, gimp.call<List>("gimp-item-get-children", layer)[1].toReversed(), opacity);
  });
}

function exportSelection(gimp: Gimp, image: number, layers: readonly number[], folder: string): Details {
  if (gimp.number("gimp-selection-is-empty", image)) return {};
  const active = layers.indexOf(gimp.number("gimp-image-get-active-layer", image));
  const selection = joinPath(folder, "selection.png"), channel = gimp.number("gimp-selection-save", image);
  gimp.call("file-png-save2", NON_INTERACTIVE, image, channel, selection, selection, ...PNG_OPTIONS);
  return { selection, activeFrame: active < 0 ? undefined : active };
}

/** Saves a copy of the image's visible layers as a folder of layers, and its selection if it has one. */
export function exportLayers(gimp: Gimp, original: number, folder: string, onShare: (share: number) => void): Details {
  const image = gimp.number("gimp-image-duplicate", original);
  try {
    gimp.call("gimp-image-undo-disable", image);
    const frames = framesIn(gimp, layersFromBottom(gimp, image));
    if (frames.length < 2) throw new InputError(TOO_FEW_LAYERS);
    const layers = frames.map(({ layer, opacity }, at): ManifestLayer => {
      onShare(at / frames.length);
      if (gimp.number("gimp-layer-get-mask", layer) !== NONE) {
        const applies = gimp.number("gimp-layer-get-apply-mask", layer);
        gimp.call("gimp-layer-remove-mask", layer, applies ? APPLY_MASK : DISCARD_MASK);
      }
      const file = `${at}.png`, path = joinPath(folder, file);
      gimp.call("file-png-save2", NON_INTERACTIVE, image, layer, path, path, ...PNG_OPTIONS);
      const [x, y] = gimp.call<[number, number]>("gimp-drawable-offsets", layer);
      return { name: nameOf(gimp, layer), file, x, y, opacity };
    });
    system.writeTextFileSync(joinPath(folder, MANIFEST), manifestText({ ...sizeOf(gimp, image), layers }));
    return exportSelection(gimp, image, frames.map(({ layer }) => layer), folder);
  } finally {
    gimp.call("gimp-image-delete", image);
  }
}

/** Copies all layers of one image into a new group on top of another, as one step to undo. */
function copyAsGroup(gimp: Gimp, from: number, image: number, name: string): number {
  const layers = layersFromBottom(gimp, from), names = layers.map((layer) => nameOf(gimp, layer));
  gimp.call("gimp-image-undo-group-start", image);
  const group = gimp.number("gimp-layer-group-new", image);
  try {
    gimp.call("gimp-item-set-name", group, name);
    gimp.call("gimp-image-insert-layer", image, group, NONE, 0);
    for (const [at, layer] of layers.entries()) {
      const copy = gimp.number("gimp-layer-new-from-drawable", layer, image);
      // GIMP numbers a name that the image has already, so a pose must differ from its frame.
      const taken = gimp.number("gimp-image-get-layer-by-name", image, names[at]) !== NONE;
      gimp.call("gimp-item-set-name", copy, taken ? `${names[at]} (${name})` : names[at]);
      gimp.call("gimp-image-insert-layer", image, copy, group, 0);
    }
    return group;
  } finally {
    gimp.call("gimp-image-undo-group-end", image);
  }
}

/** Where a result has gone. */
export interface Placed {
  readonly image: number;
  readonly group: number;
}

/** Adds a PSD as a group. Where the image has another size, has a palette, or is absent, a new one gets it. */
export function addResult(gimp: Gimp, image: number, path: string, name: string): Placed {
  const result = gimp.number("gimp-file-load", NON_INTERACTIVE, path, path);
  try {
    const size = sizeOf(gimp, result), own = image === NONE ? undefined : sizeOf(gimp, image);
    if (
      own?.width === size.width && own.height === size.height && gimp.number("gimp-image-base-type", image) !== INDEXED
    ) {
      return { image, group: copyAsGroup(gimp, result, image, name) };
    }
    // A duplicate keeps the profile and the precision, but not the name of the scratch file.
    const fresh = gimp.number("gimp-image-duplicate", result);
    gimp.call("gimp-image-undo-disable", fresh);
    for (const layer of layersFromBottom(gimp, fresh)) gimp.call("gimp-image-remove-layer", fresh, layer);
    const group = copyAsGroup(gimp, result, fresh, name);
    gimp.call("gimp-image-undo-enable", fresh);
    return { image: fresh, group };
  } finally {
    gimp.call("gimp-image-delete", result);
  }
}
