// The page of `darkroom`.
import type { DarkroomSetup, Status } from "../../shared/protocol.ts";
import { Stage } from "../stage/stage.ts";
import { counted } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box } from "../ui/dom.ts";
import { Opener } from "../ui/opening.ts";
import { Shell } from "../ui/shell.ts";
import { segments } from "../ui/widgets.ts";
import { followClips } from "./clips.ts";
import { createCommandBar } from "./command_bar.ts";
import { Easel } from "./easel.ts";
import { Exporting } from "./exporting.ts";
import { Filmstrip } from "./filmstrip.ts";
import { Marks } from "./marks.ts";
import { wordingOf } from "./messages.ts";
import { createPanel } from "./panel.ts";
import { Session, type View } from "./session.ts";
import { createToolbar } from "./toolbar.ts";

function frameActions(session: Session, { trail }: Easel): Record<string, Action> {
  const here = (): number => session.state.playhead;
  const nudge = (direction: number): void =>
    session.nudgePose(session.state.view === "source" ? here() : session.state.pointedPose, direction);
  return {
    next: { label: "Next frame", keys: ["ArrowRight"], run: () => session.scrub(here() + 1) },
    play: {
      label: "Next frame; play a video",
      keys: ["Space"],
      run: () => session.playsVideo ? trail.togglePlaying() : session.scrub(here() + 1),
    },
    previous: { label: "Previous frame", keys: ["Backspace", "ArrowLeft"], run: () => session.scrub(here() - 1) },
    first: { label: "Go to the in point", keys: ["Home"], run: () => session.scrub(session.trim.start) },
    last: { label: "Go to the out point", keys: ["End"], run: () => session.scrub(session.trim.end - 1) },
    in: { label: "Set the in point here", keys: ["i"], run: () => session.retrim({ start: here() }) },
    out: { label: "Set the out point here", keys: ["o"], run: () => session.retrim({ end: here() + 1 }) },
    pose: { label: "This pose on or off", keys: ["p"], run: () => session.togglePose(here()) },
    earlier: { label: "Nudge the pose a frame back", keys: [","], run: () => nudge(-1) },
    later: { label: "Nudge the pose a frame on", keys: ["."], run: () => nudge(1) },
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
  const session = new Session(setup), stage = new Stage(), opener = new Opener(), takeClip = followClips(session);
  const easel = new Easel(session, stage), command = createCommandBar(session, setup.shelf);
  const filmstrip = new Filmstrip(session), exporting = new Exporting(session, setup);
  const marks = new Marks(session, stage), toolbar = createToolbar(session);
  const empty = opener.invitation("Drop a clip here", "A video, a burst of stills, or a folder of them.");
  empty.hidden = true;
  marks.banner.append(easel.trail.controls);
  stage.node.append(empty, exporting.node);

  const viewing = (view: View, label: string, keys: string[]): Action => ({
    label,
    keys,
    run: () => view === "result" ? session.mark(undefined) : session.update({ view }),
  });
  const actions = {
    result: viewing("result", "Show the result", ["r", "Escape"]),
    mask: viewing("mask", "Show the mask", ["m"]),
    source: viewing("source", "Show the source frame", ["s"]),
    fullSize: easel.fullSize,
    undo: { label: "Undo", keys: ["Ctrl+z"], icon: "undo", run: () => session.undo() },
    redo: { label: "Redo", keys: ["Ctrl+Shift+z"], icon: "redo", run: () => session.redo() },
    copy: command.copy,
    open: opener.action,
    ...exporting.actions,
  } satisfies Record<string, Action>;
  const [undo, redo, save] = [actions.undo, actions.redo, actions.save].map((action) => button(action));
  const exportButton = button(actions.export, "Export", "primary");
  const shell = new Shell({
    tool: "darkroom",
    actions: {
      Picture: actions,
      Frames: frameActions(session, easel),
      Tools: { ...toolbar.actions, ...marks.brush.actions },
      Looking: stage.actions,
    },
    centre: viewSwitch(session),
    buttons: [box("rule"), button(opener.action), button(opener.folderAction), save, exportButton],
    content: [
      box("workbench", undo, redo, box("rule"), toolbar.node, marks.banner),
      stage.node,
      filmstrip.node,
      createPanel(session),
      command.node,
    ],
  });

  let title = "";
  session.listen(() => {
    const { clip, count, complete } = session.state;
    shell.setTitle(
      title,
      clip ? `${clip.width} × ${clip.height}  ·  ${complete ? counted(count, "frame") : "reading…"}` : "",
    );
    exportButton.disabled = save.disabled = !clip || !session.isReady;
    [undo.disabled, redo.disabled] = [!session.canUndo, !session.canRedo];
    // Trimming makes sense only once the length is known.
    filmstrip.node.inert = !complete;
  });
  session.update();

  return (status) => {
    [title, empty.hidden] = [status.title, status.count > 0];
    document.body.classList.toggle("no-clip", status.count === 0);
    // What is said on opening counts the whole clip.
    shell.warnOf(status, (message) => wordingOf(session, message, (frame) => frame).text);
    exporting.follow(status);
    easel.follow(status);
    if (takeClip(status)) stage.fit();
  };
}
