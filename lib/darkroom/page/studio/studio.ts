// The page of `darkroom`.
import type { ClipFacts, DarkroomSetup, ExportRequest, Status } from "../../shared/protocol.ts";
import { ask, post } from "../server.ts";
import { Stage } from "../stage/stage.ts";
import { counted } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box } from "../ui/dom.ts";
import { Opener } from "../ui/opening.ts";
import { openSaveDialog, showWriting } from "../ui/save_dialog.ts";
import { Shell } from "../ui/shell.ts";
import { complain } from "../ui/toasts.ts";
import { segments } from "../ui/widgets.ts";
import { createCommandBar } from "./command_bar.ts";
import { Easel } from "./easel.ts";
import { Filmstrip } from "./filmstrip.ts";
import { Marks } from "./marks.ts";
import { createPanel, fieldList } from "./panel.ts";
import { Session, type View } from "./session.ts";

function frameActions(session: Session): Record<string, Action> {
  const here = (): number => session.state.playhead;
  return {
    next: { label: "Next frame", keys: ["Space", "ArrowRight"], run: () => session.scrub(here() + 1) },
    previous: { label: "Previous frame", keys: ["Backspace", "ArrowLeft"], run: () => session.scrub(here() - 1) },
    first: { label: "Go to the in point", keys: ["Home"], run: () => session.scrub(session.trim.start) },
    last: { label: "Go to the out point", keys: ["End"], run: () => session.scrub(session.trim.end - 1) },
    in: { label: "Set the in point here", keys: ["i"], run: () => session.retrim({ start: here() }) },
    out: { label: "Set the out point here", keys: ["o"], run: () => session.retrim({ end: here() + 1 }) },
    pose: { label: "This pose on or off", keys: ["p"], run: () => session.togglePose(here()) },
    exclude: { label: "Leave this frame out", keys: ["x"], run: () => session.toggleExcluded(here()) },
  };
}

function viewSwitch(session: Session): HTMLElement {
  const { node, show } = segments("View", [
    ["result", "Result", "The picture (R)"],
    ["mask", "Mask", "What covers the background, or which frame shows (M)"],
    ["source", "Source", "One frame of the clip (S)"],
  ], (view) => session.update({ view: view as View }));
  session.listen(() => {
    show(session.state.view);
    node.querySelector<HTMLInputElement>("[value=mask]")!.disabled = !session.mode.hasMask;
  });
  return node;
}

/** Builds the page, and returns what takes each status. */
export function startStudio(setup: DarkroomSetup): (status: Status) => void {
  const { shelf, form } = setup, session = new Session(setup), stage = new Stage(), opener = new Opener();
  const easel = new Easel(session, stage), command = createCommandBar(session, shelf);
  const filmstrip = new Filmstrip(session), saving = fieldList(session, () => form.saving);
  const empty = opener.invitation("Drop a clip here", "A video, a burst of stills, or a folder of them.");
  empty.hidden = true;
  stage.node.append(empty);
  new Marks(session, stage);

  const exportPicture = (): void =>
    session.state.clip && openSaveDialog({
      verb: "Export",
      shelf,
      name: session.state.output,
      extras: saving.node,
      onRename: (output) => session.update({ output: output || shelf.suggestion }),
      write: (request) => post("export", { ...request, settings: session.settings } satisfies ExportRequest),
    });
  const viewing = (view: View, label: string, keys: string[]): Action => ({
    label,
    keys,
    run: () => session.update({ view }),
  });
  const actions = {
    result: viewing("result", "Show the result", ["r", "Escape"]),
    mask: viewing("mask", "Show the mask", ["m"]),
    source: viewing("source", "Show the source frame", ["s"]),
    fullSize: easel.fullSize,
    undo: { label: "Undo", keys: ["Ctrl+z"], run: () => session.undo() },
    redo: { label: "Redo", keys: ["Ctrl+Shift+z"], run: () => session.redo() },
    copy: command.copy,
    open: opener.action,
    export: { label: "Export at full size", keys: ["e", "Ctrl+s"], icon: "save", run: exportPicture },
  } satisfies Record<string, Action>;
  const exporting = button(actions.export, "Export", "primary");
  const shell = new Shell({
    tool: "darkroom",
    actions: { Picture: actions, Frames: frameActions(session), Looking: stage.actions },
    centre: viewSwitch(session),
    buttons: [box("rule"), button(opener.action), exporting],
    content: [stage.node, filmstrip.node, createPanel(session), command.node],
  });

  let title = "";
  session.listen(() => {
    const { clip, count, complete } = session.state;
    shell.setTitle(
      title,
      clip ? `${clip.width} × ${clip.height}  ·  ${complete ? counted(count, "frame") : "reading…"}` : "",
    );
    exporting.disabled = !clip;

    // Trimming makes sense only once the length is known.
    filmstrip.node.inert = !complete;
  });
  session.update();

  return (status) => {
    const { version, count, complete } = status, { state } = session;
    [title, empty.hidden] = [status.title, count > 0];
    document.body.classList.toggle("no-clip", count === 0);
    shell.warnOf(status);
    showWriting(status.writing);
    easel.showWork(status.previewing);
    if (version !== state.version) {
      if (state.version > 0) session.replaceClip();
      session.update({ version, count, complete, clip: undefined, preview: undefined, playhead: 0, view: "result" });
      stage.fit();
      ask<ClipFacts>("clip").then((clip) => session.update({ clip }), complain);
    } else if (complete && !state.complete) session.update({ count, complete });
  };
}
