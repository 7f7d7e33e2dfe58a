// What the headers of any built-in format tell of a loss.
import { memorySource } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import type { Header } from "../../core/frame.ts";
import { depthOf } from "../../core/frame.ts";
import { type Edit, loss } from "./keeper.ts";

/** The header of each picture in a file of the edit's format. */
export async function headersOf({ codec, context }: Edit, file: ByteSource): Promise<Header[]> {
  // The reader has given its warnings already.
  return (await codec.probe!(file, { ...context, warn(): void {} })).map(({ header }) => header);
}

/** Refuses CMYK, which is read as RGB: the same colours would come back as other inks, without their profile. */
export function refuseInks({ told }: Edit, headers: readonly Header[]): void {
  if (!told.colours && headers.some(({ meta }) => meta.storage?.inks)) throw loss("its CMYK inks", "-colorspace sRGB");
}

/** The bits that the pictures share, where those are not their samples' own. Below 8, new levels need more. */
export function oddDepthOf({ told }: Edit, headers: readonly Header[]): number | undefined {
  const { depth } = headers[0].meta, shared = headers.every(({ meta }) => meta.depth === depth);
  return depth && shared && depth < 16 && (depth > 8 || !told.samples) ? depth : undefined;
}

/** Refuses a new file with fewer pictures or bits than the old one, and warns if a palette is gone. */
export async function checkHeaders(edit: Edit, before: readonly Header[], edited: Uint8Array): Promise<Uint8Array> {
  const { told, settings, context } = edit, after = await headersOf(edit, memorySource(edited));
  if (told.frames) return edited;
  if (after.length < before.length) throw loss(`${before.length - after.length} of its ${before.length} pictures`);
  const shallower = before.find((header, at) => depthOf(after[at]) < depthOf(header));
  if (shallower && settings.depth === undefined && !told.colours && !after[0].meta.storage?.colours) {
    throw loss(`some of its ${depthOf(shallower)} bits a sample`, "-depth");
  }
  if (before[0].meta.storage?.colours && !after[0].meta.storage?.colours && !told.colours && !told.samples) {
    context.warn("its colours are now stored directly, and no longer in a palette");
  }
  return edited;
}
