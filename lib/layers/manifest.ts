// The manifest of a folder of layers. docs/layers.md describes the format.
import { FormatError, messageOf } from "../core/errors.ts";
import type { LayeredPicture } from "../core/layer.ts";
import { attempt, statIfThere } from "../host/files.ts";
import { joinPath } from "../host/paths.ts";
import { system } from "../host/system.ts";

/** Its name in the folder. */
export const MANIFEST = "manifest.json";
const FORMAT = "marey-layers";
/** Later versions only add entries, so a reader takes any version and passes over what it does not know. */
const VERSION = 1;

/** A layer's entry. */
export interface ManifestLayer {
  readonly name: string;
  readonly file: string;
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
}

/** What the file holds, besides its format and version. */
export interface Manifest {
  readonly width: number;
  readonly height: number;
  readonly flattened?: string;
  /** From the bottom. */
  readonly layers: readonly ManifestLayer[];
}

/** Describes a picture. The names of its files sort in the layers' order, and are legal on every system. */
export function manifestOf({ picture: { width, height }, layers }: LayeredPicture): Required<Manifest> {
  const digits = Math.max(2, String(layers.length - 1).length);
  const entries = layers.map(({ name, x, y, opacity }, at) => {
    const words = [...name.replace(/\.\w{2,4}$/, "").match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "layer"].slice(0, 40);
    return { name, file: `${String(at).padStart(digits, "0")}-${words.join("")}.png`, x, y, opacity };
  });
  return { width, height, flattened: "flattened.png", layers: entries };
}

/** The text of the file. */
export function manifestText(manifest: Manifest): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...manifest }, null, 2)}\n`;
}

/** The PNG files that a manifest names. */
export function filesOf({ flattened, layers }: Manifest): string[] {
  return [...layers.map(({ file }) => file), ...flattened ? [flattened] : []];
}

function isPngHere(file: unknown): boolean {
  return typeof file === "string" && /^[^\\/:]+\.png$/i.test(file);
}

function checkedLayer(entry: Partial<ManifestLayer> | null, at: number): ManifestLayer {
  const { file = "", name = file, x = 0, y = 0, opacity = 1 } = entry ?? {};
  const sound = isPngHere(file) && typeof name === "string" && Number.isInteger(x) && Number.isInteger(y) &&
    typeof opacity === "number" && opacity >= 0 && opacity <= 1;
  if (sound) return { name, file, x, y, opacity };
  throw new FormatError(`layer ${at}: expected a PNG in this folder, whole x and y, and an opacity from 0 to 1`);
}

/** Reads a manifest, which may have been edited by hand. It can name only PNG files in its own folder. */
export function parseManifest(text: string): Manifest {
  let given: Partial<Manifest & { format: string }> | null;
  try {
    given = JSON.parse(text);
  } catch (error) {
    throw new FormatError(`it is no JSON: ${messageOf(error)}`);
  }
  const { format, width = 0, height = 0, flattened, layers } = given ?? {};
  const sized = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (format !== FORMAT || !sized || !Array.isArray(layers) || !(flattened === undefined || isPngHere(flattened))) {
    throw new FormatError(`expected "format": "${FORMAT}", a "width", a "height", "layers", and only PNGs beside it`);
  }
  return { width, height, flattened, layers: layers.map(checkedLayer) };
}

/** The text of a folder's manifest, unless it has none or another program's. */
export function manifestIn(folder: string): string | undefined {
  const path = joinPath(folder, MANIFEST);
  if (!statIfThere(path)?.isFile) return undefined;
  const bytes = attempt("read", path, () => system.readFileSync(path));
  // Notepad and PowerShell may have saved it as UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
  return text.includes(`"${FORMAT}"`) ? text : undefined;
}
