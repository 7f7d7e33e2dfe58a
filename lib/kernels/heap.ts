import { LimitError } from "../core/errors.ts";

const PAGE = 65536;
/** Each growth interrupts the other threads, so grow in large steps; untouched pages cost nothing. */
const GROWTH = 16 << 20;
const ALIGNMENT = 64;

/** Makes the memory that kernels work on. Threads that share it see each other's arrays. */
export function createKernelMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
}

/** One thread's allocator in a kernel memory. Threads never hand out the same address: each grows its own stretches. */
export class Heap {
  /** The memory, which other threads may share. */
  readonly memory: WebAssembly.Memory;
  /** Free stretches in rising order. */
  readonly #free: { start: number; end: number }[] = [];
  /** Growing the memory gives it a new buffer object; views of the older ones stay valid. */
  readonly #buffers = new WeakSet<ArrayBufferLike>();

  /** Allocates in the given memory. */
  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
  }

  /** A buffer that reaches at least up to `end`. */
  bufferUpTo(end: number): ArrayBufferLike {
    // Another thread's growth may not have been announced here yet; growing by nothing asks for it.
    if (this.memory.buffer.byteLength < end) this.memory.grow(0);
    this.#buffers.add(this.memory.buffer);
    return this.memory.buffer;
  }

  /** Whether an array lies in this memory, so that a kernel can reach it without a copy. */
  holds(view: ArrayBufferView): boolean {
    return this.#buffers.has(view.buffer);
  }

  /** The bytes that a request really takes. Vector loads may run up to 64 bytes past an array's end. */
  static footprint(bytes: number): number {
    return (Math.ceil(bytes / ALIGNMENT) + 1) * ALIGNMENT;
  }

  /** Returns the address of `size` bytes, which must be a footprint. They are not cleared. */
  allocate(size: number): number {
    const index = this.#free.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) {
      const pages = Math.ceil(Math.max(size, GROWTH) / PAGE);
      try {
        this.free(this.memory.grow(pages) * PAGE, pages * PAGE);
      } catch {
        throw new LimitError("the work needs more than the 4 GiB that the kernels can address; use smaller slices");
      }
      return this.allocate(size);
    }
    const stretch = this.#free[index], address = stretch.start;
    if ((stretch.start += size) === stretch.end) this.#free.splice(index, 1);
    return address;
  }

  /** Takes back what `allocate` gave. */
  free(start: number, size: number): void {
    const free = this.#free, after = free.findIndex((stretch) => stretch.start > start);
    const index = after < 0 ? free.length : after;
    free.splice(index, 0, { start, end: start + size });
    for (const at of [index + 1, index]) {
      if (at > 0 && free[at]?.start === free[at - 1].end) free[at - 1].end = free.splice(at, 1)[0].end;
    }
  }
}

let current: Heap | undefined;

/** This thread's heap, made on first use. */
export function threadHeap(): Heap {
  return current ??= new Heap(createKernelMemory());
}

/** Has a new worker use its pool's memory. */
export function adoptMemory(memory: WebAssembly.Memory): void {
  current = new Heap(memory);
}
