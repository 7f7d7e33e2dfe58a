// Mending a pose on its own frame. A veil covers what is not in its mask, and an inset shows it in the result.
import type { Area, Control } from "../../shared/protocol.ts";
import { fetchPicture, type Picture } from "../server.ts";
import type { Point } from "../stage/camera.ts";
import type { Grab } from "../stage/cursor.ts";
import type { Stage } from "../stage/stage.ts";
import { clamp, coalesced } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { segments, slider } from "../ui/widgets.ts";
import { outline, square } from "./outlines.ts";
import type { Session, Shown } from "./session.ts";
import { SYNTAX } from "./syntax.ts";

const VEIL = [40, 90, 255] as const;
const RADII = { min: 1, max: 100, step: 1 };
/** The first radius, as a share of the frame's width. */
const USUAL_RADIUS = 1 / 140;
/** The room around a pose in the inset and on the stage, as a share of its longer side. */
const ROOM = 0.3;
const INSET_SIDE = 400;

function squareAround({ x, y, width, height }: Area): Area {
  const side = (1 + 2 * ROOM) * Math.max(width, height);
  return { x: x + (width - side) / 2, y: y + (height - side) / 2, width: side, height: side };
}

export class Brush {
  readonly actions = {
    paints: { label: "Brush in or out", keys: ["w"], run: () => this.#set(this.#paints === "in" ? "out" : "in") },
    smaller: { label: "Smaller brush", keys: ["["], run: () => this.#set(undefined, Math.floor(this.#radius / 1.25)) },
    larger: { label: "Larger brush", keys: ["]"], run: () => this.#set(undefined, Math.ceil(this.#radius * 1.25)) },
  } satisfies Record<string, Action>;
  /** What the banner offers. */
  readonly controls: HTMLElement;
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #veil = element("canvas", { class: "veil" });
  readonly #ring = box("layer");
  readonly #inset = element("canvas", { role: "img", "aria-label": "This pose in the result" });
  readonly #insetFrame = box("chip inset", this.#inset);
  readonly #direction = segments("Brush", [
    ["in", "In", "Add to the pose (W)"],
    ["out", "Out", "Take away from the pose (W)"],
  ], (paints) => this.#set(paints));
  readonly #size = slider("Brush size", () => RADII, (radius) => this.#set(undefined, radius));
  #paints = "out";
  #chosenRadius?: number;
  /** The stroke under the pointer. */
  #wet?: Point[];
  /** What the veil shows. */
  #veiled?: { readonly frame: number; readonly preview: Shown };

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage] = [session, stage];
    const leap = (direction: number): void => {
      const { poses, state: { playhead } } = session;
      const next = direction > 0 ? poses.find((pose) => pose > playhead) : poses.findLast((pose) => pose < playhead);
      session.scrub(next ?? poses.at(direction > 0 ? 0 : -1) ?? playhead);
    };
    this.controls = box(
      "brush-controls",
      button({ label: "Previous pose", icon: "previous", run: () => leap(-1) }),
      button({ label: "Next pose", icon: "next", run: () => leap(1) }),
      this.#direction.node,
      this.#size.node,
    );
    stage.marks.append(this.#veil, this.#ring);
    stage.node.append(this.#insetFrame);
    stage.cursor.onMove.push(() => this.#showRing());
    session.listen(() => this.#update());
  }

  /** The control that takes the strokes, while a frame is being painted on. */
  get #control(): Control | undefined {
    const { marking, view } = this.#session.state;
    return marking?.syntax === SYNTAX.strokes && view === "source" ? marking : undefined;
  }

  get #radius(): number {
    return this.#chosenRadius ?? Math.max(4, Math.round(USUAL_RADIUS * (this.#session.state.clip?.width ?? 0)));
  }

  #set(paints: string = this.#paints, radius: number = this.#radius): void {
    [this.#paints, this.#chosenRadius] = [paints, clamp(radius, RADII.min, RADII.max)];
    this.#update();
  }

  #update(): void {
    const isOn = this.#control !== undefined;
    this.#veil.hidden = this.controls.hidden = !isOn;
    this.#direction.show(this.#paints);
    this.#size.show(this.#radius);
    this.#showRing();
    this.#showInset();
    if (isOn) return this.#loadMask();
    if (this.#veiled) this.#stage.fit();
    this.#veiled = undefined;
    this.#veil.width = 0;
    delete this.#veil.dataset.shows;
  }

  #showRing(): void {
    const { pixel } = this.#stage.cursor, { clip } = this.#session.state;
    fill(this.#ring, this.#control && pixel && clip && outline("ring", square(pixel, this.#radius), clip));
  }

  #showInset(): void {
    const { preview, playhead } = this.#session.state, pose = this.#control && preview?.finder?.boxOf(playhead);
    this.#insetFrame.hidden = !pose;
    if (!pose) return;
    const { x, y, width: side } = squareAround(pose), { bitmap, width } = preview!, scale = bitmap.width / width;
    this.#inset.width = this.#inset.height = INSET_SIDE;
    this.#inset.getContext("2d")!
      .drawImage(bitmap, x * scale, y * scale, side * scale, side * scale, 0, 0, INSET_SIDE, INSET_SIDE);
  }

  readonly #loadMask = coalesced(async () => {
    const { preview, playhead: frame, clip } = this.#session.state, before = this.#veiled;
    if (!this.#control || !preview || !clip || (before?.frame === frame && before.preview === preview)) return;
    const counted = preview.numbering.counted(frame);
    // A frame without the subject is veiled whole.
    const mask = counted === undefined
      ? undefined
      : await fetchPicture<Area>("mask", { serial: preview.serial, frame: counted }).catch(() => undefined);
    if (this.#control && this.#session.state.playhead === frame) {
      this.#veiled = { frame, preview };
      Object.assign(this.#veil, { width: clip.width, height: clip.height }).dataset.shows =
        `${frame} ${preview.serial}`;
      this.#drawVeil(mask);
      if (mask && before?.frame !== frame) this.#stage.lookAt(squareAround(mask.facts), clip);
    }
    mask?.bitmap.close();
  });

  #drawVeil(mask: Picture<Area> | undefined): void {
    const context = this.#veil.getContext("2d", { willReadFrequently: true })!;
    context.fillStyle = `rgb(${VEIL})`;
    context.fillRect(0, 0, this.#veil.width, this.#veil.height);
    if (mask) {
      const { x, y, width, height } = mask.facts;
      context.drawImage(mask.bitmap, x, y);
      const part = context.getImageData(x, y, width, height), { data } = part;
      for (let at = 0; at < data.length; at += 4) {
        data[at + 3] = 255 - data[at];
        data.set(VEIL, at);
      }
      context.putImageData(part, x, y);
    }
    if (this.#wet) this.#drawLine(this.#wet);
  }

  #drawLine(points: readonly Point[]): void {
    const context = this.#veil.getContext("2d")!;
    context.save();
    Object.assign(context, { lineWidth: 2 * this.#radius, lineCap: "round", lineJoin: "round" });
    context.strokeStyle = `rgb(${VEIL})`;
    context.globalCompositeOperation = this.#paints === "in" ? "destination-out" : "source-over";
    context.beginPath();
    context.moveTo(points[0].x, points[0].y);
    for (const { x, y } of points) context.lineTo(x + 0.5, y + 0.5);
    context.stroke();
    context.restore();
  }

  /** Adds a stroke to the frame on the stage. */
  paint(points: readonly Point[]): void {
    const session = this.#session, control = this.#control, { playhead } = session.state;
    if (!control || !session.used.includes(playhead) || !points.some((point) => this.#stage.holds(point))) return;
    this.#drawLine(points);
    const stroke = `${this.#paints}/${this.#radius}@${playhead}:${points.map(({ x, y }) => `${x}/${y}`).join()}`;
    session.step({ [control.key]: [session.valueOf(control) ?? [], stroke].flat().join(" ") });
  }

  /** Starts a stroke, if a frame is being painted on. */
  grab(start: Point): Grab | undefined {
    if (!this.#control) return undefined;
    const points = [start];
    let latest = start;
    return {
      move: (pixel) => {
        const last = points.at(-1)!;
        [this.#wet, latest] = [points, pixel];
        this.#drawLine([last, pixel]);
        // Corners that lie closer would lengthen the command, and not change the stroke.
        if (Math.hypot(pixel.x - last.x, pixel.y - last.y) >= Math.max(2, this.#radius / 2)) points.push(pixel);
      },
      end: (isDone) => {
        this.#wet = undefined;
        if (isDone) this.paint(latest === points.at(-1) ? points : [...points, latest]);
      },
    };
  }
}
