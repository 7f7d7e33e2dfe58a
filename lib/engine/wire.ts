// What crosses between threads, and how definitions, buffers and errors survive the way.
import { type Definition, isDefinition } from "../core/definition.ts";
import * as errors from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import type { KernelChoice } from "../kernels/dispatch.ts";

/** The first message to a worker. */
export interface Setup {
  readonly memory: WebAssembly.Memory;
}

/** What a worker needs to know of the run that a call is from. */
export interface Job {
  readonly id: number;
  readonly kernels: KernelChoice;
  readonly limits: Limits;
}

/** A value that is ready to be posted. */
export interface Packed {
  readonly packed: unknown;
  /** The objects in it that stand for definitions. They are told by identity, so that no data can pass for one. */
  readonly references: readonly Reference[];
}

/** Every later message to a worker: a task and its input. */
export interface Call extends Packed {
  readonly id: number;
  readonly job: Job;
}

/** An error as plain data. */
export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly subject?: string;
}

/** A message from a worker. */
export type Reply = { id: number; output: unknown } | { id: number; error: PackedError } | {
  job: number;
  warning: string;
};

/** Stands for a definition, which the worker imports from its home. */
export interface Reference {
  readonly home: string;
  readonly kind: Definition["kind"];
  readonly name: string;
}

/** Below this size a copy is as cheap as a move, and cannot take a cached table from its owner. */
const WORTH_MOVING = 65536;

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The values inside a list or a plain object. A list that starts with a number is taken to hold only numbers. */
function membersOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return typeof value[0] === "number" ? [] : value;
  return isPlain(value) ? Object.values(value) : [];
}

/** Copies lists and plain objects, putting in what `replace` returns wherever that is not `undefined`. */
export function rewrite(value: unknown, replace: (part: unknown) => unknown): unknown {
  const replaced = replace(value);
  if (replaced !== undefined || membersOf(value).length === 0) return replaced ?? value;
  if (Array.isArray(value)) return value.map((member) => rewrite(member, replace));
  return Object.fromEntries(Object.entries(value as object).map(([key, member]) => [key, rewrite(member, replace)]));
}

/** Every definition has a function, which a file's metadata or parsed JSON cannot have. */
function isCode(value: unknown): value is Definition {
  if (!isDefinition(value)) return false;
  return !isPlain(value) || Object.values(value).some((member) => typeof member === "function");
}

/** Whether a worker can be given this value: it holds no bare function, and no definition without a home. */
export function isPortable(value: unknown): boolean {
  if (isCode(value)) return value.home !== undefined;
  return typeof value !== "function" && membersOf(value).every(isPortable);
}

/** The buffers that the large arrays in a value have to themselves. */
export function movableBuffers(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && value.byteLength >= WORTH_MOVING) found.add(value.buffer);
  } else for (const member of membersOf(value)) movableBuffers(member, found);
  return found;
}

/** Replaces definitions by references, and finds the buffers of objects that are marked `disposable`. */
export function pack(value: unknown): Packed & { transfer: ArrayBuffer[] } {
  const transfer = new Set<ArrayBuffer>(), references = new Map<Definition, Reference>();
  const packed = rewrite(value, (part) => {
    if (isCode(part)) {
      if (!references.has(part)) references.set(part, { home: part.home!, kind: part.kind, name: part.name });
      return references.get(part);
    }
    // A sequence among a mode's options is for its `prepare`, on the calling thread.
    if (typeof part === "object" && part !== null && Symbol.asyncIterator in part) return false;
    if (isPlain(part) && part.disposable === true) movableBuffers(part, transfer);
    // Posting a view would copy the whole buffer behind it.
    const partial = ArrayBuffer.isView(part) && part.buffer instanceof ArrayBuffer &&
      part.buffer.byteLength > part.byteLength && !transfer.has(part.buffer);
    return partial && "slice" in part ? (part as Uint8Array).slice() : undefined;
  });
  return { packed, references: [...references.values()], transfer: [...transfer] };
}

/** An error as plain data. */
export function packError(thrown: unknown): PackedError {
  const error = errors.explainPermission(thrown);
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  return {
    name: error.name,
    message: error.message,
    stack: error.stack,
    subject: (error as errors.MareyError).subject,
  };
}

/** The error again, in its own class if it is one of ours. */
export function unpackError(packed: PackedError): Error {
  const known = (errors as Record<string, unknown>)[packed.name];
  const type = typeof known === "function" && packed.name.endsWith("Error") ? known as ErrorConstructor : Error;
  return Object.assign(new type(packed.message), packed);
}
