/** Changes of one kind that follow each other within so many milliseconds, as a slider's do, are undone together. */
const GESTURE = 700;

/** A history as plain data. The next to be undone, or redone, comes last. */
export interface Timeline<Value> {
  readonly past: readonly Value[];
  readonly present: Value;
  readonly future: readonly Value[];
}

/** A value that remembers its earlier states. */
export class History<Value> {
  #present: Value;
  readonly #past: Value[];
  readonly #future: Value[];
  #gesture?: { readonly kind: string; readonly time: number };

  constructor({ past, present, future }: Timeline<Value>) {
    [this.#past, this.#present, this.#future] = [[...past], present, [...future]];
  }

  get present(): Value {
    return this.#present;
  }

  get timeline(): Timeline<Value> {
    return { past: this.#past, present: this.#present, future: this.#future };
  }

  record(value: Value, kind: string): void {
    const time = performance.now();
    if (kind !== this.#gesture?.kind || time - this.#gesture.time > GESTURE) this.#past.push(this.#present);
    this.#future.length = 0;
    [this.#present, this.#gesture] = [value, { kind, time }];
  }

  /** Makes the next change a step of its own. */
  endGesture(): void {
    this.#gesture = undefined;
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #travel(from: Value[], to: Value[]): void {
    if (from.length === 0) return;
    to.push(this.#present);
    this.#present = from.pop()!;
    this.endGesture();
  }
}
