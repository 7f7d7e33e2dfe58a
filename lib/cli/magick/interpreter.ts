// Carries out the parts of a command line, from left to right.
import { blame, LimitError, UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Layer } from "../../core/layer.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { makeFrame } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { hold, toClip } from "../../engine/spool.ts";
import { ImageList, needsWholeList } from "./image_list.ts";
import type { Call, Command, Option, Part, Script, Use } from "./options/option.ts";
import { readImages } from "./input/reading.ts";
import { isOperator, spelling, usesIn } from "./parse/parts.ts";
import { readUse } from "./parse/script.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** The escapes that print levels. */
const MEASURES = /%\[(fx:|pixel:|mean|min|max|standard)/i;

/** What the command has made so far at one level of parentheses. */
interface Level {
  readonly images: ImageList;
  /** Operators that came before the first image, each with the settings that were typed before it. */
  readonly waiting: { use: Use; typed: Partial<Settings> }[];
  /** The settings at the opening parenthesis. */
  readonly outer: Settings;
}

/** Carries out one command. */
export class Interpreter implements Command {
  readonly run: Run;
  readonly script: Script;
  settings: Settings = DEFAULT_SETTINGS;
  readonly registers: Map<string, Clip> = new Map();
  asStored: boolean;
  byNumber = false;
  layers?: WeakMap<Frame, readonly Layer[] | undefined>;
  inPlace = false;
  announces = true;
  hasMadeImages = false;
  needsFineTones: boolean;
  readonly #levels: Level[] = [];
  readonly #uses: readonly Use[];
  readonly #manyTones: boolean;
  #typed: Partial<Settings> = {};
  #current = "";

  constructor(run: Run, script: Script) {
    this.run = run;
    this.script = script;
    const uses = this.#uses = usesIn(script.parts);
    this.needsFineTones = uses.some(({ option: { name }, args: [argument] }) =>
      name === "depth" ? Number(argument) > 8 : /^(format|print)$/.test(name) && MEASURES.test(argument)
    );
    this.#manyTones = uses.filter(({ option }) => option.tones).length > 1;
    this.asStored = !uses.some(({ option }) => /^(chrono|ninox-)/.test(option.name));
    this.#open();
  }

  get images(): ImageList {
    return this.#levels.at(-1)!.images;
  }

  get outerImages(): ImageList {
    return (this.#levels.slice(0, -1).findLast(({ images }) => !images.isEmpty) ?? this.#levels.at(-1)!).images;
  }

  has(name: string): boolean {
    return this.#uses.some(({ option, plus }) => option.name === name && !plus);
  }

  async optionNamed(name: string): Promise<Option | undefined> {
    return (await import("./options/table.ts")).optionTable().get(name);
  }

  set(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    this.#typed = { ...this.#typed, ...changes };
  }

  explainer(): (error: unknown) => unknown {
    const option = this.#current;
    return (error) => error instanceof UsageError && option ? blame(error, option) : error;
  }

  async read(name: string, indirect = false): Promise<Clip> {
    return await toClip(this.run, await readImages(this, name, indirect));
  }

  async readFrame(name: string, indirect = false): Promise<Frame> {
    return await this.run.callHere(makeFrame, (await this.read(name, indirect)).items[0]);
  }

  async holdAll(): Promise<void> {
    for (const { images } of this.#levels) images.replace(await hold(this.run, images.frames));
  }

  async perform(parts: readonly Part[]): Promise<void> {
    for (const part of parts) {
      if (typeof part === "object" && "file" in part) {
        this.images.add(await readImages(this, part.file));
        continue;
      }
      await this.#applyWaiting();
      if (part === "(") this.#open();
      else if (part === ")") this.#close();
      else if (isOperator(part) && this.images.isEmpty && !part.option.standsAlone) {
        this.#levels.at(-1)!.waiting.push({ use: part, typed: this.#typed });
      } else await this.#apply(part);
    }
    await this.#applyWaiting();
  }

  async applyTo(frames: Frames, words: readonly string[], changes: Partial<Settings> = {}): Promise<Frames> {
    const aside = new Interpreter(this.run, this.script), table = (await import("./options/table.ts")).optionTable();
    aside.settings = { ...this.settings, region: undefined, mask: undefined, ...changes };
    aside.images.add(frames);
    for (let at = 0, use; at < words.length; at += 1 + use.args.length) {
      await aside.#apply(use = readUse(words, at, table));
    }
    return aside.images.frames;
  }

  #open(): void {
    const { nesting } = this.run.limits;
    if (this.#levels.length > nesting) {
      throw new LimitError(`parentheses are nested deeper than the limit of ${nesting}; raise it with --max-nesting`);
    }
    this.#levels.push({ images: new ImageList(this), waiting: [], outer: this.settings });
  }

  #close(): void {
    const { images, outer, waiting } = this.#levels.pop()!;
    if (waiting.length > 0) throw new UsageError(`${spelling(waiting[0].use)}: there is no image in its parentheses`);
    this.images.add(images.frames);
    const respect = this.has("respect-parentheses") || this.has("respect-parenthesis");
    this.settings = respect ? outer : { ...this.settings, region: outer.region, mask: outer.mask };
  }

  /** As in ImageMagick, a waiting operator also sees settings after it, unless one before it says otherwise. */
  async #applyWaiting(): Promise<void> {
    const { waiting, images } = this.#levels.at(-1)!, latest = this.settings;
    if (waiting.length === 0 || images.isEmpty) return;
    for (const { use, typed } of waiting.splice(0)) {
      this.settings = { ...latest, channel: undefined, region: undefined, mask: undefined, ...typed };
      await this.#apply(use);
    }
    this.settings = latest;
  }

  async #apply(use: Use): Promise<void> {
    const { option, plus, args, flags } = use, { images } = this, operates = isOperator(use);
    const beforeHarsh = this.#uses.indexOf(use) < this.#uses.findLastIndex(({ option }) => option.harsh);
    if (operates && !option.lossless && (this.needsFineTones || beforeHarsh || (option.tones && this.#manyTones))) {
      const { widen } = await import("../../operators/lists/depth.ts");
      images.replace(widen(images.frames));
    }
    if (operates && args.some(needsWholeList)) await images.all();
    images.confinable = operates && !option.lossless;
    this.#current = spelling(use);
    const call: Call = {
      name: option.name,
      plus,
      args,
      argument: args[0] ?? "",
      settings: this.settings,
      images,
      run: this.run,
      command: this,
      flags,
      set: (changes) => this.set(changes),
      read: (name) => this.read(name),
      text: async (text) => text.startsWith("@") ? await (await import("./input/text_files.ts")).textOf(text) : text,
    };
    try {
      await option.action?.(call);
    } catch (error) {
      throw this.explainer()(error);
    } finally {
      images.confinable = false;
      this.#current = "";
    }
    if (/^(resize|thumbnail)$/.test(option.name) && images.frames instanceof Clip) {
      images.replace((await import("./input/reduce.ts")).decodeSmaller(images.frames, this.settings));
    }
  }
}
