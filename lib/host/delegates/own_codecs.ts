// The formats in which pictures pass to and from other programs.
import { BUILT_IN_CODECS } from "../../codecs/mod.ts";
import { memorySource } from "../../core/bytes.ts";
import type { Codec, ReadContext } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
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
