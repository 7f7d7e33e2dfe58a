// Clicking and dragging on the picture, for whichever tool is in hand.
import type { Area, Control, Size } from "../../shared/protocol.ts";
import type { Point } from "../stage/camera.ts";
import type { Stage } from "../stage/stage.ts";
import { clamp } from "../tools.ts";
import { button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { Brush } from "./brush.ts";
import { outline, square } from "./outlines.ts";
import { PoseHandling } from "./pose_handling.ts";
import type { Session } from "./session.ts";
import { SYNTAX } from "./syntax.ts";
import { TOOL_NAMES } from "./wording.ts";

/** How near, on the screen, a click must come to remove a point. */
const REACH = 14;

function pointsIn(text = ""): Point[] {
  return [...text.matchAll(/(-?\d+)\/(-?\d+)/g)].map(([, x, y]) => ({ x: Number(x), y: Number(y) }));
}

function areasIn(text = ""): Area[] {
  const [whole, width, height, x = 0, y = 0] = /(\d+)x(\d+)(?:([-+]\d+)([-+]\d+))?/i.exec(text) ?? [];
  return whole ? [{ x: Number(x), y: Number(y), width: Number(width), height: Number(height) }] : [];
}

function areaBetween(from: Point, to: Point, { width, height }: Size): Area {
  const [left, right] = [from.x, to.x].map((x) => clamp(x, 0, width - 1)).sort((a, b) => a - b);
  const [top, bottom] = [from.y, to.y].map((y) => clamp(y, 0, height - 1)).sort((a, b) => a - b);
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** The places in a text such as `640/360@12`, each with its own word. */
function pointersIn(text = ""): (Point & { frame: number; word: string })[] {
  return [...text.matchAll(/([\d.]+)\/([\d.]+)@(\d+)/g)].map(([word, x, y, frame]) => ({
    word,
    x: +x,
    y: +y,
    frame: +frame,
  }));
}

export class Marks {
  readonly brush: Brush;
  /** Says what the tool in hand does, and holds its controls. */
  readonly banner: HTMLElement;
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #poses: PoseHandling;
  readonly #layer = box("layer");
  readonly #hint = element("span", { class: "hint" });
  readonly #done: HTMLElement;
  #marking?: Control;

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage] = [session, stage];
    [this.brush, this.#poses] = [new Brush(session, stage), new PoseHandling(session, stage)];
    this.#done = button({ label: "Done", keys: ["Escape"], run: () => session.mark(undefined) }, "Done", "primary");
    this.banner = box("banner", this.#hint, this.brush.controls, this.#done);
    stage.marks.append(this.#layer);
    stage.cursor.onClick = (pixel) => stage.holds(pixel) && this.#click(pixel);
    stage.cursor.onGrab = (pixel) => session.state.marking ? this.brush.grab(pixel) : this.#poses.grab(pixel);
    session.listen(() => this.#update());
  }

  get #advice(): string {
    const { poses, used, state: { marking, view, playhead } } = this.#session;
    if (this.#session.playsVideo) return "";
    if (!marking) return poses.length > 0 && view !== "source" ? "Drag a pose along its path, or click it away" : "";
    if (marking.syntax === SYNTAX.area) return "Drag over the area";
    if (marking.syntax === SYNTAX.points) return "Click to add a point, and again to remove it";
    if (view !== "source") return "Click the pose to mend";
    if (!used.includes(playhead)) return "This frame is not used";
    if (marking.syntax === SYNTAX.strokes) {
      return poses.includes(playhead) ? "Paint on the pose" : "This frame is no pose";
    }
    return marking.key === "subject"
      ? "Click the subject, in any frame"
      : "Click what is not the subject, in any frame";
  }

  #update(): void {
    const { marking, view, clip, preview } = this.#session.state, stage = this.#stage;
    this.#done.hidden = !marking;
    this.#hint.textContent = this.#advice;
    stage.node.classList.toggle("marking", marking !== undefined);
    stage.cursor.onSweep = marking?.syntax === SYNTAX.area
      ? (from, to, isDone) => this.#sweep(marking, from, to, isDone)
      : undefined;
    if (marking && marking !== this.#marking && document.activeElement?.matches("button:focus-visible")) {
      stage.cursor.focus();
    }
    this.#marking = marking;
    const crop = marking?.key === "crop" && preview ? areasIn(this.#session.valueOf(marking)) : [];
    fill(
      this.#layer,
      ...view === "source" && clip ? this.#outlines(clip) : crop.map((area) => outline("area", area, preview!)),
    );
  }

  /** The squares of an anchor are its window, and the area that is searched for it. */
  #outlines(picture: Size): HTMLElement[] {
    const session = this.#session;
    const anchors = session.controlsOf(SYNTAX.points).flatMap((control) => {
      const [{ x: window, y: search } = { x: 0, y: 0 }] = control.key === "shake-anchors"
        ? pointsIn(session.settings.shake)
        : [];
      return pointsIn(session.valueOf(control)).flatMap((point) => [
        outline("search", square(point, window + search), picture),
        outline("anchor", square(point, window), picture),
      ]);
    });
    const areas = session.controlsOf(SYNTAX.area).filter((control) => !session.isOnResult(control))
      .flatMap((control) => areasIn(session.valueOf(control)));
    const pointers = session.controlsOf(SYNTAX.pointers).flatMap((control) =>
      pointersIn(session.valueOf(control)).filter(({ frame }) => frame === session.state.playhead)
        .map((point) => outline("pointer", square(point, 0), picture, TOOL_NAMES[control.key] ?? control.name))
    );
    return [...areas.map((area) => outline("area", area, picture)), ...anchors, ...pointers];
  }

  #sweep(control: Control, from: Point, to: Point, isDone: boolean): void {
    const { picture } = this.#stage.camera, area = areaBetween(from, to, picture), { x, y, width, height } = area;
    if (!isDone) return fill(this.#layer, outline("area", area, picture));
    this.#session.step({ [control.key]: `${width}x${height}+${x}+${y}` });
  }

  #click(pixel: Point): void {
    const session = this.#session, { marking, view, playhead } = session.state, pose = this.#poses.poseAt(pixel);
    const isFar = ({ x, y }: Point): boolean => Math.hypot(x - pixel.x, y - pixel.y) > REACH / this.#stage.camera.zoom;
    if (marking?.syntax === SYNTAX.points) {
      const points = pointsIn(session.valueOf(marking)), others = points.filter(isFar);
      const next = others.length < points.length ? others : [...points, pixel];
      session.step({ [marking.key]: next.map(({ x, y }) => `${x}/${y}`).join(" ") || undefined });
    } else if (marking?.syntax === SYNTAX.pointers && session.used.includes(playhead)) {
      const all = pointersIn(session.valueOf(marking)),
        others = all.filter((one) => one.frame !== playhead || isFar(one));
      const added = others.length < all.length ? [] : [`${pixel.x}/${pixel.y}@${playhead}`];
      session.step({ [marking.key]: [...others.map(({ word }) => word), ...added].join(" ") || undefined }, {
        view: "result",
      });
    } else if (marking?.syntax === SYNTAX.strokes) {
      if (view === "source") this.brush.paint([pixel]);
      else if (pose !== undefined) session.scrub(pose);
    } else if (!marking && pose !== undefined) session.dropPose(pose);
  }
}
