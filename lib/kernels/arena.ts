import { SAMPLE_BYTES, type Samples, type SampleType, viewSamples } from "../core/frame.ts";
import { Heap, threadHeap } from "./heap.ts";

/** The constructor of a typed array. */
export interface ArrayType<View> {
  /** The size of an element. */
  readonly BYTES_PER_ELEMENT: number;
  /** Views a part of a buffer. */
  new (buffer: ArrayBufferLike, offset: number, length: number): View;
}

/**
 * Scratch arrays that kernels reach without a copy, all freed together. They start with any contents,
 * and must not be kept, returned from a task or posted once the arena is disposed of.
 */
export class Arena implements Disposable {
  readonly #heap: Heap;
  readonly #blocks: [address: number, size: number][] = [];

  /** Allocates from this thread's heap, unless given another. */
  constructor(heap: Heap = threadHeap()) {
    this.#heap = heap;
  }

  /** The address of so many bytes. */
  reserve(bytes: number): number {
    const size = Heap.footprint(bytes), address = this.#heap.allocate(size);
    this.#blocks.push([address, size]);
    return address;
  }

  /** An array of any type. */
  take<View>(type: ArrayType<View>, length: number): View {
    const bytes = length * type.BYTES_PER_ELEMENT, address = this.reserve(bytes);
    return new type(this.#heap.bufferUpTo(address + bytes), address, length);
  }

  /** An array of samples. */
  samples(type: SampleType, length: number): Samples {
    const bytes = this.take(Uint8Array, length * SAMPLE_BYTES[type]);
    return viewSamples(type, bytes.buffer, bytes.byteOffset, length);
  }

  /** An array that holds a copy of the values. */
  copy<View extends { set(values: ArrayLike<number>): void }>(type: ArrayType<View>, values: ArrayLike<number>): View {
    const view = this.take(type, values.length);
    view.set(values);
    return view;
  }

  /** Frees every array. */
  [Symbol.dispose](): void {
    for (const [address, size] of this.#blocks.splice(0).reverse()) this.#heap.free(address, size);
  }
}
