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
  const own = fieldList(
    session,
    () => session.mode.controls.flatMap((one) => [one, ...selectorControls(one, session.settings)]),
  );
  const others = fieldList(session, () => preparing().filter(({ key }) => !OF_THE_CAMERA.test(key)));
  const look = section("Look", true, own.node);
  session.listen(() => {
    modes.show(session.mode.name);
    fill(about, session.mode.summary);
    look.hidden = session.mode.controls.length === 0;
  });
  return element(
    "aside",
    { class: "panel", "aria-label": "Settings" },
    section("Mode", true, modes.node, about),
    look,
    section("Camera", true, fieldList(session, camera).node),
    section("More", false, others.node),
  );
}
