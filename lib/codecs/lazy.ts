import { type Codec, type CodecFunctions, defineCodec } from "../core/codec.ts";
import type { Spec } from "../core/definition.ts";

/** Imports some of a codec's functions. */
export type Loader = () => Promise<CodecFunctions>;

/** Says that one module reads a format. */
export function reading(load: Loader): Record<"probe" | "open", Loader> {
  return { probe: load, open: load };
}

/** Says that one module writes a format of many frames, whose parts the workers make. */
export function writingParts(load: Loader): Record<"encode" | "encodeSequence" | "encodePart" | "joinParts", Loader> {
  return { encode: load, encodeSequence: load, encodePart: load, joinParts: load };
}

/** A built-in codec whose functions are imported only when a file needs them. */
export function lazyCodec(
  spec: Omit<Spec<Codec>, keyof CodecFunctions>,
  has: Partial<Record<keyof CodecFunctions, Loader>>,
): Codec {
  const functions = Object.entries(has).map(([name, load]) => {
    let loading: Promise<CodecFunctions> | undefined;
    const call = async (...values: unknown[]): Promise<unknown> => {
      const loaded = await (loading ??= load());
      return (loaded[name as keyof CodecFunctions] as (...values: unknown[]) => unknown)(...values);
    };
    return [name, call];
  });
  return defineCodec({ home: "marey:codecs", ...spec, ...Object.fromEntries(functions) });
}
