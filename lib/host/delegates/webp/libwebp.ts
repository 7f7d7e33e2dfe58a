// libwebp as WebAssembly. It knows single pictures; animation and metadata are handled beside it.
import { FormatError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import { builtIn, importPackage, RUNTIME } from "../../runtime.ts";
import { system } from "../../system.ts";

/** The package's own types need those of a browser. */
interface Decoder {
  decode(file: Uint8Array): { width: number; height: number; data: Uint8ClampedArray } | null;
}

interface Encoder {
  encode(rgba: ArrayBufferView, width: number, height: number, options: object): Uint8Array | null;
}

type Factory<Module> = { default(options: object): Promise<Module> };

/** A module fetches its WebAssembly from beside itself, which Node cannot do for a file. */
function started<Module>(factory: Factory<Module>, name: string): Promise<Module> {
  if (RUNTIME !== "Node") return factory.default({});
  const path = builtIn("node:module").createRequire(import.meta.url).resolve(`@jsquash/webp/codec/${name}.wasm`);
  return factory.default({ wasmBinary: system.readFileSync(path) });
}

let decoder: Promise<Decoder> | undefined, encoder: Promise<Encoder> | undefined;

/** Gives a function from a still WebP file to RGBA. */
export async function loadDecoder(): Promise<(file: Uint8Array) => Frame> {
  const module = await (decoder ??= importPackage<Factory<Decoder>>("npm:@jsquash/webp@1.5.0/codec/dec/webp_dec.js")
    .then((factory) => started(factory, "dec/webp_dec")));
  return (file) => {
    const image = module.decode(file);
    if (!image) throw new FormatError("the WebP file is cut off or damaged");
    const { width, height, data } = image;
    return {
      width,
      height,
      channels: 4,
      type: "u8",
      meta: {},
      data: new Uint8Array(data.buffer, data.byteOffset, data.length),
    };
  };
}

/** A WebP file of a frame's pixels; without a quality, a lossless one. */
export async function compress(frame: Frame, quality?: number): Promise<Uint8Array> {
  const module =
    await (encoder ??= importPackage<Factory<Encoder>>("npm:@jsquash/webp@1.5.0/codec/enc/webp_enc_simd.js")
      .then((factory) => started(factory, "enc/webp_enc_simd")));
  const { defaultOptions } = await importPackage<{ defaultOptions: object }>("npm:@jsquash/webp@1.5.0/meta.js");
  const options = { ...defaultOptions, ...quality === undefined ? { lossless: 1, exact: 1 } : { quality } };
  const file = module.encode(convertFrame(frame, { channels: 4, type: "u8" }).data, frame.width, frame.height, options);
  if (!file) throw new FormatError(`libwebp cannot encode a picture of ${frame.width}x${frame.height}`);
  return file;
}
