import { type Codec, type CodecFunctions, defineCodec } from "../core/codec.ts";
import type { Spec } from "../core/definition.ts";

/** A built-in codec whose functions are imported only when a file needs them. */
export function lazyCodec(
  spec: Omit<Spec<Codec>, keyof CodecFunctions>,
  has: Partial<Record<keyof CodecFunctions, () => Promise<CodecFunctions>>>,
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
