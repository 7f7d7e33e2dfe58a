// Boxes that lie on the picture.
import type { Area, Size } from "../../shared/protocol.ts";
import type { Point } from "../stage/camera.ts";
import { box, element, percent } from "../ui/dom.ts";

export function outline(classes: string, { x, y, width, height }: Area, picture: Size, label?: string): HTMLElement {
  const node = box(classes, label && element("span", {}, label));
  const across = (length: number): string => percent(length / picture.width);
  const down = (length: number): string => percent(length / picture.height);
  Object.assign(node.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
  return node;
}

export function square({ x, y }: Point, radius: number): Area {
  return { x: x - radius, y: y - radius, width: 2 * radius + 1, height: 2 * radius + 1 };
}
