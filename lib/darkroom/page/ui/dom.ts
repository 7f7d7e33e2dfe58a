type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export type Child = Node | string | false | undefined;

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** Makes an element. Texts become text nodes, and the page parses no markup, so no file name can become any. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) made.setAttribute(name, value === true ? "" : String(value));
  }
  made.append(...present(children));
  return made;
}

/** A `div` of some classes. */
export function box(classes: string, ...children: Child[]): HTMLDivElement {
  return element("div", { class: classes }, ...children);
}

/** Replaces what an element holds. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function percent(share: number): string {
  return `${100 * share}%`;
}

/** Follows the pointer that has just been pressed on an element, until it is let go. */
export function drag(
  target: HTMLElement,
  press: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd?: (event: PointerEvent) => void,
  onCancel?: () => void,
): void {
  const ending = new AbortController(), { signal } = ending;
  const own = (react: (event: PointerEvent) => void) => (event: PointerEvent): void => {
    if (event.pointerId === press.pointerId) react(event);
  };
  target.setPointerCapture(press.pointerId);
  target.addEventListener("pointermove", own(onMove), { signal });
  if (onEnd) target.addEventListener("pointerup", own(onEnd), { signal });
  if (onCancel) target.addEventListener("pointercancel", own(onCancel), { signal });
  target.addEventListener("lostpointercapture", own(() => ending.abort()), { signal });
}

/** Draws a bitmap onto a canvas of its own size. */
export function paint(canvas: HTMLCanvasElement, bitmap: ImageBitmap): void {
  if (canvas.width !== bitmap.width) canvas.width = bitmap.width;
  if (canvas.height !== bitmap.height) canvas.height = bitmap.height;
  const context = canvas.getContext("2d")!;
  context.globalCompositeOperation = "copy";
  context.drawImage(bitmap, 0, 0);
}
