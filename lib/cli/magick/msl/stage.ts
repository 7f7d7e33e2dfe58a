// What the elements of a running script work on.
import { UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { Clip, type Frames, toFrames } from "../../../engine/frames.ts";
import { makeFrame } from "../../../engine/map.ts";
import { hold, toClip } from "../../../engine/spool.ts";
import { solidFrame } from "../../../operators/drawing/made/blank.ts";
import { imageOf } from "../image.ts";
import type { Command, Option } from "../options/option.ts";
import { readUse } from "../parse/script.ts";
import { optionTable } from "../options/table.ts";
import type { Step } from "./operators.ts";

/** One `<image>`. */
export interface Scope {
  /** Its images, while another's are the current ones. */
  frames: Frames;
  id?: string;
  /** The format that `magick` has asked for. */
  format?: string;
}

/** A text that stays as it is when an option fills in its escapes. */
export function literally(text: string): string {
  return text.replace(/[\\%&]|^@/g, "\\$&");
}

export class Stage {
  readonly command: Command;
  /** What `%[key]` stands for, by keys in lower case. */
  readonly variables: Map<string, string>;
  readonly options: ReadonlyMap<string, Option> = optionTable();
  scope: Scope = { frames: new Clip([]) };
  /** The scopes that the script may come back to, or name. */
  readonly #others = new Set<Scope>();

  constructor(command: Command, variables: ReadonlyMap<string, string>) {
    this.command = command;
    this.variables = new Map(variables);
  }

  /** Does some work on a new, empty list. With `stays`, that list is the current one afterwards. */
  async inNewImage(stays: boolean, work: () => Promise<void>): Promise<void> {
    const { command } = this, { images, settings } = command, outer = this.scope;
    outer.frames = images.frames;
    this.#others.add(outer);
    const inner = this.scope = { frames: new Clip([]) } as Scope;
    images.replace([]);
    await work();
    inner.frames = images.frames;
    if (inner.id !== undefined) this.#others.add(inner);
    if (outer.id === undefined) this.#others.delete(outer);
    command.settings = settings;
    this.scope = stays ? inner : outer;
    images.replace(this.scope.frames);
  }

  /** Carries out options of `convert`. */
  perform(steps: readonly Step[]): Promise<void> {
    const whole = steps.filter((step): step is string[] => !step.includes(undefined));
    return this.command.perform(whole.map((step) => readUse(step, 0, this.options)));
  }

  /** The current images, of which there must be some. */
  async current(): Promise<Clip> {
    const clip = await this.command.images.all();
    if (clip.length === 0) throw new UsageError("there is no image yet; <read> one before it");
    return clip;
  }

  /** The first picture of the `<image>` that has an id. */
  async imageNamed(id: string | undefined): Promise<Frame> {
    const { run } = this.command,
      scope = [...this.#others].findLast((other) => other.id?.toLowerCase() === id?.toLowerCase());
    if (id === undefined || !scope?.frames.length) {
      throw new UsageError(`expected the id of an earlier <image>, got "${id ?? ""}"`);
    }
    return await run.callHere(makeFrame, (await toClip(run, scope.frames)).items[0]);
  }

  /** Computes the images that wait their turn, since a file that they come from may be about to change. */
  async settle(): Promise<void> {
    for (const scope of this.#others) {
      if (scope !== this.scope) scope.frames = await hold(this.command.run, scope.frames);
    }
  }

  /** A text with its escapes filled in, once. A key of the script wins over a property of a file. */
  async expand(text: string): Promise<string> {
    if (!/[%\\]/.test(text)) return text;
    const { command, variables } = this, clip = await command.images.all();
    const list = clip.length > 0 ? clip : toFrames([solidFrame({ width: 1, height: 1 })]) as Clip;
    const valued = text.replace(/\\.|%%|%\[([^\]]*)\]/gs, (escape, key?: string) => {
      const value = key === undefined ? undefined : variables.get(key.toLowerCase());
      return value === undefined ? escape : literally(value);
    });
    return await imageOf(command, list.items[0], 0, list, command.settings).expand(valued);
  }
}
