// The server's side of `darkroom`.
import type { RunOptions } from "../../engine/run_options.ts";
import { type Command, parseCommand } from "../../pipeline/command/command.ts";
import { makeFrame } from "../../engine/map.ts";
import { forWorker, nameOfPlan } from "../../engine/plan.ts";
import { fileName, splitPath } from "../../host/paths.ts";
import { codecsWith, splitPrefix } from "../../pipeline/formats.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { frameRoutes } from "../reel/frame_routes.ts";
import { shrunk } from "../reel/shrink.ts";
import { withoutDropFolders } from "../server/drop_folders.ts";
import { Drops, titleOfDrop } from "../server/drops.ts";
import { pictureReply } from "../server/pictures.ts";
import { bodyOf, numberIn, Refusal, type Routes } from "../server/replies.ts";
import type { Application } from "../server/site.ts";
import { Writer } from "../server/writer.ts";
import { commandGroups } from "../shared/command_line.ts";
import type {
  ClipFacts,
  DarkroomSetup,
  ExportRequest,
  Form,
  PreviewRequest,
  Settings,
  Status,
  Written,
} from "../shared/protocol.ts";
import { Developer } from "./developer.ts";
import { Footage } from "./footage.ts";
import { checkedSettings } from "./form.ts";
import { frameAt } from "./preview.ts";

/** What the darkroom is started with. */
export interface Launch {
  readonly command: Command;
  readonly form: Form;
  readonly settings: Settings;
  warn(message: string): void;
  /** Carries out the command of an export, as `marey chrono` would. */
  runJob(command: Command, feedback: RunOptions): Promise<void>;
  /** Hears of each export, with its words. */
  onExport(path: string, words: readonly string[]): void;
}

export class Studio implements Application, Disposable {
  readonly routes: Routes;
  onChange: () => void = () => {};
  readonly #launch: Launch;
  readonly #drops = new Drops();
  readonly #developer = new Developer(() => this.onChange());
  readonly #writer: Writer;
  readonly #output: string;
  #footage?: Footage;
  #dropped = false;
  #version = 0;

  constructor(launch: Launch) {
    const { command: { flags, catalogue }, form, settings } = this.#launch = launch, codecs = codecsWith(catalogue);
    const output = this.#output = splitPrefix(codecs, flags.given.output ?? "chronophotograph.jpg").path;
    this.#writer = new Writer(splitPath(output).folder, () => this.onChange());
    const setup: DarkroomSetup = {
      tool: "darkroom",
      form,
      settings,
      shelf: this.#writer.shelf(fileName(output), codecs),
    };
    this.routes = {
      "GET setup": () => setup,
      ...frameRoutes(() => this.#loaded),
      ...this.#drops.routes((path) => this.open(path), catalogue),
      "GET clip": (): ClipFacts => ({ ...this.#loaded.size, inputs: this.#loaded.words, dropped: this.#dropped }),
      "GET origin": (_, query) => frameAt(this.#developer.origins, numberIn(query, "x"), numberIn(query, "y")),
      "GET small": (_, query) => this.#small(numberIn(query, "index"), numberIn(query, "height", 0)),
      "POST preview": async (request) => this.#preview(await bodyOf<PreviewRequest>(request)),
      "POST export": async (request) => this.#export(await bodyOf<ExportRequest>(request)),
      "POST cancel": () => this.#writer.cancel(),
    };
  }

  get #loaded(): Footage {
    if (!this.#footage) throw new Refusal(404, "there is no clip yet");
    return this.#footage;
  }

  /** Opens the inputs of the command line, or a dropped one in their place. */
  async open(dropped?: string): Promise<void> {
    const footage = await Footage.open(this.#launch.command, this.#launch.warn, dropped);
    this.#developer.cancel();
    await this.#writer.idle();
    this.#footage?.[Symbol.dispose]();
    [this.#footage, this.#dropped] = [footage, dropped !== undefined];
    this.#version++;
    footage.reel.onChange = () => this.onChange();
    this.onChange();
  }

  status(): Status {
    const { reel, run, inputs = [], expected } = this.#footage ?? {};
    const reading = reel && !reel.complete ? { stage: "reading", done: reel.length, total: expected } : undefined;
    const name = this.#dropped ? titleOfDrop(inputs[0]) : inputs[0];
    return {
      version: this.#version,
      title: inputs.length > 1 ? `${name} and ${inputs.length - 1} more` : name ?? "",
      count: reel?.length ?? 0,
      complete: reel?.complete ?? true,
      failure: reel?.failure,
      warnings: [...run?.warnings ?? []].slice(0, 20),
      previewing: reading ?? this.#developer.work,
      writing: this.#writer.work,
    };
  }

  idle(): Promise<void> {
    return this.#writer.idle();
  }

  #words(settings: unknown, output: string): string[] {
    const { form } = this.#launch;
    return commandGroups(form, this.#loaded.words, checkedSettings(form, settings), output).flat();
  }

  async #small(position: number, height: number): Promise<Response> {
    const { run } = this.#loaded, plan = this.#loaded.smallAt(position);
    if (!plan) throw new Refusal(404, `there is no frame ${position}`);
    const factor = height > 0 ? Math.max(1, (sizeOfPlan(plan)?.height ?? 0) / height) : 1;
    const name = withoutDropFolders(nameOfPlan(this.#loaded.reel.entries[position], position));
    return pictureReply(run, await run.call(makeFrame, forWorker(shrunk(plan, factor))), { name });
  }

  async #preview(request: Partial<PreviewRequest>): Promise<Response> {
    const footage = this.#loaded, words = this.#words(request.settings, this.#output);
    const { picture, facts } = await this.#developer.develop(footage, words, request);
    return await pictureReply(footage.run, picture, facts);
  }

  async #export(request: Partial<ExportRequest>): Promise<Written> {
    const words = this.#words(request.settings, this.#writer.pathOf(request.name)), footage = this.#loaded;
    const { path, warnings } = await this.#writer.write(
      request,
      { guard: guardOf(footage.run), filesOf: (path) => [path] },
      async (_, feedback) => this.#launch.runJob(await parseCommand({ typed: words }), feedback),
    );
    this.#launch.onExport(path, words);
    const joins = `${path} lies among the inputs, so an export under another name would read it as a frame`;
    return { path, warnings: footage.wouldRead(path) ? [...warnings, joins] : warnings };
  }

  [Symbol.dispose](): void {
    this.#developer.cancel();
    this.#footage?.[Symbol.dispose]();
    this.#drops[Symbol.dispose]();
  }
}
