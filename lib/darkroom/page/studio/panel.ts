// The side panel: the modes, and the controls of the chosen one.
import { selectorControls } from "../../shared/command_line.ts";
import type { Control } from "../../shared/protocol.ts";
import { sentenceCase } from "../tools.ts";
import { box, element, fill } from "../ui/dom.ts";
import { type Choice, segments } from "../ui/widgets.ts";
import { editorOf } from "./editors.ts";
import { createField, type Field } from "./field.ts";
import type { Session } from "./session.ts";

/** The controls that the filmstrip stands for. */
const ON_THE_FILMSTRIP = ["frames"];
/** The controls that deal with the camera. */
const OF_THE_CAMERA = /^(shake|align|canvas|match-exposure)/;

/** In a mode with poses: the controls that choose them, and those that find the subject. The others are its look. */
const OF_THE_POSES = /^(poses|pose-frames|focus|order|shadows|fade)$/;
const OF_THE_SUBJECT = /^(region|subject|not-subject|detector|matte|brush)$/;
/** Controls that do something only while another has one of some values. */
const NEEDS: Readonly<Record<string, readonly [key: string, values: RegExp]>> = {
  "smear-strength": ["smear", /./],
  "smear-length": ["smear", /./],
  backdrop: ["layout", /row/],
  columns: ["layout", /grid/],
  times: ["layout", /./],
  "trail-only": ["trail", /./],
  layout: ["trail", /^$/],
  "plate-effects": ["trail", /^$/],
};

/** Fields that follow a changing list of controls. A field that stays in the list keeps its focus. */
export function fieldList(session: Session, controls: () => readonly Control[]): Field {
  const node = box("fields"), made = new Map<Control, Field>();
  const update = (): void => {
    const wanted = controls();
    for (const [control, field] of made) if (!wanted.includes(control) && made.delete(control)) field.node.remove();
    for (const [at, control] of wanted.entries()) {
      if (!made.has(control)) made.set(control, createField(control, session, editorOf));
      const field = made.get(control)!;
      if (node.children[at] !== field.node) node.insertBefore(field.node, node.children[at] ?? null);
      field.update();
    }
  };
  session.listen(update);
  update();
  return { node, update };
}

function section(heading: string, isOpen: boolean, ...content: HTMLElement[]): HTMLElement {
  return element("details", { open: isOpen }, element("summary", {}, heading), ...content);
}

export function createPanel(session: Session): HTMLElement {
  const choices = session.form.modes.map(({ name, summary }): Choice => [name, sentenceCase(name), summary]);
  const modes = segments("Mode", choices, (mode) => session.change({ mode })), about = element("p", { class: "about" });
  modes.node.className = "modes";
  const preparing = (): Control[] =>
    session.mode.preparing.filter(({ key }) =>
      !ON_THE_FILMSTRIP.includes(key) && !session.mode.controls.some((own) => own.key === key)
    );
  // The radii mean nothing without anchors, so they come after them.
  const camera = (): Control[] =>
    preparing().filter(({ key }) => OF_THE_CAMERA.test(key)).sort((a, b) => rank(a) - rank(b));
  const rank = ({ key }: Control): number => ["shake-anchors", "shake"].indexOf(key);
  const headingOf = ({ key }: Control): string =>
    !session.poseControl ? "Look" : OF_THE_POSES.test(key) ? "Poses" : OF_THE_SUBJECT.test(key) ? "Subject" : "Look";
  const counts = ({ key }: Control): boolean =>
    !Object.hasOwn(NEEDS, key) || key in session.settings || NEEDS[key][1].test(session.settings[NEEDS[key][0]] ?? "");
  const own = ["Poses", "Look", "Subject"].map((heading) => {
    const controls = (): Control[] =>
      session.mode.controls.filter((one) => headingOf(one) === heading && counts(one))
        .flatMap((one) => [one, ...selectorControls(one, session.settings)]);
    const node = section(heading, true, fieldList(session, controls).node);
    session.listen(() => node.hidden = controls().length === 0);
    return node;
  });
  const video = fieldList(session, () => session.form.video.filter(counts));
  const others = fieldList(session, () => preparing().filter(({ key }) => !OF_THE_CAMERA.test(key)));
  session.listen(() => {
    modes.show(session.settings.mode ?? "");
    fill(about, session.mode.summary);
  });
  return element(
    "aside",
    { class: "panel", "aria-label": "Settings" },
    section("Mode", true, modes.node, about, video.node),
    ...own,
    section("Camera", true, fieldList(session, camera).node),
    section("More", false, others.node),
  );
}
