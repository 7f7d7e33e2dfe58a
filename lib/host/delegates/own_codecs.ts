// The formats in which pictures pass to and from other programs.
import { BUILT_IN_CODECS } from "../../codecs/mod.ts";
import { memorySource } from "../../core/bytes.ts";
import type { Codec, ReadContext } from "../../core/codec.ts";
import { FormatError, ToolError, UnsupportedError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { readAllRows } from "../../core/rows.ts";

/** What reading through a program is given. The signal ends the program. */
export interface OutsideContext extends ReadContext {
  readonly signal?: AbortSignal;
}

/** One of them. */
export function builtInCodec(name: "png" | "pam"): Codec {
  return BUILT_IN_CODECS.find((codec) => codec.name === name)!;
}

/** The picture that a program has written. */
export async function decodeWith(codec: Codec, bytes: Uint8Array, context: ReadContext): Promise<Frame> {
  const source = memorySource(bytes), [{ locator }] = await codec.probe!(source, context);
  return await readAllRows(await codec.open!(source, locator, context));
}

/** Leaves a file to ImageMagick if the package that reads it cannot be loaded, as on a first use without a network. */
export function orOtherPrograms<Loaded>(loading: Promise<Loaded>): Promise<Loaded> {
  return loading.catch((error) =>
    Promise.reject(error instanceof ToolError ? new UnsupportedError(error.message) : error)
  );
}

/** Refuses a picture that is not as large as its file says, such as one tile of many. */
export function checkDeclaredSize(declared: Size, { width, height }: Size, reader: string): void {
  if (width === declared.width && height === declared.height) return;
  throw new FormatError(
    `expected the ${declared.width}x${declared.height} that it declares, but ${reader} gives ${width}x${height}`,
  );
}
