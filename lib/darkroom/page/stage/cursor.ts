// Pointing at the picture, with the mouse, fingers or the keyboard.
import { clamp } from "../tools.ts";
import { box, drag, percent } from "../ui/dom.ts";
import type { Camera, Point } from "./camera.ts";

/** How far a pointer may slip during a click. */
export const SLIP = 4;
const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Something on the picture that is being dragged. A press that stays a click neither moves nor ends it. */
export interface Grab {
  move(pixel: Point): void;
  /** It is not done if the browser has taken the pointer away. */
  end(isDone: boolean): void;
}

export class Cursor {
  /** The pixel that is pointed at. It may lie outside the picture. */
  pixel?: Point;
  readonly onMove: (() => void)[] = [];
  onClick?: (pixel: Point) => void;
  /** If it gives something, dragging moves that, and pans only with Shift. */
  onGrab?: (pixel: Point) => Grab | undefined;
  /** If it is set, dragging marks an area, and does not pan. */
  onSweep?: (from: Point, to: Point, isDone: boolean) => void;
  readonly #window: HTMLElement;
  readonly #camera: Camera;
  readonly #onCamera: () => void;
  readonly #cross = box("cross");
  readonly #fingers = new Map<number, Point>();
  /** The pointer's last move, unless the keyboard has the cursor. */
  #pointer?: MouseEvent;
  /** Where Enter has begun an area. */
  #corner?: Point;

  constructor(window: HTMLElement, sheet: HTMLElement, camera: Camera, onCamera: () => void) {
    [this.#window, this.#camera, this.#onCamera] = [window, camera, onCamera];
    sheet.append(this.#cross);
    window.addEventListener("pointerdown", (event) => event.button === 0 && this.#press(event));
    window.onpointermove = (event) => this.#point(this.#pixelAt(event), event);
    window.onpointerleave = window.onblur = () => this.#point(undefined);
    window.addEventListener("lostpointercapture", ({ pointerId }) => this.#fingers.delete(pointerId));
    // With the focus here, the arrows would move the cursor where they should step.
    window.onmousedown = (event) => {
      event.preventDefault();
      (document.activeElement as HTMLElement | null)?.blur();
    };
    window.onfocus = () => this.#nudge({ x: 0, y: 0 }, 0);
    window.onkeydown = (event) => this.#key(event);
    window.addEventListener("wheel", (event) => {
      event.preventDefault();
      // A touchpad's pinch comes as small turns of the wheel with Ctrl held.
      const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) /
        (event.ctrlKey ? 80 : 300);
      camera.zoomTo(camera.zoom * 2 ** -clamp(turn, -1, 1), this.#placeOf(event));
      onCamera();
    }, { passive: false });
  }

  /** Hands the keyboard to the picture. */
  focus(): void {
    this.#corner = undefined;
    this.#window.focus();
  }

  /** Finds the pixel anew, after the picture has moved under a pointer at rest. */
  follow(): void {
    const now = this.#pointer && this.#pixelAt(this.#pointer);
    if (now && (now.x !== this.pixel?.x || now.y !== this.pixel.y)) this.#point(now, this.#pointer);
  }

  #placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.#window.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  #pixelAt(event: MouseEvent): Point {
    const { x, y } = this.#camera.placeAt(this.#placeOf(event));
    return { x: Math.floor(x), y: Math.floor(y) };
  }

  #point(pixel: Point | undefined, pointer?: MouseEvent): void {
    [this.pixel, this.#pointer] = [pixel, pointer];
    for (const listener of this.onMove) listener();
  }

  #press(press: PointerEvent): void {
    const start = this.#placeOf(press), first = this.#pixelAt(press);
    const grab = press.shiftKey || this.#fingers.size > 0 ? undefined : this.onGrab?.(first);
    let isClick = true;
    this.#fingers.set(press.pointerId, start);
    drag(this.#window, press, (event) => {
      const now = this.#placeOf(event);
      isClick &&= Math.hypot(now.x - start.x, now.y - start.y) < SLIP && this.#fingers.size === 1;
      if (isClick) return;
      if (grab && this.#fingers.size === 1) grab.move(this.#pixelAt(event));
      else if (this.onSweep) this.onSweep(first, this.#pixelAt(event), false);
      else this.#pull(event.pointerId, now);
    }, (event) => {
      if (isClick) this.onClick?.(first);
      else if (grab) grab.end(this.#fingers.size === 1);
      else this.onSweep?.(first, this.#pixelAt(event), true);
    }, () => grab?.end(false));
  }

  /** One pointer pans; two zoom about the one that rests. */
  #pull(id: number, now: Point): void {
    const before = this.#fingers.get(id)!, other = [...this.#fingers].find(([key]) => key !== id)?.[1];
    const span = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other!.x, y - other!.y));
    if (other) this.#camera.zoomTo(this.#camera.zoom * span(now) / span(before), other);
    else this.#camera.pan(now.x - before.x, now.y - before.y);
    this.#fingers.set(id, now);
    this.#onCamera();
  }

  #key(event: KeyboardEvent): void {
    if (event.key in ARROWS) this.#nudge(ARROWS[event.key], event.shiftKey ? 20 : 1);
    else if (event.key !== "Enter" || !this.pixel) return;
    else if (!this.onSweep) this.onClick?.(this.pixel);
    else {
      const corner = this.#corner;
      this.#corner = corner ? undefined : this.pixel;
      this.onSweep(corner ?? this.pixel, this.pixel, corner !== undefined);
    }
    event.preventDefault();
  }

  #nudge(direction: Point, distance: number): void {
    const { window, picture: { width, height } } = this.#camera;
    const from = this.pixel ?? this.#camera.placeAt({ x: window.width / 2, y: window.height / 2 });
    const x = clamp(Math.floor(from.x) + direction.x * distance, 0, width - 1);
    const y = clamp(Math.floor(from.y) + direction.y * distance, 0, height - 1);
    Object.assign(this.#cross.style, { left: percent((x + 0.5) / width), top: percent((y + 0.5) / height) });
    this.#point({ x, y });
    if (this.#corner) this.onSweep?.(this.#corner, { x, y }, false);
  }
}
