// GIMP 2.10's wire protocol. All of it is big-endian, and no message states its length.
import { concatBytes, viewOf } from "../../../lib/core/bytes.ts";
import { ToolError } from "../../../lib/core/errors.ts";

/** The kinds of message that are used here. */
export const MESSAGE = { quit: 0, config: 1, run: 5, return: 6, install: 9 } as const;

/** The types of parameter that are used here. Those from `item` to `drawable` are all 32-bit ids. */
export const TYPE = {
  integer: 0,
  float: 3,
  text: 4,
  integers: 5,
  item: 11,
  image: 13,
  layer: 14,
  drawable: 16,
  status: 21,
} as const;

/** Later versions of GIMP 2.10 kept it; earlier ones have a shorter `config`. */
const PROTOCOL = 0x1a;

export type Value = number | string | readonly number[];

/** A value with its type. */
export type Typed = readonly [type: number, value: Value];

/** GIMP has quit, or has cancelled the plug-in. */
export class HungUp extends Error {}

/** The bytes of some 32-bit numbers and texts. An absent text is the null pointer. */
export function pack(...fields: readonly (number | string | undefined)[]): Uint8Array {
  return concatBytes(fields.map((field = 0) => {
    if (typeof field === "number") return [field >> 24, field >> 16, field >> 8, field];
    const text = new TextEncoder().encode(`${field}\0`);
    return concatBytes([pack(text.length), text]);
  }));
}

function packValue([type, value]: Typed): Uint8Array {
  if (type !== TYPE.float) return pack(type, ...[value].flat());
  const bytes = new Uint8Array(8);
  viewOf(bytes).setFloat64(0, Number(value));
  return concatBytes([pack(type), bytes]);
}

/** A `run` or a `return`. */
export function packCall(message: number, name: string, values: readonly Typed[]): Uint8Array {
  return concatBytes([pack(message, name, values.length), ...values.map(packValue)]);
}

/** Reads from GIMP, and waits for it. */
export class WireReader {
  readonly #pipe: { readSync(into: Uint8Array): number | null };

  constructor(pipe: { readSync(into: Uint8Array): number | null }) {
    this.#pipe = pipe;
  }

  #bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let filled = 0, got; filled < length; filled += got) {
      if ((got = this.#pipe.readSync(bytes.subarray(filled))) === null) throw new HungUp();
    }
    return bytes;
  }

  #integer(): number {
    return viewOf(this.#bytes(4)).getInt32(0);
  }

  #text(): string {
    return new TextDecoder().decode(this.#bytes(this.#integer()).subarray(0, -1));
  }

  #expect(message: number): void {
    const got = this.#integer();
    if (got === MESSAGE.quit) throw new HungUp();
    if (got !== message) throw new ToolError(`expected message ${message} from GIMP, got ${got}`);
  }

  /** An array's length is the value before it. */
  #value(before: Value | undefined): Value {
    const type = this.#integer();
    if (type === TYPE.float) return viewOf(this.#bytes(8)).getFloat64(0);
    if (type === TYPE.text) return this.#text();
    if (type === TYPE.integers) return Array.from({ length: Number(before) }, () => this.#integer());
    if (type === TYPE.integer || type === TYPE.status || (type >= TYPE.item && type <= TYPE.drawable)) {
      return this.#integer();
    }
    throw new ToolError(`GIMP has sent a value of the unexpected type ${type}`);
  }

  /** Passes over the preferences that GIMP sends first. */
  skipConfig(): void {
    this.#expect(MESSAGE.config);
    const version = this.#integer();
    if (version !== PROTOCOL) throw new ToolError(`expected protocol ${PROTOCOL} of GIMP 2.10, got ${version}`);
    // Runs of so many bytes, and texts.
    for (const field of [30, "app", "class", "display", 8, "icons", 8, "swap", 4, "compression"]) {
      if (typeof field === "number") this.#bytes(field);
      else this.#text();
    }
  }

  /** The values of a `run` or a `return`. */
  call(message: number): Value[] {
    this.#expect(message);
    this.#text();
    const values: Value[] = [];
    for (let left = this.#integer(); left > 0; left--) values.push(this.#value(values.at(-1)));
    return values;
  }
}
