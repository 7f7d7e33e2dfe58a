// The server's side of `darkroom`.
import type { RunOptions } from "../../engine/run_options.ts";
import { type Command, parseCommand } from "../../pipeline/command/command.ts";
import { makeFrame } from "../../engine/map.ts";
import { forWorker, nameOfPlan } from "../../engine/plan.ts";
import { UsageError } from "../../core/errors.ts";
import { statIfThere } from "../../host/files.ts";
import { compose } from "../../pipeline/chrono/compose.ts";
import { maskIn } from "../../scene/matte/frame_masks.ts";
import { frameOfBytes } from "../../scene/sketch.ts";
import { fileName, splitPath, suffixOf } from "../../host/paths.ts";
import { codecsWith, splitPrefix } from "../../pipeline/formats.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { sizeOfPlan } from "../../pipeline/labels.ts";
import { destinationOf } from "../../pipeline/save/destination.ts";
import { frameRoutes } from "../reel/frame_routes.ts";
import { shrunk } from "../reel/shrink.ts";
import { withoutDropFolders } from "../server/drop_folders.ts";
import { Drops, titleOfDrop } from "../server/drops.ts";
import { pictureReply } from "../server/pictures.ts";
import { bodyOf, numberIn, Refusal, type Routes } from "../server/replies.ts";
import type { Application } from "../server/site.ts";
import { type Feedback, Writer } from "../server/writer.ts";
import { commandGroups } from "../shared/command_line.ts";
import type {
  ClipFacts,
  DarkroomSetup,
  ExportRequest,
  Form,
  PreviewRequest,
  ProjectRequest,
  Settings,
  Status,
  TrailRequest,
  Written,
} from "../shared/protocol.ts";
import { isVideoName } from "../shared/video_names.ts";
import { Developer } from "./developer.ts";
import { Footage } from "./footage.ts";
import { checkedSettings, leavesModeOpen } from "./form.ts";
import { keepsStudy, type Outcome } from "./kept_study.ts";
import { frameAt, poseMapOf } from "./pose_map.ts";
import { copyBeside, writeProject } from "./projects.ts";
import { suitedMode } from "./suited_mode.ts";
import { TrailPreview } from "./trail_preview.ts";

/** What the darkroom is started with. */
export interface Launch {
  readonly command: Command;
  readonly form: Form;
  readonly settings: Settings;
  /** The project that it was started with. */
  readonly project?: string;
  warn(message: string): void;
  /** Carries out the command of an export, as `marey chrono` would. */
  runJob(command: Command, feedback: RunOptions, make?: typeof compose): Promise<void>;
  /** Hears of each export, with its words. */
  onExport(path: string, words: readonly string[]): void;
}

/** Numbered pictures would replace files that the user was never asked about. */
async function refuseNumbered(path: string): Promise<void> {
  if (isVideoName(path) && !(await destinationOf(path)).numbered) return;
  throw new UsageError(`${fileName(path)}: a video goes into one file; choose a format such as MP4, and no number`);
}

export class Studio implements Application, Disposable {
  readonly routes: Routes;
  onChange: () => void = () => {};
  readonly #launch: Launch;
  readonly #drops = new Drops({ keepsAll: true });
  readonly #developer = new Developer(() => this.onChange());
  readonly #writer: Writer;
  readonly #output: string;
  #footage?: Footage;
  /** The path of each drop, which stays so that opening it can be undone. The command line's inputs have none. */
  readonly #sources: (string | undefined)[] = [undefined];
  #source = 0;
  /** For a drop that a project was saved with, its lasting copy. */
  readonly #copies = new Map<string, string>();
  #version = 0;
  #trail?: { readonly key: string; readonly preview: TrailPreview };
  #trails = 0;

  constructor(launch: Launch) {
    const { command, form, settings, project } = this.#launch = launch, { flags, catalogue } = command;
    const codecs = codecsWith(catalogue);
    const output = this.#output = splitPrefix(codecs, flags.given.output ?? "chronophotograph.jpg").path;
    this.#writer = new Writer(splitPath(output).folder, () => this.onChange());
    const setup: DarkroomSetup = {
      tool: "darkroom",
      form,
      settings,
      shelf: this.#writer.shelf(fileName(output), codecs),
      choosesMode: leavesModeOpen(form, command),
      project: project ? fileName(project) : `${splitPath(output).stem}.marey`,
    };
    this.routes = {
      "GET setup": () => setup,
      ...frameRoutes(() => this.#loaded),
      ...this.#drops.routes((path) => this.#openDrop(path), catalogue),
      "GET clip": () => this.#clipFacts(),
      "POST clip": (_, query) => this.#reopen(numberIn(query, "source")),
      "GET mode": () => suitedMode(this.#loaded),
      "GET origin": (_, query) => frameAt(this.#developer.origins(), numberIn(query, "x"), numberIn(query, "y")),
      "GET poses": (_, query) => {
        const origins = this.#developer.origins(numberIn(query, "serial"));
        return origins && poseMapOf(origins);
      },
      "GET mask": (_, query) => this.#mask(numberIn(query, "serial"), numberIn(query, "frame")),
      "POST project": async (request) => this.#save(await bodyOf<ProjectRequest>(request)),
      "GET small": (_, query) => this.#small(numberIn(query, "index"), numberIn(query, "height", 0)),
      "POST preview": async (request) => this.#preview(await bodyOf<PreviewRequest>(request)),
      "POST trail": async (request) => this.#previewTrail(await bodyOf<TrailRequest>(request)),
      "GET trail": frameRoutes(() => this.#trailPreview)["GET frame"],
      "POST export": async (request) => this.#export(await bodyOf<ExportRequest>(request)),
      "POST cancel": () => this.#writer.cancel(),
    };
  }

  get #loaded(): Footage {
    if (!this.#footage) throw new Refusal(404, "there is no clip yet");
    return this.#footage;
  }

  get #trailPreview(): TrailPreview {
    if (!this.#trail) throw new Refusal(404, "there is no video yet");
    return this.#trail.preview;
  }

  get #dropped(): string | undefined {
    return this.#sources[this.#source];
  }

  #clipFacts(): ClipFacts {
    return { ...this.#loaded.size, inputs: this.#loaded.words, dropped: this.#dropped !== undefined };
  }

  /** Opens the inputs of the command line. */
  open(): Promise<void> {
    return this.#reopen(0);
  }

  async #reopen(source: number): Promise<void> {
    if (source >= this.#sources.length) throw new Refusal(404, `there is no clip ${source}`);
    await this.#show(await Footage.open(this.#launch.command, this.#launch.warn, this.#sources[source]), source);
  }

  async #openDrop(path: string): Promise<void> {
    const name = titleOfDrop(path);
    if (/^(marey|chrono)$/.test(suffixOf(path))) {
      throw new UsageError(`A browser does not tell where ${name} lies. To open it, start: marey darkroom ${name}`);
    }
    const footage = await Footage.open(this.#launch.command, this.#launch.warn, path);
    if (footage.expected === 1) {
      footage[Symbol.dispose]();
      throw new UsageError(`${name}: that is a single picture. Drop a video, several stills or a folder.`);
    }
    await this.#show(footage, this.#sources.push(path) - 1);
  }

  async #show(footage: Footage, source: number): Promise<void> {
    this.#developer.cancel();
    this.#endTrail();
    await this.#writer.idle();
    this.#developer[Symbol.dispose]();
    this.#footage?.[Symbol.dispose]();
    [this.#footage, this.#source] = [footage, source];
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
      warnings: [...run?.warnings ?? []].slice(0, 20).map(withoutDropFolders),
      previewing: reading ?? this.#developer.work,
      writing: this.#writer.work,
      written: this.#writer.outcome,
      source: this.#source,
      trail: this.#trail?.preview.status,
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
    const { picture, facts, serial } = await this.#developer.develop(footage, words, request);
    return await pictureReply(footage.run, picture, { ...facts, serial });
  }

  /** Starts on a video, unless it is the one in hand, and returns its serial number. */
  async #previewTrail({ settings }: TrailRequest): Promise<number | void> {
    if (settings === undefined) return this.#endTrail();
    const words = this.#words(settings, this.#output), key = JSON.stringify(words);
    const command = await parseCommand({ typed: words });
    if (settings.trail === undefined) throw new UsageError("expected the length of a trail");
    if (this.#trail?.key !== key) {
      this.#endTrail();
      this.#trail = { key, preview: new TrailPreview(++this.#trails, this.#loaded, command, () => this.onChange()) };
      this.onChange();
    }
    return this.#trails;
  }

  #endTrail(): void {
    this.#trail?.preview[Symbol.dispose]();
    this.#trail = undefined;
  }

  /** The part of a frame that holds its mask, as the study behind a preview has it. */
  async #mask(serial: number, frame: number): Promise<Response> {
    const { signal } = new AbortController();
    const { subject, offset } = this.#developer.origins(serial)?.subject ?? {};
    if (!subject?.positions.includes(frame - offset!)) throw new Refusal(404, "this frame has no mask");
    const [whole] = await this.#developer.study.inTurn(
      { signal, onProgress() {} },
      () => subject.masksOf([frame - offset!]),
    );
    const mask = maskIn(whole.picture());
    if (!mask) throw new Refusal(404, "this frame has no mask");
    return await pictureReply(this.#loaded.run, frameOfBytes(mask.cover, mask.area), mask.area);
  }

  async #export(request: Partial<ExportRequest>): Promise<Written> {
    const words = this.#words(request.settings, this.#writer.pathOf(request.name)), footage = this.#loaded;
    if (request.settings?.trail !== undefined) await refuseNumbered(this.#writer.pathOf(request.name));
    const { path, warnings } = await this.#writer.write(
      request,
      { guard: guardOf(footage.run), filesOf: (path) => [path] },
      async (_, feedback) => this.#run(await parseCommand({ typed: words }), footage, feedback),
    );
    this.#launch.onExport(path, words);
    const joins = `${path} lies among the inputs, so an export under another name would read it as a frame`;
    return { path, warnings: footage.wouldRead(path) ? [...warnings, joins] : warnings };
  }

  /** Runs an export's command. A strobe comes from the study that its previews came from. */
  #run(command: Command, footage: Footage, feedback: Feedback): Promise<void> {
    return this.#launch.runJob(command, feedback, async (run, frames, recipe, wanted = []) => {
      if (!keepsStudy(recipe.mode)) return await compose(run, frames, recipe, wanted);
      const make = (): Promise<Outcome> => this.#developer.study.make({ footage, command, recipe, wanted }, feedback);
      const { result, report, warnings } = await run.timed(recipe.mode.name, make);
      Object.assign(run.report, report);
      warnings.forEach(run.warn);
      return result;
    });
  }

  async #save(request: Partial<ProjectRequest>): Promise<Written> {
    if (suffixOf(this.#writer.pathOf(request.name)) !== "marey") {
      throw new UsageError("a project's name ends in .marey");
    }
    const words = this.#words(request.settings, this.#writer.pathOf(request.output)), dropped = this.#dropped;
    const intent = { guard: guardOf(this.#loaded.run), filesOf: (path: string): string[] => [path] };
    return await this.#writer.write(request, intent, async (path, { onWarning }) => {
      if (dropped && !statIfThere(this.#copies.get(dropped) ?? "")) {
        this.#copies.set(dropped, copyBeside(path, dropped));
        onWarning(`The project needs what you dropped, so that was copied to ${this.#copies.get(dropped)}`);
      }
      const plugins = await writeProject(path, words.map((word) => this.#copies.get(word) ?? word));
      if (plugins.length > 0) {
        onWarning(`A project loads no code, so name ${plugins.join(", ")} again when you open it`);
      }
    });
  }

  [Symbol.dispose](): void {
    this.#endTrail();
    this.#developer[Symbol.dispose]();
    this.#footage?.[Symbol.dispose]();
    this.#drops[Symbol.dispose]();
  }
}
