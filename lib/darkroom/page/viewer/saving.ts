import type { SaveRequest, Shelf } from "../../shared/protocol.ts";
import { post } from "../server.ts";
import { counted } from "../tools.ts";
import { box, element } from "../ui/dom.ts";
import { openSaveDialog, stemOf } from "../ui/save_dialog.ts";
import { segments } from "../ui/widgets.ts";

function suggestion(frameName: string): string {
  const stem = stemOf(frameName.replace(/^.*[/\\]|\[\d+\]$/g, "")).replace(/[%:]/g, "");
  return `${/[\p{L}\d]/u.test(stem) ? stem : "picture"}-copy.png`;
}

/** Offers to save one frame, or all of them. */
export function saveAs(shelf: Shelf, index: number, frameName: string, count: number): void {
  let all = false;
  const hint = "All frames need a format such as GIF or MP4, or a number in the name, as in frame-%04d.png.";
  const note = element("p", { class: "note", hidden: true }, hint);
  const scope = segments("Frames", [["one", `Frame ${index}`], ["all", `All ${counted(count, "frame")}`]], (value) => {
    all = value === "all";
    note.hidden = !all;
  });
  scope.show("one");
  openSaveDialog({
    verb: "Save",
    shelf,
    name: suggestion(frameName),
    extras: count > 1 && box("extras", box("save-row", element("span", {}, "Frames"), scope.node), note),
    write: (request) => post("save", { ...request, index: all ? undefined : index } satisfies SaveRequest),
  });
}
