// Conversions by LittleCMS, for profiles that are tables, and for inks.
import { bytesOf, SAMPLE_BYTES, type Samples, type SampleType } from "../core/frame.ts";
import { modelOfProfile } from "../core/colour_space.ts";
import { importPackage } from "../host/runtime.ts";

/** The package has no types. */
interface LittleCms {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  _cmsOpenProfileFromMem(address: number, bytes: number): number;
  _cmsCloseProfile(profile: number): void;
  _cmsCreateTransform(from: number, given: number, to: number, made: number, intent: number, flags: number): number;
  _cmsDeleteTransform(transform: number): void;
  _cmsDoTransform(transform: number, from: number, to: number, pixels: number): void;
}

/** Fills `into` with the pixels of `samples`. Neither has alpha. */
export type Transform = (samples: Samples, into: Samples) => void;

/** LittleCMS's code for each colour model, and its channels. */
const MODELS: Readonly<Record<string, readonly [number, number]>> = { "GRAY": [3, 1], "RGB ": [4, 3], "CMYK": [6, 4] };
/** ImageMagick's choices. */
const PERCEPTUAL = 0, HIGH_RESOLUTION = 0x400;
/** A table between two curves is coarse in the shadows: up to 10 levels of 255 off at the edge of the gamut. */
const UNOPTIMISED = 0x100;
const BATCH_PIXELS = 1 << 16, KEPT_TRANSFORMS = 8;

let cms: LittleCms | undefined;
const kept: { key: string; from: Uint8Array; to: Uint8Array; handle: number }[] = [];

/** Must be awaited once on a thread before {@linkcode transformOf}. */
export async function loadLittleCms(): Promise<void> {
  if (cms) return;
  const module = await importPackage<{ instantiate(): Promise<LittleCms> }>("npm:lcms-wasm@1.0.5");
  const loaded = await module.instantiate();
  cms ??= loaded;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && a.every((byte, i) => byte === b[i]));
}

function opened(cms: LittleCms, icc: Uint8Array): number {
  const address = cms._malloc(icc.length);
  cms.HEAPU8.set(icc, address);
  const profile = cms._cmsOpenProfileFromMem(address, icc.length);
  cms._free(address);
  return profile;
}

function handleOf(cms: LittleCms, from: Uint8Array, to: Uint8Array, [given, made]: number[], flags: number): number {
  const key = `${given} ${made}`;
  const known = kept.find((entry) => entry.key === key && sameBytes(entry.from, from) && sameBytes(entry.to, to));
  if (known) return known.handle;
  const [source, target] = [from, to].map((icc) => opened(cms, icc));
  const handle = source && target && cms._cmsCreateTransform(source, given, target, made, PERCEPTUAL, flags);
  for (const profile of [source, target]) if (profile) cms._cmsCloseProfile(profile);
  if (handle && kept.push({ key, from, to, handle }) > KEPT_TRANSFORMS) cms._cmsDeleteTransform(kept.shift()!.handle);
  return handle;
}

/** The conversion between two profiles; `undefined` if one of them is unsound. Inks are whole numbers, with 0 for none. */
export function transformOf(from: Uint8Array, to: Uint8Array, type: SampleType): Transform | undefined {
  const library = cms!, models = [from, to].map((icc) => MODELS[modelOfProfile(icc) ?? ""]), size = SAMPLE_BYTES[type];
  if (!models.every(Boolean)) return undefined;
  const formats = models.map(([code, channels]) => (type === "f32" ? 1 << 22 : 0) | code << 16 | channels << 3 | size);
  const [givenBytes, madeBytes] = models.map(([, channels]) => channels * size);
  const flags = models.includes(MODELS.CMYK) ? HIGH_RESOLUTION : UNOPTIMISED;
  if (!handleOf(library, from, to, formats, flags)) return undefined;
  return (samples, into) => {
    const handle = handleOf(library, from, to, formats, flags), source = bytesOf(samples), target = bytesOf(into);
    const given = library._malloc(BATCH_PIXELS * (givenBytes + madeBytes)), made = given + BATCH_PIXELS * givenBytes;
    for (let done = 0, pixels = source.length / givenBytes; done < pixels; done += BATCH_PIXELS) {
      const count = Math.min(BATCH_PIXELS, pixels - done);
      library.HEAPU8.set(source.subarray(done * givenBytes, (done + count) * givenBytes), given);
      library._cmsDoTransform(handle, given, made, count);
      target.set(library.HEAPU8.subarray(made, made + count * madeBytes), done * madeBytes);
    }
    library._free(given);
  };
}
