import { fromBase64 } from "../core/byte_text.ts";
import { bytesOf } from "../core/frame.ts";
import { Arena } from "./arena.ts";
import { threadHeap } from "./heap.ts";

/** Which form of the hot loops runs: WebAssembly SIMD, or the plain TypeScript twins. The results are equal. */
export type KernelChoice = "simd" | "plain";

type Argument = number | ArrayBufferView;
type Kernel = (...values: never[]) => number | void;
type Compiled = (...values: number[]) => number | void;

let choice: KernelChoice = "simd";

/** Chooses the kernels of this thread, and returns the earlier choice. */
export function useKernels(next: KernelChoice): KernelChoice {
  const earlier = choice;
  choice = next;
  return earlier;
}

function callWithCopies(compiled: Compiled, values: Argument[], written: readonly number[]): number | void {
  using arena = new Arena();
  const copies = values.map((value) =>
    typeof value === "number" || threadHeap().holds(value) ? undefined : arena.copy(Uint8Array, bytesOf(value))
  );
  const result = compiled(
    ...values.map((value, i) => typeof value === "number" ? value : (copies[i] ?? value).byteOffset),
  );
  for (const i of written) if (copies[i]) bytesOf(values[i] as ArrayBufferView).set(copies[i]);
  return result;
}

/**
 * Joins plain kernels to their compiled twins, which take an address wherever the plain one takes an array.
 * Arrays from an `Arena` are passed in place. Others are copied in, and copied back if `written` lists their position.
 */
export function pairKernels<Plain extends { [Name in keyof Plain]: Kernel }>(
  plain: Plain,
  built: string,
  written: { readonly [Name in keyof Plain]: readonly number[] },
): Plain {
  let exports: Record<string, Compiled> | undefined;
  const instantiate = (): Record<string, Compiled> => {
    const module = new WebAssembly.Module(fromBase64(built));
    return new WebAssembly.Instance(module, { env: { memory: threadHeap().memory } }).exports as Record<
      string,
      Compiled
    >;
  };
  const pair = (name: keyof Plain & string) => (...values: Argument[]): number | void => {
    if (choice === "plain") return plain[name](...values as never[]);
    const compiled = (exports ??= instantiate())[name], heap = threadHeap(), addresses: number[] = [];
    for (const value of values) {
      if (typeof value === "number") addresses.push(value);
      else if (heap.holds(value)) addresses.push(value.byteOffset);
      else return callWithCopies(compiled, values, written[name]);
    }
    return compiled(...addresses);
  };
  const names = Object.keys(written) as (keyof Plain & string)[];
  return Object.fromEntries(names.map((name) => [name, pair(name)])) as unknown as Plain;
}
