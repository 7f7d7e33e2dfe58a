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
import { nameFor, type Product } from "../../shared/video_names.ts";
import { clamp } from "../tools.ts";
import { History } from "./history.ts";
import {
  everyControl,
  forCommand,
  fromCommand,
  NAMING_FRAMES,
  type Numbering,
  numberingOf,
  spansText,
} from "./numbering.ts";
import type { PoseFinder } from "./poses.ts";
import { restored, store } from "./storage.ts";
import { SYNTAX } from "./syntax.ts";
import { type Changes, numbersIn, type Trim, trimOf, trimText, usedPositions } from "./timeline.ts";

export type View = "result" | "mask" | "source";

/** The preview that is on the screen. */
export interface Shown extends PreviewFacts {
  readonly bitmap: ImageBitmap;
  /** That of the frames which it was made of. */
  readonly numbering: Numbering;
  /** The frames of its poses. */
  readonly posed: readonly number[];
  readonly finder?: PoseFinder;
}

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
  /** Which clip marey has open. */
  source?: number;
  clip?: ClipFacts;
  /** The mode that suits the clip. */
  suitedMode?: string;
  preview?: Shown;
  /** The poses of the last trail video. */
  trailPoses?: readonly number[];
  /** The pose that the pointer is on, or that was moved last. */
  pointedPose?: number;
  /** The control whose value is being marked on the picture. */
  marking?: Control;
  /** The name that was last given to an export. */
  output: string;
}

/** The key under which the settings say which clip they are for, so that opening another can be undone. */
const SOURCE = "@source";
/** A still has a wider canvas than a video, so each has its crop. This key keeps the one that is not in use. */
const OTHER_CROP = "@crop";
/** Milliseconds of rest after which the work is stored, in case the tab should crash. */
const STORE_AFTER = 500;

export class Session {
  readonly form: Form;
  readonly choosesMode: boolean;
  state: Readonly<State>;
  /** The poses that have been switched off, so that they can be switched on again. */
  readonly retired: Set<number>;
  readonly #listeners: (() => void)[] = [];
  readonly #typed: Settings;
  #history: History<Settings>;
  #storing?: ReturnType<typeof setTimeout>;

  constructor({ form, settings, shelf, choosesMode }: DarkroomSetup) {
    const { mode: _, ...modeless } = settings, stored = restored();
    [this.form, this.choosesMode, this.#typed] = [form, choosesMode, choosesMode ? modeless : settings];
    this.#history = stored ? new History(stored) : this.#fresh([]);
    this.retired = new Set(stored?.retired);
    const output = stored?.output ?? shelf.suggestion;
    this.state = { view: "result", playhead: 0, count: 0, complete: false, version: 0, output };
    addEventListener("pagehide", this.#store);
  }

  #fresh(skipped: readonly number[]): History<Settings> {
    return new History({ past: [], present: fromCommand(this.form, this.#typed, skipped), future: [] });
  }

  readonly #store = (): void =>
    store({ ...this.#history.timeline, retired: [...this.retired], output: this.state.output });

  /** With the clip's own numbers. */
  get settings(): Settings {
    const { present } = this.#history, { suitedMode } = this.state;
    return suitedMode ? { mode: suitedMode, ...present } : present;
  }

  /** As a command takes them. */
  get command(): Settings {
    const { [SOURCE]: _source, [OTHER_CROP]: _crop, ...settings } = this.settings;
    return forCommand(this.form, settings, this.#skipped);
  }

  get #skipped(): readonly number[] {
    return this.state.preview?.skipped ?? [];
  }

  get numbering(): Numbering {
    return numberingOf(this.settings, this.#skipped);
  }

  /** The clip that the settings are for. */
  get source(): number {
    return Number(this.settings[SOURCE] ?? 0);
  }

  /** Whether a preview can be made: the clip is there, and its mode is known. */
  get isReady(): boolean {
    return this.state.count > 0 && this.state.source === this.source && this.settings.mode !== undefined;
  }

  get isVideo(): boolean {
    return this.settings.trail !== undefined;
  }

  /** Whether the stage is the video's. The tools work on the still and on the source frames. */
  get playsVideo(): boolean {
    return this.isVideo && this.state.view === "result" && !this.state.marking;
  }

  get product(): Product {
    return !this.isVideo ? "still" : this.settings["trail-only"] === "true" ? "overlay" : "video";
  }

  /** The name to export under, with a suffix that suits what is made. */
  get output(): string {
    return nameFor(this.product, this.state.output);
  }

  get mode(): ModeOffer {
    return modeOf(this.form, this.settings)!;
  }

  get trim(): Trim {
    return trimOf(this.settings, this.state.count);
  }

  /** The frames that the mode is given. */
  get used(): number[] {
    return usedPositions(this.settings, this.state.count, this.#skipped);
  }

  get excluded(): number[] {
    return numbersIn(this.settings.exclude, this.state.count);
  }

  /** The control that lists the poses, if the mode has any. */
  get poseControl(): Control | undefined {
    return this.mode.controls.find(({ name }) => name === "pose-frames");
  }

  /** The poses that are listed, also those that the trim hides. */
  get listedPoses(): number[] {
    return numbersIn(this.poseControl && this.settings[this.poseControl.key], this.state.count);
  }

  /** The poses: those that are listed, or else those that the mode has chosen; and the focus. */
  get poses(): number[] {
    if (!this.poseControl) return [];
    const used = new Set(this.used), listed = this.listedPoses.filter((frame) => used.has(frame));
    const { preview, trailPoses } = this.state;
    const chosen = listed.length > 0 ? listed : (this.isVideo ? trailPoses : undefined) ?? preview?.posed ?? [];
    return sorted([...chosen, ...numbersIn(this.settings.focus, this.state.count)]).filter((frame) => used.has(frame));
  }

  get canUndo(): boolean {
    return this.#history.timeline.past.length > 0;
  }

  get canRedo(): boolean {
    return this.#history.timeline.future.length > 0;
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
    // Only the first preview tells which frames the numbers on the command line have passed over.
    const skipped = this.state.preview || this.canUndo || this.canRedo ? [] : changes.preview?.skipped ?? [];
    if (skipped.length > 0 && this.source === 0) this.#history = this.#fresh(skipped);
    this.state = { ...this.state, ...changes };
    if (this.state.view === "mask" && !this.mode.hasMask) this.state = { ...this.state, view: "result" };
    const { view, marking } = this.state;
    if (
      marking &&
      !(this.controlsOf(marking.syntax).some(({ key }) => key === marking.key) && this.#marksIn(marking, view))
    ) {
      this.state = { ...this.state, marking: undefined };
    }
    clearTimeout(this.#storing);
    this.#storing = setTimeout(this.#store, STORE_AFTER);
    for (const listener of this.#listeners) listener();
  }

  /** Changes settings in a step that can be undone. Like changes that follow at once join it. */
  change(changes: Changes, state: Partial<State> = {}): void {
    const { present } = this.#history, entries = Object.entries({ ...present, ...this.#implied(changes), ...changes });
    const settings = Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
    if (JSON.stringify(settings) !== JSON.stringify(present)) {
      this.#history.record(settings, Object.keys(changes).join());
    }
    this.update(state);
  }

  /** Changes settings in a step of its own. */
  step(changes: Changes, state: Partial<State> = {}): void {
    this.#history.endGesture();
    this.change(changes, state);
    this.#history.endGesture();
  }

  /** What must change too, or the command would be refused. */
  #implied(changes: Changes): Changes {
    const implied: Record<string, string | undefined> = {};
    if (changes.poses) implied["pose-frames"] = undefined;
    if (changes["pose-frames"]) implied.poses = undefined;
    if (changes.smear) implied.layout = undefined;
    if (changes.layout) implied.smear = undefined;
    if ("trail" in changes && (changes.trail !== undefined) !== this.isVideo) {
      const { crop, [OTHER_CROP]: other } = this.settings;
      Object.assign(implied, { crop: other, [OTHER_CROP]: crop, layout: undefined, "trail-only": undefined });
    }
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

  /** Whether a control's value is marked on the result: so is a still's crop. A video's lies on the frames. */
  isOnResult({ key }: Control): boolean {
    return key === "crop" && !this.isVideo;
  }

  /** A brush picks its pose on the result, and paints on the frame. */
  #marksIn(control: Control, view: View): boolean {
    return control.syntax === SYNTAX.strokes || this.isOnResult(control) === (view !== "source");
  }

  /** Starts on marking a control's value on the picture, or ends it. */
  mark(marking: Control | undefined): void {
    const { poses, used, state: { view, playhead } } = this;
    if (!marking) return this.update({ marking, view: "result" });
    if (this.isOnResult(marking)) return this.update({ marking, view: "result" });
    if (marking.syntax === SYNTAX.strokes) return this.update({ marking });
    const amidAction = view === "source" ? playhead : poses[poses.length >> 1] ?? used[used.length >> 1];
    // Places without a frame of their own are those of the first.
    this.update({
      marking,
      view: "source",
      playhead: (marking.syntax === SYNTAX.pointers ? amidAction : used[0]) ?? 0,
    });
  }

  /** Moves the in point, the out point or the step. At least one frame stays. */
  retrim(changes: Partial<Trim>, state: Partial<State> = {}): void {
    if (!this.state.complete) return;
    const { count } = this.state, wanted = { ...this.trim, ...changes };
    const end = clamp(wanted.end, changes.end === undefined ? 1 : Math.min(count, wanted.start + 1), count);
    const trim = { start: clamp(wanted.start, 0, end - 1), end, step: clamp(wanted.step, 1, count) };
    this.change({ frames: trimText(trim, count) }, state);
  }

  toggleExcluded(position: number): void {
    const { excluded } = this, others = excluded.filter((one) => one !== position);
    if (!this.state.complete) return;
    this.step({ exclude: spansText(others.length < excluded.length ? others : [...others, position]) });
  }

  /** Switches the pose of the nearest frame in use on or off. */
  togglePose(near: number): void {
    const position = nearest(this.used, near);
    if (position === undefined) return;
    if (this.poses.includes(position)) this.dropPose(position);
    else this.#replacePose(undefined, position);
  }

  /** Switches a pose off, unless it is the last. */
  dropPose(position: number): void {
    if (!this.poses.includes(position) || this.poses.length < 2) return;
    this.retired.add(position);
    this.#replacePose(position, undefined);
  }

  /** The frames that a pose can move to. */
  placesFor(pose: number): number[] {
    const showing = new Set(this.state.preview?.finder?.showing), { poses } = this;
    return this.used.filter((frame) =>
      frame === pose || (!poses.includes(frame) && (showing.size === 0 || showing.has(frame)))
    );
  }

  /** Takes a pose from the nearest frame that is free instead. */
  movePose(from: number, near: number): void {
    const to = nearest(this.placesFor(from), near);
    if (to !== undefined && to !== from && this.poses.includes(from)) this.#replacePose(from, to);
  }

  /** Moves a pose to the next free frame, or the one before. */
  nudgePose(pose: number | undefined, direction: number): void {
    const places = pose === undefined ? [] : this.placesFor(pose), to = places[places.indexOf(pose!) + direction];
    if (to !== undefined) this.movePose(pose!, to);
  }

  #replacePose(from: number | undefined, to: number | undefined): void {
    const { poseControl, listedPoses, poses, settings, state: { view, playhead } } = this;
    if (!poseControl) return;
    const others = (frames: number[]): number[] => frames.filter((frame) => frame !== from);
    const staysListed = others(listedPoses).some((frame) => poses.includes(frame));
    const listed = others(staysListed ? listedPoses : [...listedPoses, ...poses]);
    // The focus is a pose whether it is listed or not.
    const focus = from !== undefined && settings.focus === String(from) && { focus: to?.toString() };
    const follows = view === "source" && playhead === from && to !== undefined && { playhead: to };
    this.step(
      { [poseControl.key]: sorted(to === undefined ? listed : [...listed, to]).join(), ...focus },
      { pointedPose: to, ...follows },
    );
  }

  /** Goes on with another clip, in a step that can be undone. What named frames or places of the last one is left. */
  replaceClip(source: number): void {
    const placing = everyControl(this.form, ...NAMING_FRAMES, SYNTAX.points, SYNTAX.area, SYNTAX.radii);
    const stale = ["frames", "exclude", OTHER_CROP, ...placing.map(({ key }) => key)];
    const changes = { ...Object.fromEntries(stale.map((key) => [key, undefined])), [SOURCE]: String(source) };
    this.retired.clear();
    // Before the first clip there is nothing to go back to.
    if (this.state.version > 0) return this.step(changes);
    this.#history = new History({
      past: [],
      present: { ...this.#history.present, [SOURCE]: String(source) },
      future: [],
    });
  }
}

function sorted(frames: readonly number[]): number[] {
  return [...new Set(frames)].sort((a, b) => a - b);
}

function nearest(frames: readonly number[], near: number): number | undefined {
  return frames.reduce((best, one) => Math.abs(one - near) < Math.abs(best - near) ? one : best, frames[0]);
}
