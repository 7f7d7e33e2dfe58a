// What the viewer and the darkroom both have: the top bar, its actions, and the end.
import type { Status } from "../../shared/protocol.ts";
import { quit } from "../server.ts";
import { type Action, type ActionGroups, bindKeys, button, showKeys } from "./actions.ts";
import { box, type Child, element } from "./dom.ts";
import { switchTheme } from "./theme.ts";
import { toast, toasts } from "./toasts.ts";

function toggleFullScreen(): void {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
}

export interface ShellParts {
  /** The tool's name, and the class of the page. */
  readonly tool: string;
  readonly actions: ActionGroups;
  readonly centre?: Child;
  readonly buttons: readonly Child[];
  readonly content: readonly Child[];
}

export class Shell {
  readonly #title = element("h1");
  readonly #subtitle = box("subtitle");
  readonly #tool: string;
  readonly #told = new Set<string>();

  constructor({ tool, actions, centre, buttons, content }: ShellParts) {
    const general = {
      keys: { label: "Keys", keys: ["F1", "h"], icon: "keys", run: (): void => showKeys(all) },
      theme: { label: "Light or dark", keys: ["t"], icon: "theme", run: switchTheme },
      fullScreen: { label: "Full screen", keys: ["f"], run: toggleFullScreen },
      quit: { label: "Quit", keys: ["Ctrl+q"], run: quit },
    } satisfies Record<string, Action>;
    const all: ActionGroups = { ...actions, General: general };
    const bar = element(
      "header",
      { class: "bar" },
      box("heading", element("img", { src: "icon.svg", alt: "marey" }), box("titles", this.#title, this.#subtitle)),
      box("centre", centre),
      box("buttons", button(general.keys), button(general.theme), ...buttons),
    );
    this.#tool = tool;
    bindKeys(all);
    document.body.append(box(`app ${tool}`, bar, ...content), toasts);
  }

  setTitle(title: string, subtitle: string): void {
    const heading = title || `marey ${this.#tool}`;
    if (this.#title.textContent !== heading) {
      this.#title.textContent = this.#title.title = heading;
      document.title = title ? `${title} · marey` : heading;
    }
    this.#subtitle.textContent = subtitle;
  }

  /** Shows each warning of a status once. */
  warnOf({ version, warnings, failure }: Status, reword = (message: string): string => message): void {
    for (const message of failure ? [...warnings, failure] : warnings) {
      if (!this.#told.has(`${version} ${message}`)) toast(reword(message), "warning");
      this.#told.add(`${version} ${message}`);
    }
  }
}

/** Says that marey is gone. The page stays, since its command line may still be wanted. */
export function showEnded(): void {
  document.querySelector("dialog")?.close();
  document.body.classList.add("ended");
  document.body.append(
    element("div", { class: "farewell", role: "alert" }, "marey has ended. You can close this tab."),
  );
}
