interface Entry {
  readonly value: unknown;
  readonly bytes: number;
}

/**
 * What a run keeps from one picture for the next, when it makes several of the same frames. A key must hold all that
 * its value depends on, besides those frames. What was used longest ago goes first.
 */
export class Memo {
  readonly #entries = new Map<string, Entry>();
  readonly #budget: number;
  #bytes = 0;

  /** `budget` is in bytes. */
  constructor(budget: number) {
    this.#budget = budget;
  }

  /** The value under a key, in a wrapper since `undefined` may be kept too. */
  find<Value>(key: string): { readonly value: Value } | undefined {
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry as { value: Value } | undefined;
  }

  /** Keeps a value of about so many bytes. The newest stays even if it is over the budget. */
  keep(key: string, value: unknown, bytes = 0): void {
    this.#forget(key);
    this.#bytes += bytes;
    for (const oldest of this.#entries.keys()) if (this.#bytes > this.#budget) this.#forget(oldest);
    this.#entries.set(key, { value, bytes });
  }

  #forget(key: string): void {
    this.#bytes -= this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}
