/**
 * The class of memory that threads can share. A page without cross-origin isolation has no name for it and cannot post
 * it, but can have it from WebAssembly, so that one thread works there as it does anywhere.
 */
export const SharedBuffer = (globalThis.SharedArrayBuffer ??
  new WebAssembly.Memory({ initial: 0, maximum: 0, shared: true }).buffer.constructor) as SharedArrayBufferConstructor;
