// The command line that gives the picture on show.
import { commandGroups, plainPath, quoted } from "../../shared/command_line.ts";
import type { Shelf } from "../../shared/protocol.ts";
import { type Action, button } from "../ui/actions.ts";
import { element, fill } from "../ui/dom.ts";
import { complain, toast } from "../ui/toasts.ts";
import type { Session } from "./session.ts";

const DROPPED = "The input is marey's copy of what you dropped, and goes when marey ends. Save the project to keep it.";

export function createCommandBar(session: Session, { folder }: Shelf): { node: HTMLElement; copy: Action } {
  const code = element("code", { tabindex: 0, "aria-label": "Command line" });
  const note = element("span", { class: "tag", title: DROPPED }, "temporary input");
  const copy: Action = {
    label: "Copy the command line",
    keys: ["c"],
    icon: "copy",
    run: () => navigator.clipboard.writeText(code.textContent).then(() => toast("Copied the command line"), complain),
  };
  let shown = "";
  session.listen(() => {
    const { form, command: settings, output, state: { clip } } = session;
    const groups = commandGroups(form, clip?.inputs ?? [], settings, plainPath(folder, output))
      .map((words) => words.map((word) => quoted(word, form.shell)).join(" "));
    note.hidden = !clip?.dropped;
    // Rebuilding it would lose what the user has selected.
    if (shown === (shown = groups.join(" "))) return;
    const spans = groups.map((text) => {
      const [, flag = "", rest] = /^(--[\w-]+)?(.*)$/s.exec(text)!;
      return element("span", { class: text.length < 50 && "whole" }, element("i", {}, flag), rest);
    });
    fill(code, element("b", {}, "marey chrono"), ...spans.flatMap((span) => [" ", span]));
  });
  return { node: element("footer", { class: "command" }, code, note, button(copy)), copy };
}
