import { concatBytes } from "../core/bytes.ts";
import type { ByteSink } from "../core/codec.ts";
import { FormatError, LimitError, messageOf } from "../core/errors.ts";
import { zlib } from "./zlib.ts";

/** Any file may inflate to this size, and a larger one to this many times its own. */
const ALWAYS_ALLOWED = 80 << 20, MOST_RATIO = 50;
/** Bytes that are packed together as one member of the file. */
const MEMBER_BYTES = 4 << 20;

/** The contents of a gzip file. One that inflates out of all proportion is refused. */
export function gunzip(packed: Uint8Array): Uint8Array {
  const most = Math.min(2 ** 32, Math.max(ALWAYS_ALLOWED, packed.length * MOST_RATIO));
  try {
    const bytes = zlib.gunzipSync(packed, { maxOutputLength: most, chunkSize: 1 << 20 });
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  } catch (error) {
    if (!(error instanceof RangeError)) throw new FormatError(`its gzip data is damaged: ${messageOf(error)}`);
    throw new LimitError(`it inflates to more than ${Math.round(most / 2 ** 20)} MiB; unpack it with gunzip first`);
  }
}

/** A sink that packs what it is given. `flush` writes what is left. */
export function gzipSink(target: ByteSink): ByteSink & { flush(): Promise<void> } {
  let pieces: Uint8Array[] = [], size = 0;
  async function flush(): Promise<void> {
    const member = concatBytes(pieces);
    [pieces, size] = [[], 0];
    if (member.length > 0) await target.write(zlib.gzipSync(member));
  }
  return {
    flush,
    async write(bytes: Uint8Array): Promise<void> {
      pieces.push(bytes.slice());
      if ((size += bytes.length) >= MEMBER_BYTES) await flush();
    },
  };
}
