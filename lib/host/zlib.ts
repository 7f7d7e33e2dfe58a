// zlib: the runtime's own where it has one, and in a browser pako, which is a port of it. Codecs may import this file.
import { concatBytes } from "../core/bytes.ts";
import { importPackage, importUnseen, RUNTIME } from "./runtime.ts";

/** zlib's ways of searching for matches. */
export const STRATEGY = { default: 0, filtered: 1, runLength: 3 } as const;

interface Options {
  readonly level?: number;
  readonly strategy?: number;
  readonly memLevel?: number;
  readonly chunkSize?: number;
  /** Unpacking more than this is a `RangeError`. */
  readonly maxOutputLength?: number;
}

type Method = "deflateSync" | "inflateSync" | "deflateRawSync" | "inflateRawSync" | "gzipSync" | "gunzipSync";
type Zlib = Readonly<Record<Method, (bytes: Uint8Array, options?: Options) => Uint8Array>>;

/** The package has no types. */
interface PakoStream {
  readonly msg: string;
  readonly ended: boolean;
  readonly err: number;
  onData(chunk: Uint8Array): void;
  push(bytes: Uint8Array, isLast: true): boolean;
}
type Pako = Record<"Deflate" | "Inflate", new (options: object) => PakoStream>;

async function pakoZlib(): Promise<Zlib> {
  const { Deflate, Inflate } = await importPackage<Pako>("npm:pako@2.1.0");
  const method = (Stream: Pako["Deflate"], wrapping: object): Zlib[Method] => (bytes, options = {}) => {
    const stream = new Stream({ ...options, ...wrapping }), chunks: Uint8Array[] = [];
    let room = options.maxOutputLength ?? Infinity;
    stream.onData = (chunk) => {
      if ((room -= chunk.length) < 0) throw new RangeError(`it unpacks to more than ${options.maxOutputLength} bytes`);
      chunks.push(chunk);
    };
    stream.push(bytes, true);
    if (stream.err || !stream.ended) throw new Error(stream.msg || "unexpected end of file");
    return concatBytes(chunks);
  };
  return {
    deflateSync: method(Deflate, {}),
    inflateSync: method(Inflate, {}),
    deflateRawSync: method(Deflate, { raw: true }),
    inflateRawSync: method(Inflate, { raw: true }),
    gzipSync: method(Deflate, { gzip: true }),
    gunzipSync: method(Inflate, {}),
  };
}

/** Packs and unpacks whole arrays, with the names and options of `node:zlib`. */
export const zlib: Zlib = RUNTIME === "browser" ? await pakoZlib() : await importUnseen("node:zlib") as Zlib;
