// Clicking on the picture: anchors and areas on the source frame, and poses on the result.
import type { Control, Size } from "../../shared/protocol.ts";
import { ask } from "../server.ts";
import type { Point } from "../stage/camera.ts";
import type { Stage } from "../stage/stage.ts";
import { clamp, coalesced } from "../tools.ts";
import { button } from "../ui/actions.ts";
import { box, element, fill, percent } from "../ui/dom.ts";
import { complain } from "../ui/toasts.ts";
import { type Session, SYNTAX } from "./session.ts";

type Area = Point & Size;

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

function outline(classes: string, { x, y, width, height }: Area, picture: Size): HTMLElement {
  const node = box(classes), across = (length: number): string => percent(length / picture.width);
  const down = (length: number): string => percent(length / picture.height);
  Object.assign(node.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
  return node;
}

function square({ x, y }: Point, radius: number): Area {
  return { x: x - radius, y: y - radius, width: 2 * radius + 1, height: 2 * radius + 1 };
}

export class Marks {
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #hint = element("span");
  readonly #banner: HTMLElement;
  #marking?: Control;

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage] = [session, stage];
    this.#banner = box(
      "chip banner",
      this.#hint,
      button({ label: "Done", keys: ["Escape"], run: () => session.mark(undefined) }, "Done", "primary"),
    );
    stage.node.append(this.#banner);
    stage.cursor.onClick = (pixel) => stage.holds(pixel) && this.#click(pixel).catch(complain);
    stage.cursor.onMove.push(this.#hover);
    session.listen(() => this.#update());
  }

  #update(): void {
    const { marking, view, clip } = this.#session.state, isArea = marking?.syntax === SYNTAX.area, stage = this.#stage;
    this.#banner.hidden = !marking;
    this.#hint.textContent = isArea ? "Drag over the area" : "Click to add a point, and again to remove it";
    stage.node.classList.toggle("marking", marking !== undefined);
    stage.cursor.onSweep = isArea ? (from, to, isDone) => this.#sweep(marking, from, to, isDone) : undefined;
    if (marking && marking !== this.#marking && document.activeElement?.matches("button:focus-visible")) {
      stage.cursor.focus();
    }
    this.#marking = marking;
    fill(stage.marks, ...view === "source" && clip ? this.#outlines(clip) : []);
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
    const areas = session.controlsOf(SYNTAX.area).flatMap((control) => areasIn(session.valueOf(control)));
    return [...areas.map((area) => outline("area", area, picture)), ...anchors];
  }

  #sweep(control: Control, from: Point, to: Point, isDone: boolean): void {
    const { picture } = this.#stage.camera, area = areaBetween(from, to, picture), { x, y, width, height } = area;
    if (!isDone) return fill(this.#stage.marks, outline("area", area, picture));
    this.#session.change({ [control.key]: `${width}x${height}+${x}+${y}` });
  }

  async #click(pixel: Point): Promise<void> {
    const session = this.#session, { marking } = session.state;
    if (marking?.syntax === SYNTAX.points) {
      const points = pointsIn(session.valueOf(marking)), reach = REACH / this.#stage.camera.zoom;
      const others = points.filter(({ x, y }) => Math.hypot(x - pixel.x, y - pixel.y) > reach);
      const next = others.length < points.length ? others : [...points, pixel];
      session.change({ [marking.key]: next.map(({ x, y }) => `${x}/${y}`).join(" ") || undefined });
    } else {
      const position = await this.#poseAt(pixel);
      if (position !== undefined) session.togglePose(position);
    }
  }

  /** The position of the pose that the preview shows at a pixel. */
  async #poseAt(pixel: Point | undefined): Promise<number | undefined> {
    const session = this.#session;
    if (!pixel || !this.#stage.holds(pixel) || session.state.view === "source" || !session.poseControl) {
      return undefined;
    }
    const position = session.used[await ask<number | null>("origin", { ...pixel }) ?? -1];
    return session.poses.includes(position) ? position : undefined;
  }

  readonly #hover = coalesced(async () => {
    const pointedPose = await this.#poseAt(this.#stage.cursor.pixel).catch(() => undefined);
    this.#stage.node.classList.toggle("on-pose", pointedPose !== undefined);
    if (pointedPose !== this.#session.state.pointedPose) this.#session.update({ pointedPose });
  });
}
