// The tools that work on the picture.
import type { Control } from "../../shared/protocol.ts";
import { type Action, button } from "../ui/actions.ts";
import { element } from "../ui/dom.ts";
import type { Session } from "./session.ts";
import { SYNTAX } from "./syntax.ts";
import { TOOL_NAMES } from "./wording.ts";

const TOOLS = [
  { name: "subject", label: "Follow what you click", keys: ["g"], icon: "anchor" },
  { name: "not-subject", label: "Reject what you click", keys: ["n"], icon: "reject" },
  { name: "brush", label: "Brush a pose in or out", keys: ["b"], icon: "brush" },
  { name: "crop", label: "Draw the crop", keys: ["k"], icon: "region" },
] as const;

export function createToolbar(session: Session): { node: HTMLElement; actions: Record<string, Action> } {
  const controlOf = (name: string): Control | undefined =>
    session.controlsOf(SYNTAX.pointers, SYNTAX.strokes, SYNTAX.area).find(({ key }) => key === name);
  const isInHand = (name: string): boolean => session.state.marking?.key === name;
  const actions = TOOLS.map(({ name, ...action }): Action => ({
    ...action,
    run: () => controlOf(name) && session.mark(isInHand(name) ? undefined : controlOf(name)),
  }));
  const buttons = TOOLS.map(({ name }, at) => button(actions[at], TOOL_NAMES[name]));
  session.listen(() =>
    TOOLS.forEach(({ name }, at) => {
      buttons[at].hidden = !controlOf(name);
      buttons[at].ariaPressed = String(isInHand(name));
    })
  );
  return {
    node: element("div", { class: "tools", role: "toolbar", "aria-label": "Tools" }, ...buttons),
    actions: Object.fromEntries(TOOLS.map(({ name }, at) => [name, actions[at]])),
  };
}
