// Puts frames of the clip on the stage. The reduced one shows at once, and the true one once the playhead rests.
import type { FrameFacts, Size } from "../../shared/protocol.ts";
import { fetchPicture, messageOf, suffices } from "../server.ts";
import type { StillFrame } from "../stage/readout.ts";
import type { Stage } from "../stage/stage.ts";
import { coalesced } from "../tools.ts";

export interface WantedFrame {
  /** That of the clip. */
  readonly version: number;
  readonly index: number;
  readonly size: Size;
  /** Whether the reduced frame is enough. */
  readonly rough: boolean;
}

export class SourceView {
  /** The true frame, while it is on the stage. */
  still?: StillFrame;
  /** The number of the frame on the stage, and its file. */
  caption = "";
  /** Why the frame cannot be shown. */
  problem?: string;
  readonly #stage: Stage;
  readonly #onShow: () => void;
  #wanted?: WantedFrame;
  /** What is on the stage, and the greatest `side` that it is sharp enough for. */
  #shown?: { readonly frame: WantedFrame; side: number };

  constructor(stage: Stage, onShow: () => void) {
    [this.#stage, this.#onShow] = [stage, onShow];
  }

  /** Shows a frame, or leaves the stage to others. */
  want(frame: WantedFrame | undefined): void {
    this.#wanted = frame;
    if (frame) this.#load();
    else [this.#shown, this.still, this.problem, this.caption] = [undefined, undefined, undefined, ""];
    this.#showLoading();
  }

  #showLoading(): void {
    const isThere = this.#wanted?.rough || (this.#shown && this.#isWanted(this.#shown.frame));
    this.#stage.showLoading(isThere ? undefined : this.#wanted?.index);
  }

  #announce(index: number, name = ""): void {
    const file = name.replace(/^.*[/\\]|\[\d+\]$|^frame \d+$/gs, "");
    this.caption = file ? `Frame ${index}  ·  ${file}` : `Frame ${index}`;
    this.#showLoading();
    this.#onShow();
  }

  #isWanted({ version, index }: WantedFrame): boolean {
    return this.#wanted?.version === version && this.#wanted.index === index;
  }

  readonly #load = coalesced(async () => {
    const frame = this.#wanted;
    if (!frame) return;
    try {
      if (!this.#shown || !this.#isWanted(this.#shown.frame)) await this.#showReduced(frame);
      if (!frame.rough && this.#isWanted(frame) && (this.#shown?.side ?? 0) < this.#stage.side) {
        await this.#showTrue(frame);
      }
    } catch (error) {
      if (this.#wanted) {
        [this.#shown, this.still, this.problem] = [{ frame, side: Infinity }, undefined, messageOf(error)];
        this.#announce(frame.index);
      }
    }
    this.#onShow();
  });

  async #showReduced(frame: WantedFrame): Promise<void> {
    const { bitmap, facts } = await fetchPicture<{ name: string }>("small", { index: frame.index });
    // While the playhead moves, a frame that it has just passed is better than none.
    if (this.#wanted) {
      this.#stage.show(bitmap, frame.size, `Frame ${frame.index}, reduced`);
      [this.#shown, this.still, this.problem] = [{ frame, side: 0 }, undefined, undefined];
      this.#announce(frame.index, facts.name);
    }
    bitmap.close();
  }

  async #showTrue(frame: WantedFrame): Promise<void> {
    const { index } = frame, { side } = this.#stage, picture = await fetchPicture<FrameFacts>("frame", { index, side });
    if (this.#isWanted(frame)) {
      this.#stage.show(picture.bitmap, picture.facts, `Frame ${index}`);
      this.#shown = { frame, side: suffices(picture, Infinity) ? Infinity : side };
      this.still = { index, facts: picture.facts };
    }
    picture.bitmap.close();
  }
}
