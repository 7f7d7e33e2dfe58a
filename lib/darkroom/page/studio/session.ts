// The darkroom's state. Every part of the page reads it, changes it through these methods, and hears of changes.
import { activeControls, modeOf } from "../../shared/command_line.ts";
import type {
  ClipFacts,
  Control,
  DarkroomSetup,
  Form,
  ModeOffer,
  PreviewFacts,
  Settings,
} from "../../shared/protocol.ts";
import { clamp } from "../tools.ts";
import { History } from "./history.ts";
import {
  type Changes,
  excludedPositions,
  numbersIn,
  numbersText,
  reframed,
  type Strip,
  type Trim,
  trimOf,
  usedPositions,
} from "./timeline.ts";

export type View = "result" | "mask" | "source";

/** The syntaxes that the page knows more about than their text, whoever declares them. */
export const SYNTAX = {
  threshold: "abs|rel/MIN[/MAX]",
  weights: "R G B A",
  fade: "clamp|repeat/abs|rel/F,V/F,V…",
  frame: "FRAME",
  frameList: "F,F…",
  points: "X/Y…",
  area: "WxH+X+Y",
  radii: "RADIUS/SEARCH",
} as const;

/** All but the settings. */
export interface State {
  view: View;
  /** The frame that the source view shows. */
  playhead: number;
  /** How many frames there are; until all have come, only some of them. */
  count: number;
  /** Whether all have come. */
  complete: boolean;
  /** Rises with each clip. */
  version: number;
  clip?: ClipFacts;
  /** Of the latest preview, with the positions of its poses. */
  preview?: PreviewFacts & { readonly posed: readonly number[] };
  /** The position of the pose that the pointer is on. */
  pointedPose?: number;
  /** The control whose points or area are being marked on the picture. */
  marking?: Control;
  /** The name to export under. */
  output: string;
}

export class Session {
  readonly form: Form;
  state: Readonly<State>;
  /** The poses that have been switched off, so that they can be switched on again. */
  readonly retired = new Set<number>();
  readonly #listeners: (() => void)[] = [];
  #history: History<Settings>;

  constructor({ form, settings, shelf }: DarkroomSetup) {
    this.form = form;
    this.#history = new History(JSON.parse(sessionStorage.getItem(location.pathname) ?? "null") ?? settings);
    // Reloading the page must not lose the work.
    addEventListener("pagehide", () => sessionStorage.setItem(location.pathname, JSON.stringify(this.settings)));
    this.state = { view: "result", playhead: 0, count: 0, complete: false, version: 0, output: shelf.suggestion };
  }

  get settings(): Settings {
    return this.#history.present;
  }

  get mode(): ModeOffer {
    return modeOf(this.form, this.settings)!;
  }

  get trim(): Trim {
    return trimOf(this.settings, this.state.count);
  }

  get #strip(): Strip {
    return { count: this.state.count, skipped: this.state.preview?.skipped ?? [] };
  }

  /** The position on the filmstrip of each frame that the mode is given. */
  get used(): number[] {
    return usedPositions(this.settings, this.#strip);
  }

  get excluded(): number[] {
    return excludedPositions(this.settings, this.state.count);
  }

  /** The control that lists the poses, if the mode has any. */
  get poseControl(): Control | undefined {
    return this.mode.controls.find(({ name }) => name === "pose-frames");
  }

  /** The positions of the poses: those that are listed, or else those that the mode has chosen. */
  get poses(): readonly number[] {
    const { poseControl, used } = this, listed = poseControl && this.settings[poseControl.key];
    if (listed) return numbersIn(listed, used.length).map((number) => used[number]);
    return poseControl ? this.state.preview?.posed.filter((position) => used.includes(position)) ?? [] : [];
  }

  valueOf(control: Control): string | undefined {
    return this.settings[control.key] ?? control.default;
  }

  /** The controls of some syntaxes that have an effect now. */
  controlsOf(...syntaxes: string[]): Control[] {
    return activeControls(this.form, this.settings).filter(({ syntax }) => syntaxes.includes(syntax));
  }

  listen(listener: () => void): void {
    this.#listeners.push(listener);
  }

  update(changes: Partial<State> = {}): void {
    this.state = { ...this.state, ...changes };
    if (this.state.view === "mask" && !this.mode.hasMask) this.state = { ...this.state, view: "result" };
    const { view, marking } = this.state,
      isGone = marking && !this.controlsOf(marking.syntax).some(({ key }) => key === marking.key);
    if (view !== "source" || isGone) this.state = { ...this.state, marking: undefined };
    for (const listener of this.#listeners) listener();
  }

  /** Changes settings in a step that can be undone. */
  change(changes: Changes, state: Partial<State> = {}): void {
    const entries = Object.entries({ ...this.settings, ...this.#implied(changes), ...changes });
    const settings = Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) {
      this.#history.record(settings, Object.keys(changes).join());
    }
    this.update(state);
  }

  /** What must change too, or the command would be refused. */
  #implied(changes: Changes): Changes {
    const implied: Record<string, string | undefined> = {};
    if (changes.poses) implied["pose-frames"] = undefined;
    if (changes["pose-frames"]) implied.poses = undefined;
    if ("shake-anchors" in changes) {
      implied.shake = changes["shake-anchors"] && (this.settings.shake ?? this.#usualShake);
    }
    if ("shake" in changes && !changes.shake) implied["shake-anchors"] = undefined;
    return implied;
  }

  get #usualShake(): string {
    const radius = Math.max(6, Math.round((this.state.clip?.width ?? 0) / 100));
    return `${radius}/${radius}`;
  }

  undo(): void {
    this.#history.undo();
    this.update();
  }

  redo(): void {
    this.#history.redo();
    this.update();
  }

  /** Shows a source frame. */
  scrub(position: number): void {
    this.update({ playhead: clamp(position, 0, this.state.count - 1), view: "source" });
  }

  /** Starts on marking places in the first frame, which is what their coordinates refer to; or ends it. */
  mark(control: Control | undefined): void {
    if (control) this.update({ marking: control, view: "source", playhead: this.used[0] ?? 0 });
    else this.update({ marking: undefined, view: "result" });
  }

  /** Moves the in point, the out point or the step. At least one frame stays. */
  retrim(changes: Partial<Trim>, state: Partial<State> = {}): void {
    if (!this.state.complete) return;
    const { count } = this.state, wanted = { ...this.trim, ...changes };
    const end = clamp(wanted.end, changes.end === undefined ? 1 : Math.min(count, wanted.start + 1), count);
    const trim = { start: clamp(wanted.start, 0, end - 1), end, step: clamp(wanted.step, 1, count) };
    this.change(reframed(this.settings, this.#strip, this.#numbering, { trim }), state);
  }

  toggleExcluded(position: number): void {
    if (!this.state.complete) return;
    this.change(reframed(this.settings, this.#strip, this.#numbering, { excluded: toggled(this.excluded, position) }));
  }

  /** Switches the pose of the nearest frame in use on or off. The last pose stays. */
  togglePose(near: number): void {
    const { poseControl, used } = this;
    if (!poseControl || used.length === 0) return;
    const position = used.reduce((best, one) => Math.abs(one - near) < Math.abs(best - near) ? one : best);
    const poses = toggled(this.poses, position), isOff = !poses.includes(position);
    if (poses.length === 0) return;
    if (isOff) this.retired.add(position);
    // The focus is a pose whether it is listed or not.
    const unfocused = isOff && used[Number(this.settings.focus)] === position && { focus: undefined };
    this.#history.endGesture();
    this.change({ [poseControl.key]: numbersText(poses, used), ...unfocused });
  }

  /** Starts on another clip. What named frames or places of the last one is forgotten. */
  replaceClip(): void {
    const places = this.#keysOf(SYNTAX.points, SYNTAX.area, SYNTAX.radii);
    const stale = ["frames", "exclude", ...this.#numbering, ...places];
    this.#history = new History(
      Object.fromEntries(Object.entries(this.settings).filter(([key]) => !stale.includes(key))),
    );
    this.retired.clear();
  }

  /** The keys of the settings that name frames, in any mode. */
  get #numbering(): string[] {
    return this.#keysOf(SYNTAX.frame, SYNTAX.frameList);
  }

  #keysOf(...syntaxes: string[]): string[] {
    const all = this.form.modes.flatMap(({ controls, preparing }) => [...controls, ...preparing]);
    return all.filter(({ syntax }) => syntaxes.includes(syntax)).map(({ key }) => key);
  }
}

function toggled(positions: readonly number[], position: number): number[] {
  return positions.includes(position) ? positions.filter((one) => one !== position) : [...positions, position];
}
