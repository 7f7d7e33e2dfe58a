// The picture in its window, with zooming and panning.
import { type Area, LONGEST_SIDE, type Size } from "../../shared/protocol.ts";
import { type Action, button } from "../ui/actions.ts";
import { box, element, paint } from "../ui/dom.ts";
import { Camera, type Point } from "./camera.ts";
import { Cursor } from "./cursor.ts";

const ZOOM_STEP = Math.SQRT2, PAN_STEP = 80;

export class Stage {
  readonly camera = new Camera();
  readonly #canvas = element("canvas", { class: "picture", role: "img" });
  /** Whatever is placed in it by percentages stays on its place in the picture. */
  readonly marks = box("marks");
  readonly #sheet = box("sheet", this.#canvas, this.marks);
  readonly #window = element(
    "div",
    { class: "window", tabindex: 0, role: "group", "aria-label": "Picture" },
    this.#sheet,
  );
  readonly cursor: Cursor = new Cursor(this.#window, this.#sheet, this.camera, () => this.#moved());
  readonly actions = {
    zoomIn: { label: "Zoom in", keys: ["+", "="], icon: "plus", run: () => this.#zoomTo(this.camera.zoom * ZOOM_STEP) },
    zoomOut: { label: "Zoom out", keys: ["-"], icon: "minus", run: () => this.#zoomTo(this.camera.zoom / ZOOM_STEP) },
    fit: { label: "Fit to the window", keys: ["0"], icon: "fit", run: () => this.fit() },
    actual: { label: "Actual size", keys: ["1"], run: () => this.#zoomTo(1) },
    left: { label: "Pan left", keys: ["Shift+ArrowLeft"], run: () => this.#pan(PAN_STEP, 0) },
    right: { label: "Pan right", keys: ["Shift+ArrowRight"], run: () => this.#pan(-PAN_STEP, 0) },
    up: { label: "Pan up", keys: ["Shift+ArrowUp"], run: () => this.#pan(0, PAN_STEP) },
    down: { label: "Pan down", keys: ["Shift+ArrowDown"], run: () => this.#pan(0, -PAN_STEP) },
  } satisfies Record<string, Action>;
  readonly #zoomText = button(this.actions.actual, "100%", "zoom-text");
  readonly #loading = element("div", { class: "chip loading", role: "status", hidden: true });
  readonly node: HTMLElement;
  /** Is called when the picture may have come to need more pixels. */
  onRescale: () => void = () => {};

  constructor() {
    const { zoomIn, zoomOut, fit } = this.actions;
    const zoom = box("chip zoom", button(zoomOut), this.#zoomText, button(zoomIn), button(fit));
    this.node = element("main", { class: "stage empty" }, this.#window, zoom, this.#loading);
    new ResizeObserver(([{ contentRect: { width, height } }]) => {
      this.camera.window = { width, height };
      this.camera.margin = parseFloat(getComputedStyle(this.#window).getPropertyValue("--margin"));
      this.#moved();
    }).observe(this.#window);
  }

  /** Shows a bitmap in place of a picture of some size, which may be larger. */
  show(bitmap: ImageBitmap, { width, height }: Size, description: string): void {
    paint(this.#canvas, bitmap);
    this.#canvas.ariaLabel = description;
    this.camera.picture = { width, height };
    this.node.classList.remove("empty");
    this.#layOut();
  }

  /** Says which frame is on its way, or that none is. */
  showLoading(index: number | undefined): void {
    this.#loading.hidden = index === undefined;
    this.#loading.textContent = index === undefined ? "" : `Loading frame ${index}…`;
  }

  /** How many pixels the screen can show along a picture's longer side. */
  get side(): number {
    const { zoom, picture, isFitted } = this.camera;
    const length = isFitted ? Math.max(innerWidth, innerHeight) : zoom * Math.max(picture.width, picture.height);
    return Math.min(LONGEST_SIDE, Math.ceil(length * devicePixelRatio));
  }

  /** Whether a pixel lies in the picture. */
  holds({ x, y }: Point): boolean {
    return x >= 0 && y >= 0 && x < this.camera.picture.width && y < this.camera.picture.height;
  }

  fit(): void {
    this.camera.fit();
    this.#moved();
  }

  /** Fills the window with a part of a picture, which need not be on the stage yet. */
  lookAt(area: Area, picture: Size): void {
    this.camera.lookAt(area, picture);
    this.#moved();
  }

  #zoomTo(zoom: number): void {
    this.camera.zoomTo(zoom);
    this.#moved();
  }

  #pan(right: number, down: number): void {
    this.camera.pan(right, down);
    this.#moved();
  }

  #moved(): void {
    this.#layOut();
    this.onRescale();
  }

  #layOut(): void {
    const { corner, zoom, picture, isFitted } = this.camera;
    Object.assign(this.#sheet.style, {
      translate: `${Math.round(corner.x)}px ${Math.round(corner.y)}px`,
      width: `${Math.max(1, Math.round(picture.width * zoom))}px`,
      height: `${Math.max(1, Math.round(picture.height * zoom))}px`,
    });
    // Only true pixels are worth showing as squares.
    this.#canvas.classList.toggle("coarse", zoom >= 2 && this.#canvas.width === picture.width && !isFitted);
    this.#window.classList.toggle("zoomed", !isFitted);
    this.#zoomText.textContent = `${Math.round(100 * zoom)}%`;
    this.cursor.follow();
  }
}
