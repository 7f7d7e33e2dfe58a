// The whole clip as a strip, with the in and out points, the playhead, and the poses above it.
import { clamp, counted } from "../tools.ts";
import { SLIP } from "../stage/cursor.ts";
import { box, drag, element, fill, percent } from "../ui/dom.ts";
import { button } from "../ui/actions.ts";
import { textField } from "../ui/widgets.ts";
import type { Session, View } from "./session.ts";
import { SYNTAX } from "./syntax.ts";
import { createThumbnails } from "./thumbnails.ts";
import { type Run, runsOf, type Trim } from "./timeline.ts";

const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

export class Filmstrip {
  readonly node: HTMLElement;
  readonly #session: Session;
  readonly #track = box("track");
  readonly #pins = element("div", {
    class: "pins",
    role: "group",
    "aria-label": "Poses",
    title: "Click to add a pose",
  });
  readonly #gaps = box("gaps");
  readonly #summary = box("summary");
  readonly #leaveOut: HTMLButtonElement;

  constructor(session: Session) {
    this.#session = session;
    const handles = [
      this.#handle("In point", "in", () => session.trim.start, (start, state) => session.retrim({ start }, state)),
      this.#handle(
        "Out point",
        "out",
        () => session.trim.end - 1,
        (last, state) => session.retrim({ end: last + 1 }, state),
      ),
      this.#handle("Source frame", "playhead", () => session.state.playhead, (position) => session.scrub(position)),
    ];
    this.#track.append(createThumbnails(session), this.#gaps, box("chosen"), ...handles);
    this.#track.onpointerdown = (press) => {
      session.scrub(this.#positionAt(press));
      drag(this.#track, press, (event) => session.scrub(this.#positionAt(event)));
    };
    this.#pins.onclick = (event) => event.target === this.#pins && session.togglePose(this.#positionAt(event));
    const numbers = box(
      "numbers",
      this.#number("In", ({ start }) => start, (start) => ({ start })),
      this.#number("Out", ({ end }) => end - 1, (last) => ({ end: last + 1 })),
      this.#number("Step", ({ step }) => step, (step) => ({ step })),
    );
    const leaveOut = (): void => session.toggleExcluded(session.state.playhead);
    this.#leaveOut = button(
      { label: "Leave out the frame on show, or bring it back", keys: ["x"], run: leaveOut },
      "",
      "plain",
    );
    const reel = box("reel", this.#pins, this.#track);
    this.node = element(
      "section",
      { class: "filmstrip", "aria-label": "Filmstrip" },
      reel,
      box("legend", numbers, this.#leaveOut, this.#summary),
    );
    session.listen(() => this.#update());
  }

  #positionAt({ clientX }: MouseEvent, offset = 0): number {
    const { left, width } = this.#track.getBoundingClientRect(), { count } = this.#session.state;
    return clamp(Math.floor((clientX - offset - left) / width * count), 0, count - 1);
  }

  #share(position: number): string {
    return percent(position / Math.max(1, this.#session.state.count));
  }

  #number(name: string, read: (trim: Trim) => number, changes: (value: number) => Partial<Trim>): HTMLElement {
    const session = this.#session;
    const { node, show } = textField(name, "", (text) => /^\d+$/.test(text) && session.retrim(changes(Number(text))));
    node.className = "number";
    session.listen(() => show(String(read(session.trim))));
    return element("label", {}, name, node);
  }

  /** While an end is dragged, the stage shows the frame under it. */
  #handle(
    label: string,
    kind: string,
    read: () => number,
    move: (position: number, state?: { view: View; playhead: number }) => void,
  ): HTMLElement {
    const session = this.#session;
    const node = element("div", {
      class: `handle ${kind}`,
      role: "slider",
      tabindex: 0,
      "aria-label": label,
      "aria-valuemin": 0,
    });
    node.onkeydown = (event) => {
      if (!Object.hasOwn(STEPS, event.key)) return;
      event.preventDefault();
      move(clamp(read() + STEPS[event.key], 0, session.state.count - 1));
    };
    node.onmousedown = (event) => event.preventDefault();
    if (kind !== "playhead") {
      node.onpointerdown = (press) => {
        const { view, count } = session.state, { left, width } = this.#track.getBoundingClientRect();
        const offset = press.clientX - left - (read() + 0.5) / count * width;
        press.stopPropagation();
        drag(node, press, (event) => {
          const playhead = this.#positionAt(event, offset);
          move(playhead, { view: "source", playhead });
        }, () => session.update({ view }));
      };
    }
    session.listen(() => Object.assign(node, { ariaValueNow: read(), ariaValueMax: session.state.count - 1 }));
    return node;
  }

  #update(): void {
    const { trim, used, excluded, poses, poseControl, state: { count, playhead, view, preview } } = this.#session;
    const { style } = this.#track;
    style.setProperty("--start", this.#share(trim.start));
    style.setProperty("--end", this.#share(trim.end));
    style.setProperty("--playhead", this.#share(playhead + 0.5));

    this.#track.classList.toggle("scrubbing", view === "source");
    fill(this.#gaps, ...runsOf([...excluded, ...preview?.skipped ?? []]).map((run) => this.#gap(run)));
    this.#leaveOut.disabled = view !== "source";
    this.#leaveOut.textContent = view !== "source"
      ? "Leave out a frame"
      : `${excluded.includes(playhead) ? "Bring back" : "Leave out"} frame ${playhead}`;
    this.#pins.hidden = !poseControl;
    this.#updatePins(poses, used);
    const frames = used.length === count ? counted(count, "frame") : `${used.length} of ${counted(count, "frame")}`;
    this.#summary.hidden = !this.#session.state.complete;
    this.#summary.textContent = poses.length > 0 ? `${counted(poses.length, "pose")}  ·  ${frames}` : frames;
  }

  #gap({ start, end }: Run): HTMLElement {
    const node = element("i", { title: "Left out" });
    Object.assign(node.style, { left: this.#share(start), width: this.#share(end - start) });
    return node;
  }

  /** A click switches it, and dragging or the arrows move it. While a pose is brushed, a click goes to its frame. */
  #pin(position: number): HTMLElement {
    const session = this.#session, label = `Pose of frame ${position}`;
    const pin = element("button", {
      type: "button",
      class: "pin",
      "aria-label": label,
      title: label,
      "data-frame": position,
    });
    let wasDragged = false;
    const place = (frame: number): void => void (pin.style.left = this.#share(frame + 0.5));
    place(position);
    pin.onclick = ({ detail }) => {
      if (wasDragged && detail > 0) return;
      if (session.state.marking?.syntax === SYNTAX.strokes) session.scrub(position);
      else session.togglePose(position);
    };
    pin.onpointerenter = () => session.update({ pointedPose: position });
    pin.onpointerleave = () => session.update({ pointedPose: undefined });
    pin.onpointerdown = (press) => {
      wasDragged = false;
      if (!session.poses.includes(position)) return;
      drag(pin, press, (event) => {
        wasDragged ||= Math.abs(event.clientX - press.clientX) > SLIP;
        if (wasDragged) place(this.#positionAt(event));
      }, (event) => {
        place(position);
        if (wasDragged) session.movePose(position, this.#positionAt(event));
      }, () => place(position));
    };
    pin.onkeydown = (event) => {
      if (Math.abs(STEPS[event.key]) !== 1) return;
      event.preventDefault();
      session.nudgePose(position, STEPS[event.key]);
      this.#pins.querySelector<HTMLElement>(".pointed")?.focus();
    };
    return pin;
  }

  #updatePins(poses: readonly number[], used: readonly number[]): void {
    const session = this.#session, retired = [...session.retired].filter((position) => used.includes(position));
    const positions = [...new Set([...poses, ...session.listedPoses, ...retired])].sort((a, b) => a - b);
    const key = `${session.state.count} ${positions}`;
    // The pins stay while only their states change, so that one keeps the focus.
    if (this.#pins.dataset.key !== key) {
      this.#pins.dataset.key = key;
      fill(this.#pins, ...positions.map((position) => this.#pin(position)));
    }
    positions.forEach((position, at) => {
      const pin = this.#pins.children[at] as HTMLButtonElement;
      pin.ariaPressed = String(poses.includes(position));
      pin.disabled = !used.includes(position);
      pin.classList.toggle("pointed", position === session.state.pointedPose);
      pin.classList.toggle("focus", session.settings.focus === String(position));
    });
  }
}
