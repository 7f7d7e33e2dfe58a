// A viewer for frames that another tool is still writing.
import { messageOf } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { Viewer } from "../../darkroom/viewer.ts";
import { planOfFrame } from "../../engine/plan.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { openInputs } from "../../pipeline/open/open.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { say, terminalFeedback } from "../terminal.ts";
import { host } from "./hosting.ts";

/** Milliseconds that a browser has to start. A batch job that nobody watches must still end. */
const PATIENCE = 15_000;

/** Disposing of it stops the server. */
export interface LiveViewer extends Disposable {
  /** Adds a file that has been written, or a frame. It neither waits nor fails. */
  show(what: string | Frame): void;
  /** Says that all frames have come, and settles once the last tab has closed. */
  finish(): Promise<void>;
}

/** Opens a page that shows each frame as it comes. It saves nothing over the `inputs` that they are made of. */
export async function startLiveViewer(title: string, inputs: Iterable<string>): Promise<LiveViewer> {
  const run = startRun({ threads: 1, onWarning: terminalFeedback().onWarning });
  guardOf(run).reads(inputs);
  const viewer = new Viewer({ tool: "display", playback: { playing: false, delay: 1 / 25, pause: 0, follows: true } });
  const reel = await viewer.show({ run, title, [Symbol.dispose]: () => run[Symbol.dispose]() });
  const { site, opened } = host(viewer, { open: true, port: 0 });
  let adding = Promise.resolve();
  const add = async (what: string | Frame): Promise<void> => {
    const plans = typeof what === "string"
      ? (await openInputs(run, [what], { literal: true })).plans(run)
      : [planOfFrame(what)];
    for await (const plan of plans) reel.add(await reel.lasting(plan));
  };
  return {
    show(what): void {
      adding = adding.then(() => add(what)).catch((error) => run.warn(`-display: ${messageOf(error)}`));
    },
    async finish(): Promise<void> {
      await adding;
      reel.end();
      if (site.isWatched) say("All frames are written; close the page to end");
      await site.deserted(opened ? PATIENCE : 0);
    },
    [Symbol.dispose](): void {
      site[Symbol.asyncDispose]();
      viewer[Symbol.dispose]();
    },
  };
}
