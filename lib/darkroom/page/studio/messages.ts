// A message of marey's, with a button for each thing that it suggests.
import { activeControls } from "../../shared/command_line.ts";
import { button } from "../ui/actions.ts";
import { box, type Child } from "../ui/dom.ts";
import type { Session } from "./session.ts";
import { type Remedy, reworded, type Wording } from "./wording.ts";

/** `inClip` turns the frame numbers of the message into the clip's. */
export function wordingOf(
  session: Session,
  message: string,
  inClip: (counted: number) => number = session.numbering.inClip,
): Wording {
  const { form, settings } = session;
  return reworded(message, {
    controls: activeControls(form, settings),
    modes: form.modes.map(({ name }) => name),
    inClip,
  });
}

function apply(session: Session, remedy: Remedy): void {
  if ("tool" in remedy) session.mark(remedy.tool);
  else if ("leaveOut" in remedy) session.toggleExcluded(remedy.leaveOut);
  else session.change({ [remedy.key]: remedy.value });
}

export function remedyButtons(session: Session, remedies: readonly Remedy[], ...more: Child[]): HTMLElement {
  const buttons = remedies.map((remedy) =>
    button({ label: remedy.label, run: () => apply(session, remedy) }, remedy.label, "plain")
  );
  return box("remedies", ...buttons, ...more);
}
