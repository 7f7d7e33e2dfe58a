// Where a run keeps frames: in shared memory while there is room, then in private files.
import { release } from "../core/bytes.ts";
import { FileError } from "../core/errors.ts";
import { frameBytes } from "../core/frame.ts";
import { SharedBuffer } from "../core/shared_memory.ts";
import { cleanUpLater, removeQuietly } from "../host/cleanup.ts";
import { attempt, statIfThere } from "../host/files.ts";
import { freeSpace } from "../host/free_space.ts";
import { joinPath } from "../host/paths.ts";
import { system } from "../host/system.ts";
import { keptBudget } from "./budget.ts";
import { fetchPlan, isInVideo } from "./fetch.ts";
import { InnerRun } from "./inner_run.ts";
import { forWorker, type FramePlan, planOfFrame } from "./plan.ts";
import type { Run } from "./run.ts";
import { keepInFile, keepInMemory, spoolCodec } from "./spool_tasks.ts";

/** A frame at rest. Once it is disposed of, its place goes to another, so its pixels must no longer be in use. */
export interface Kept extends Disposable {
  readonly plan: FramePlan;
}

/** What is known about the frames that are still to be kept. */
export interface Outlook {
  /** How many will be kept at once, in all, for the error about a full disk. */
  readonly count?: number;
  /** Memory of the budget that something else takes. */
  readonly reserved?: number;
  /** Whether a frame that has come as bare samples, from a pipe or a video, may stay in that form. */
  readonly asReceived?: boolean;
}

/** Makes the folder for temporary files if it is missing. Its parent must exist. */
export function makeTempFolder(path: string): void {
  if (statIfThere(path)?.isDirectory) return;
  attempt("make a temporary folder of", path, () => {
    try {
      system.mkdirSync(path);
    } catch (error) {
      if (error instanceof system.errors.NotFound) {
        throw new FileError(`${path}: cannot make this temporary folder: its parent does not exist`);
      }
      // Another run may have been quicker.
      if (!statIfThere(path)?.isDirectory) throw error;
    }
  });
}

function parentOf(folder: string): string {
  return folder.replace(/[\\/][^\\/]*$/, "");
}

function roomText(bytes: number): string {
  const power = Math.max(1, Math.min(4, Math.floor(Math.log2(bytes) / 10)));
  return `${Math.ceil(bytes / 1024 ** power * 10) / 10} ${"KMGT"[power - 1]}iB`;
}

/** Bytes of temporary files that a user is told of beforehand. */
const WORTH_ANNOUNCING = 2e9;

/** The kept frames of one run. */
export class Spool {
  readonly #run: Run;
  /** Memory is used again, never dropped: a shared buffer is freed only once every thread has collected it. */
  readonly #spares: SharedArrayBuffer[] = [];
  readonly #totals = { inMemory: 0, onDisk: 0, mostBytesOnDisk: 0 };
  #memoryBytes = 0;
  #framesInMemory = 0;
  #diskBytes = 0;
  #lastSize = 0;
  #folder?: string;

  constructor(run: Run) {
    this.#run = run;
  }

  /** The bytes on disk for so many frames like this one. A video's may wait in memory as they came, at half the size. */
  #diskNeed(plan: FramePlan, count: number, { reserved = 0, asReceived }: Outlook): number {
    const { source, steps, header } = plan, size = frameBytes(header!);
    const isPlanar = source.kind === "video" ? header!.type === "u8" : source.kind === "bytes" && source.disposable;
    const each = asReceived && isPlanar && steps.length === 0 ? size / 2 : size;
    const room = Math.max(0, keptBudget(this.#run, size) - reserved - this.#memoryBytes);
    return Math.max(0, count - Math.floor(room / each)) * size;
  }

  /**
   * Says how much disk the frames from this one on will take, if that is much, and refuses them if they cannot fit.
   * Without a count, all of its stream are meant.
   */
  async announce(plan: FramePlan, outlook: Outlook): Promise<void> {
    const { header, streamLength } = plan, { tempDir, tempCompression } = this.#run.settings;
    if (!header || this.#diskNeed(plan, outlook.count ?? streamLength?.likely ?? 0, outlook) === 0) return;
    const folder = parentOf(this.#ownFolder()), free = await freeSpace(this.#ownFolder()) ?? Infinity;
    const isMuch = (count: number): boolean => this.#diskNeed(plan, count, outlook) > Math.min(free, WORTH_ANNOUNCING);
    if (!isMuch(outlook.count ?? streamLength!.likely)) return;
    const count = outlook.count ?? await streamLength!.count(), need = this.#diskNeed(plan, count, outlook);
    if (!isMuch(count)) return;
    const packed = tempCompression !== undefined && tempCompression.level > 0;
    const claim =
      `${count} frames of ${header.width}x${header.height} need ${packed ? "up to " : ""}${roomText(need)} ` +
      `in the temporary folder ${tempDir ?? folder}`;
    const advice = "use fewer with --from, --to or --frames";
    if (packed || need <= free) return this.#run.warn(`${claim}; ${advice}`);
    throw new FileError(`${claim}, which has ${roomText(free)} free; ${advice}, or use --temp-dir or --compression`);
  }

  /** Computes a frame and keeps it. */
  async keep(plan: FramePlan, outlook: Outlook = {}): Promise<Kept> {
    if (isInVideo(plan)) plan = await fetchPlan(this.#run, plan, false);
    const kept = await this.#store(plan, outlook), { brightness } = plan;
    return brightness === undefined ? kept : { ...kept, plan: { ...kept.plan, brightness } };
  }

  async #store(plan: FramePlan, outlook: Outlook): Promise<Kept> {
    this.#run.report.spool = this.#totals;
    const size = plan.header ? frameBytes(plan.header) : this.#lastSize;
    const received = outlook.asReceived && this.#asReceived(plan, size, outlook);
    if (received) return received;
    const at = this.#spares.findIndex((spare) => spare.byteLength === size);
    if (at >= 0) return await this.#inMemory(plan, size, this.#spares.splice(at, 1)[0]);
    const room = keptBudget(this.#run, size) - (outlook.reserved ?? 0);
    // Spares of other sizes give way, or frames whose size changes would fill the memory with them.
    while (this.#memoryBytes + size > room && this.#spares.length) this.#memoryBytes -= this.#spares.pop()!.byteLength;
    if (this.#memoryBytes + size > room) return await this.#inFile(plan, outlook);
    this.#memoryBytes += size;
    return await this.#inMemory(plan, size);
  }

  #asReceived(plan: FramePlan, size: number, { reserved = 0 }: Outlook): Kept | undefined {
    const { source } = plan;
    if (source.kind !== "bytes" || !source.disposable || !plan.streams || plan.steps.length > 0) return undefined;
    const { length } = source.bytes, isBare = 2 * length >= size;
    if (!isBare || this.#memoryBytes + length > keptBudget(this.#run, size) - reserved) return undefined;
    const bytes = new Uint8Array(new SharedBuffer(length));
    bytes.set(source.bytes);
    release(source.bytes);
    this.#memoryBytes += length;
    this.#framesInMemory++;
    this.#totals.inMemory++;
    return { plan: { ...plan, source: { ...source, bytes, disposable: false } }, [Symbol.dispose](): void {} };
  }

  async #inMemory(plan: FramePlan, expected: number, spare?: SharedArrayBuffer): Promise<Kept> {
    this.#framesInMemory++;
    this.#totals.inMemory++;
    const frame = await this.#run.call(keepInMemory, { plan: forWorker(plan), spare });
    this.#lastSize = frameBytes(frame);
    this.#memoryBytes += this.#lastSize - expected;
    const giveUp = (): void => {
      this.#framesInMemory--;
      this.#spares.push(frame.data.buffer as SharedArrayBuffer);
    };
    return { plan: planOfFrame(frame), [Symbol.dispose]: giveUp };
  }

  async #inFile(plan: FramePlan, { count }: Outlook): Promise<Kept> {
    const path = joinPath(this.#ownFolder(), String(this.#totals.onDisk++));
    const asked = this.#run.settings.tempCompression, compression = asked?.level === 0 ? undefined : asked;
    const { header, size } = await this.#run.call(keepInFile, { plan: forWorker(plan), path, compression });
    this.#lastSize = frameBytes(header);
    if (size === undefined) throw this.#diskFull(count);
    this.#diskBytes += size;
    this.#totals.mostBytesOnDisk = Math.max(this.#totals.mostBytesOnDisk, this.#diskBytes);
    const source = { kind: "file", path, size, codec: spoolCodec, locator: { header, compression } } as const;
    const giveUp = (): void => {
      this.#diskBytes -= size;
      removeQuietly(path);
    };
    return { plan: { source, steps: [], header, streams: true }, [Symbol.dispose]: giveUp };
  }

  #ownFolder(): string {
    if (this.#folder !== undefined) return this.#folder;
    const dir = this.#run.settings.tempDir;
    if (dir !== undefined) makeTempFolder(dir);
    const make = (): string => system.makeTempDirSync({ dir, prefix: "marey-" });
    const folder = this.#folder = attempt("write", dir ?? "the temporary folder", make);
    this.#run.own(cleanUpLater(() => removeQuietly(folder)));
    return folder;
  }

  #diskFull(count: number | undefined): FileError {
    const size = this.#lastSize, { tempDir, tempCompression } = this.#run.settings;
    const needed = count === undefined
      ? `more than ${roomText(this.#diskBytes + size)}, ${roomText(size)} for each further frame`
      : `${tempCompression ? "up to " : ""}${roomText(Math.max(1, count - this.#framesInMemory) * size)}`;
    const folder = tempDir ?? parentOf(this.#folder!);
    return new FileError(
      `the temporary folder ${folder} is full: the frames need ${needed}; ` +
        `make room, or use --temp-dir, --compression or a larger --memory`,
    );
  }
}

const spools = new WeakMap<Run, Spool>();

/** The spool of a run, which its parts share. */
export function spoolOf(run: Run): Spool {
  if (run instanceof InnerRun) return spoolOf(run.outer);
  if (!spools.has(run)) spools.set(run, new Spool(run));
  return spools.get(run)!;
}
