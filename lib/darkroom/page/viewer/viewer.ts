// The page of `animate` and `display`.
import type { Status, ViewerSetup } from "../../shared/protocol.ts";
import { addReadout, type StillFrame } from "../stage/readout.ts";
import { Stage } from "../stage/stage.ts";
import { counted } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box, element } from "../ui/dom.ts";
import { Opener } from "../ui/opening.ts";
import { showWriting } from "../ui/save_dialog.ts";
import { Shell } from "../ui/shell.ts";
import type { Shown } from "./frame_store.ts";
import { Info } from "./info.ts";
import { Player } from "./player.ts";
import { saveAs } from "./saving.ts";
import { createTransport } from "./transport.ts";

/** What a frame's name adds to the heading, which may be its folder, or its file. */
function nameBeside(heading: string, name: string): string {
  const folder = heading.replace(/[/\\]?$/, "");
  if (name.replace(/\[\d+\]$/, "") === heading || /^frame \d+$/.test(name)) return "";
  return name.startsWith(folder) && /[/\\]/.test(name.charAt(folder.length)) ? name.slice(folder.length + 1) : name;
}

/** Builds the page, and returns what takes each status. */
export function startViewer({ tool, playback, shelf, opens }: ViewerSetup): (status: Status) => void {
  const stage = new Stage(), info = new Info(), opener = opens ? new Opener() : undefined;
  const problem = element("p", { class: "chip problem", role: "alert" });
  let status: Status | undefined, current: StillFrame | undefined;

  const player = new Player(playback, { side: () => stage.side, show, onChange });
  const transport = createTransport(player),
    updateReadout = addReadout(stage, () => player.playing ? undefined : current);
  const empty = opener?.invitation("Drop pictures here", "Stills, an animation, a video or a whole folder.") ??
    box("invitation", element("p", {}, "Waiting for the first frame…"));
  empty.hidden = true;
  stage.node.append(empty, problem, info.node);
  // While it plays, the next frame is sharper anyway.
  stage.onRescale = () => player.playing || player.refresh();

  const showBackdrop = (on?: boolean): boolean => document.body.classList.toggle("backdrop", on);
  const save = (): void => current && saveAs(shelf, current.index, current.facts.name, player.count);
  const actions = {
    ...opener && { open: opener.action },
    save: { label: "Save as", keys: ["Ctrl+s"], icon: "save", run: save },
    info: info.action,
    backdrop: { label: "Backdrop on or off", keys: ["b"], run: () => showBackdrop() },
    escape: {
      label: "Close the info or the backdrop",
      keys: ["Escape"],
      run: () => info.node.hidden ? showBackdrop(false) : info.close(),
    },
  } satisfies Record<string, Action>;
  const shell = new Shell({
    tool,
    actions: { Playing: transport.actions, Looking: stage.actions, Picture: actions },
    buttons: [box("rule"), info.button, opener && button(opener.action), button(actions.save, "Save as", "plain")],
    content: [stage.node, transport.node],
  });
  document.body.style.setProperty("--backdrop", playback.backdrop ?? "black");
  showBackdrop(playback.backdrop !== undefined);

  function show(index: number, frame: Shown | Error): void {
    problem.textContent = frame instanceof Error ? frame.message : "";
    stage.node.classList.toggle("failed", frame instanceof Error);
    current = frame instanceof Error ? undefined : { index, facts: frame.facts };
    if (!(frame instanceof Error)) stage.show(frame.bitmap, frame.facts, frame.facts.name);

    info.describe(index);
  }

  function onChange(): void {
    const { title = "", count = 0, complete = true } = status ?? {}, { facts } = current ?? {};
    const parts = [
      facts && nameBeside(facts.caption ?? title, facts.name),
      facts && `${facts.width} × ${facts.height}`,
      (count > 1 || !complete) && `${counted(count, "frame")}${complete ? "" : " so far"}`,
    ];
    shell.setTitle(facts?.caption ?? title, parts.filter(Boolean).join("  ·  "));
    transport.update();
    stage.showLoading(player.loading);
    updateReadout();
  }

  return (next) => {
    if (next.version !== status?.version && !next.continues) stage.fit();
    status = next;
    empty.hidden = next.count > 0;
    shell.warnOf(next);
    showWriting(next.writing);
    player.follow(next);
  };
}
