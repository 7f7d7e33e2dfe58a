import { lazyCodec } from "../codecs/lazy.ts";
import { hasSignature } from "../core/bytes.ts";
import { type Codec, type CodecFunctions, defineCodec } from "../core/codec.ts";
import { UsageError } from "../core/errors.ts";
import type { Metadata } from "../core/metadata.ts";

type Load = () => Promise<CodecFunctions>;

function layered(spec: Parameters<typeof lazyCodec>[0], read: Load, write: Load): Codec {
  const sequences = async (): Promise<CodecFunctions> => (await import("./frames.ts")).frameEncoders(await write());
  const has = { probe: read, open: read, encodeLayers: write, encode: sequences, encodeSequence: sequences };
  return lazyCodec({ home: "marey:layers", ...spec }, has);
}

function photoshop(name: "psd" | "psb", version: number, summary: string): Codec {
  const matches = (head: Uint8Array): boolean => hasSignature(head, "8BPS") && head[5] === version;
  const write = async (): Promise<CodecFunctions> => (await import("./psd_write.ts")).psdEncoder(name);
  return layered({ name, summary, suffixes: [name], matches }, () => import("./psd_read.ts"), write);
}

function needsFolder(): never {
  throw new UsageError("a folder of layers needs a name of its own, such as poses/; use .ora or .psd for one file");
}

/** PNG files with a manifest. Codecs touch no file system, so the library does the work; this only names it. */
export const layerFolder: Codec = defineCodec({
  name: "layers",
  home: "marey:layers",
  summary: "A folder of transparent PNGs with a manifest",
  suffixes: ["layers"],
  probe: needsFolder,
  open: needsFolder,
  encodeLayers: needsFolder,
  encodeSequence: needsFolder,
});

/** The formats that hold layers. */
export const LAYERED_CODECS: readonly Codec[] = [
  photoshop("psd", 1, "Photoshop document, with layers and masks"),
  photoshop("psb", 2, "Photoshop document of over 30,000 pixels a side or 2 GB"),
  layered(
    {
      name: "ora",
      summary: "OpenRaster, with layers",
      suffixes: ["ora"],
      matches: (head) => hasSignature(head, "PK\x03\x04") && hasSignature(head, "mimetypeimage/openraster", 30),
    },
    () => import("./ora_read.ts"),
    () => import("./ora_write.ts"),
  ),
  layerFolder,
];

/** The name of the layer that a frame was, if it was one. */
export function layerName({ format, properties }: Metadata): string | undefined {
  return LAYERED_CODECS.some(({ name }) => name === format) ? properties?.label : undefined;
}
