// The server's side of `animate` and `display`.
import type { Frames } from "../engine/frames.ts";
import { withStep } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { autoOrient } from "../operators/geometry/orient.ts";
import { guardOf } from "../pipeline/guard/guard.ts";
import { type Captioner, frameRoutes } from "./reel/frame_routes.ts";
import { Reel } from "./reel/reel.ts";
import { withoutDropFolders } from "./server/drop_folders.ts";
import { Drops, titleOfDrop } from "./server/drops.ts";
import { bodyOf, Refusal, type Routes } from "./server/replies.ts";
import type { Application } from "./server/site.ts";
import { Writer } from "./server/writer.ts";
import type { Playback, SaveRequest, Status, ViewerSetup, Written } from "./shared/protocol.ts";
import { checkDestination, destinationOf, pathOfFrame, type SaveOptions, stageTo } from "../pipeline/save/save.ts";
import { startRun } from "../pipeline/start_run.ts";

/** What a viewer shows. Disposing of it ends its run. */
export interface Exhibit extends Disposable {
  readonly run: Run;
  /** Absent if they are added to the reel one by one. */
  readonly frames?: Frames;
  readonly title: string;
  readonly caption?: Captioner;
  /** How its frames are saved. */
  readonly saving?: SaveOptions;
}

export interface ViewerOptions {
  readonly tool: ViewerSetup["tool"];
  readonly playback: Playback;
  /** Opens what was dropped on the page. Without it, nothing can be. */
  open?(path: string): Promise<Exhibit>;
}

export class Viewer implements Application, Disposable {
  readonly routes: Routes;
  onChange: () => void = () => {};
  readonly #drops = new Drops();
  readonly #writer = new Writer("", () => this.onChange());
  #shown?: { readonly exhibit: Exhibit; readonly reel: Reel; readonly continues: boolean };
  #version = 0;

  constructor({ tool, playback, open }: ViewerOptions) {
    this.routes = {
      "GET setup": (): ViewerSetup => ({ tool, playback, opens: open !== undefined, shelf: this.#writer.shelf("") }),
      ...frameRoutes(() => ({ reel: this.#reel, caption: this.exhibit?.caption, upright: true })),
      ...open && this.#drops.routes(async (path) => {
        const exhibit = await open(path);
        await this.show({ ...exhibit, title: titleOfDrop(path) });
      }),
      "POST save": async (request) => this.#save(await bodyOf<SaveRequest>(request)),
      "POST cancel": () => this.#writer.cancel(),
    };
  }

  get exhibit(): Exhibit | undefined {
    return this.#shown?.exhibit;
  }

  get #reel(): Reel {
    if (!this.#shown) throw new Refusal(404, "there are no frames yet");
    return this.#shown.reel;
  }

  /** Puts other frames in the place of these, once their first has come. The viewer then owns the exhibit. */
  async show(exhibit: Exhibit, { continues = false } = {}): Promise<Reel> {
    const reel = new Reel(exhibit.run);
    try {
      if (exhibit.frames) await reel.fill(exhibit.frames);
    } catch (error) {
      reel[Symbol.dispose]();
      exhibit[Symbol.dispose]();
      throw error;
    }
    await this.#writer.idle();
    this.#close();
    this.#shown = { exhibit, reel, continues };
    this.#version++;
    reel.onChange = () => this.onChange();
    this.onChange();
    return reel;
  }

  status(): Status {
    const { exhibit, reel, continues } = this.#shown ?? {};
    return {
      version: this.#version,
      continues,
      title: exhibit?.title ?? "",
      count: reel?.length ?? 0,
      complete: reel?.complete ?? true,
      failure: reel?.failure,
      warnings: [...exhibit?.run.warnings ?? []].slice(0, 20).map(withoutDropFolders),
      writing: this.#writer.work,
    };
  }

  idle(): Promise<void> {
    return this.#writer.idle();
  }

  #save(request: Partial<SaveRequest>): Promise<Written> {
    const reel = this.#reel, { exhibit } = this.#shown!, { index } = request;
    if (index !== undefined && !(Number.isInteger(index) && reel.entries[index])) {
      throw new Refusal(404, `expected a frame from 0 to ${reel.length - 1}, got ${index}`);
    }
    const positions = index === undefined ? [...reel.entries.keys()] : [index];
    const guard = guardOf(exhibit.run);
    // What is saved is what is seen, also in a format that has no room for the tag.
    const frames = reel.pick(positions).mapPlans((plan) =>
      plan.header && (plan.header.meta.orientation ?? 1) === 1 ? plan : withStep(plan, autoOrient.definition, {})
    );
    const filesOf = async (path: string): Promise<string[]> => {
      const to = await destinationOf(path, exhibit.saving);
      return to.numbered ? positions.map((_, at) => pathOfFrame(to, at)) : [to.path];
    };
    return this.#writer.write(request, { guard, filesOf }, async (path, feedback) => {
      using run = startRun(exhibit.run.options, feedback);
      using files = await stageTo(run, frames, await checkDestination(path, exhibit.saving));
      files.commit();
    });
  }

  #close(): void {
    this.#shown?.reel[Symbol.dispose]();
    this.#shown?.exhibit[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    this.#close();
    this.#drops[Symbol.dispose]();
  }
}
