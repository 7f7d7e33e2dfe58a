import { ToolError } from "../../../lib/core/errors.ts";
import { writeAllSync } from "../../../lib/host/files.ts";
import { system } from "../../../lib/host/system.ts";
import { HungUp, MESSAGE, packCall, TYPE, type Typed, type Value, WireReader } from "./wire.ts";

/** How a procedure has ended. */
export const STATUS = { failed: 0, succeeded: 3 } as const;

/** The GIMP at the other end of stdin and stdout. */
export class Gimp {
  readonly reader: WireReader = new WireReader(system.stdin);
  readonly #signatures = new Map<string, number[]>();

  send(bytes: Uint8Array): void {
    try {
      writeAllSync(system.stdout, bytes);
    } catch (error) {
      throw new HungUp("GIMP has closed the pipe", { cause: error });
    }
  }

  #run(name: string, values: readonly Typed[]): Value[] {
    this.send(packCall(MESSAGE.run, name, values));
    const [status, ...results] = this.reader.call(MESSAGE.return);
    if (status !== STATUS.succeeded) throw new ToolError(`GIMP's ${name} failed: ${results[0] ?? "it gave no reason"}`);
    return results;
  }

  /** GIMP tells an item from a layer from a drawable, so it is asked which a procedure wants. */
  #signature(name: string, count: number): number[] {
    const typeAt = (_: unknown, at: number): number =>
      Number(this.#run("gimp-procedural-db-proc-arg", [[TYPE.text, name], [TYPE.integer, at]])[0]);
    if (!this.#signatures.has(name)) this.#signatures.set(name, Array.from({ length: count }, typeAt));
    return this.#signatures.get(name)!;
  }

  /** Calls a procedure of GIMP's database. The caller states what it returns. */
  call<Results extends Value[] = [number]>(name: string, ...values: Value[]): Results {
    return this.#run(name, this.#signature(name, values.length).map((type, at) => [type, values[at]])) as Results;
  }

  /** The one number or id that a procedure returns. */
  number(name: string, ...values: Value[]): number {
    return this.call(name, ...values)[0];
  }
}
