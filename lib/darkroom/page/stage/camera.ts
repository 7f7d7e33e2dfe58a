// Where a picture lies in its window, and how large. All lengths are CSS pixels.
import type { Area, Size } from "../../shared/protocol.ts";
import { clamp } from "../tools.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

const MOST_ZOOM = 64;

export class Camera {
  window: Size = { width: 1, height: 1 };
  picture: Size = { width: 1, height: 1 };
  /** The room that a fitted picture leaves at each side. */
  margin = 0;
  /** How far fitting may enlarge a picture. */
  mostFitted = 1;
  /** Absent while the picture is fitted to the window. */
  #chosen?: number;
  /** The place in the middle of the window, in shares of the picture. */
  #middle: Point = { x: 0.5, y: 0.5 };

  get isFitted(): boolean {
    return this.#chosen === undefined;
  }

  get #fitting(): number {
    const along = (side: keyof Size): number => Math.max(1, this.window[side] - 2 * this.margin) / this.picture[side];
    return Math.min(this.mostFitted, along("width"), along("height"));
  }

  get zoom(): number {
    return this.#chosen ?? this.#fitting;
  }

  /** The picture's top left corner. A picture stays centred along a side that fits, and else leaves no gap. */
  get corner(): Point {
    const along = (side: keyof Size, middle: number): number => {
      const room = this.window[side], length = this.picture[side] * this.zoom;
      if (length + 2 * this.margin <= room) return (room - length) / 2;
      return clamp(room / 2 - middle * length, room - length - this.margin, this.margin);
    };
    return { x: along("width", this.#middle.x), y: along("height", this.#middle.y) };
  }

  /** The place in the picture under a place in the window. */
  placeAt({ x, y }: Point): Point {
    const { corner, zoom } = this;
    return { x: (x - corner.x) / zoom, y: (y - corner.y) / zoom };
  }

  fit(): void {
    this.#chosen = undefined;
    this.#middle = { x: 0.5, y: 0.5 };
  }

  /** Zooms so that what lies under a place in the window stays there. */
  zoomTo(zoom: number, about: Point = { x: this.window.width / 2, y: this.window.height / 2 }): void {
    const place = this.placeAt(about), chosen = this.#chosen = clamp(zoom, Math.min(1, this.#fitting) / 4, MOST_ZOOM);
    this.#putCorner({ x: about.x - place.x * chosen, y: about.y - place.y * chosen });
  }

  /** Fills the window with a part of a picture. */
  lookAt({ x, y, width, height }: Area, picture: Size): void {
    this.#chosen = Math.min(MOST_ZOOM, this.window.width / width, this.window.height / height);
    this.#middle = { x: (x + width / 2) / picture.width, y: (y + height / 2) / picture.height };
  }

  pan(right: number, down: number): void {
    const { x, y } = this.corner;
    this.#putCorner({ x: x + right, y: y + down });
  }

  #putCorner({ x, y }: Point): void {
    const { window, picture, zoom } = this;
    this.#middle = {
      x: (window.width / 2 - x) / picture.width / zoom,
      y: (window.height / 2 - y) / picture.height / zoom,
    };
  }
}
