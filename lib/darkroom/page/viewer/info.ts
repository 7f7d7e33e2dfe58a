// The panel that describes the frame on show.
import type { Description } from "../../shared/protocol.ts";
import { ask, messageOf } from "../server.ts";
import { coalesced } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { element, fill } from "../ui/dom.ts";

export class Info {
  readonly action: Action = { label: "Image info", keys: ["?", "i"], icon: "info", run: () => this.#toggle() };
  readonly button = button(this.action);
  readonly #list = element("dl");
  readonly node = element("aside", { class: "info", "aria-label": "Image info", hidden: true }, this.#list);
  #index?: number;

  /** Describes another frame, if the panel is open. */
  describe(index: number): void {
    this.#index = index;
    this.#update();
  }

  close(): void {
    if (!this.node.hidden) this.#toggle();
  }

  #toggle(): void {
    this.node.hidden = !this.node.hidden;
    this.button.ariaPressed = String(!this.node.hidden);
    this.#update();
  }

  readonly #update = coalesced(async () => {
    if (this.node.hidden || this.#index === undefined) return;
    const rows = await ask<Description>("info", { index: this.#index }).catch((error) => [["Error", messageOf(error)]]);
    fill(this.#list, ...rows.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));
  });
}
