// Lets the user click a window or drag a rectangle.
import { InputError, ToolError } from "../../core/errors.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Connection, InputEvent } from "./connection.ts";

/** A child of the root, or the root; or else a part of the screen. */
export type Picked = { readonly window: number } | { readonly area: Rectangle };

const PRESS_RELEASE_DRAG = 1 << 2 | 1 << 3 | 1 << 13, ASYNCHRONOUS = 1, NONE = 0, NOW = 0, GRABBED = 0;
const CROSSHAIR = 34, XOR = 6, OVER_CHILDREN = 1, ESCAPE = 0xff1b, WHEEL = 4;
/** A drag over fewer pixels is a shaky click. */
const LEAST_AREA = 9;

/** The menu or the key that has started marey may hold the pointer a little longer. */
async function grabPointer(x: Connection): Promise<void> {
  const font = x.create("OpenFont", "cursor"),
    [black, white] = [0, 65535].map((level) => ({ R: level, G: level, B: level }));
  const cursor = x.create("CreateGlyphCursor", font, font, CROSSHAIR, CROSSHAIR + 1, black, white);
  for (let tries = 0; tries < 20; tries++) {
    const modes = [PRESS_RELEASE_DRAG, ASYNCHRONOUS, ASYNCHRONOUS];
    if (await x.ask("GrabPointer", x.screen.root, 0, ...modes, NONE, cursor, NOW) === GRABBED) return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new ToolError("another program holds the pointer; name a window, such as root");
}

function between(a: InputEvent, b: InputEvent): Rectangle {
  const x = Math.min(a.rootx, b.rootx), y = Math.min(a.rooty, b.rooty);
  return { x, y, width: Math.abs(a.rootx - b.rootx), height: Math.abs(a.rooty - b.rooty) };
}

/** A function that moves a rectangle on the screen, or removes it. Drawing one a second time erases it. */
function rubberBand(x: Connection): (area?: Rectangle) => void {
  const { root, white_pixel: white, black_pixel: black } = x.screen;
  const pen = x.create("CreateGC", root, { function: XOR, foreground: white ^ black, subwindowMode: OVER_CHILDREN });
  let shown: Rectangle | undefined;
  return (area) => {
    for (const one of [shown, area]) {
      if (one) x.order("PolyRectangle", root, pen, [one.x, one.y, one.width, one.height]);
    }
    shown = area;
  };
}

/** Waits for the user. `onReady` is called once the pointer is marey's. */
export async function pick(x: Connection, onReady?: () => void): Promise<Picked> {
  const events = x.events(), show = rubberBand(x);
  await grabPointer(x);
  await x.ask("GrabKeyboard", x.screen.root, 0, NOW, ASYNCHRONOUS, ASYNCHRONOUS);
  onReady?.();
  let press: InputEvent | undefined;
  try {
    for await (const event of events) {
      const { name, keycode } = event;
      if (name === "KeyPress" && (await x.ask("GetKeyboardMapping", keycode, 1))[0][0] === ESCAPE) break;
      if (name === "ButtonPress" && keycode < WHEEL) press ??= event;
      if (name === "MotionNotify" && press) show(between(press, event));
      if (name !== "ButtonRelease" || keycode !== press?.keycode) continue;
      const area = between(press, event);
      return area.width * area.height >= LEAST_AREA ? { area } : { window: press.child || x.screen.root };
    }
    throw new InputError("the capture was cancelled");
  } finally {
    show();
    x.order("UngrabKeyboard", NOW);
    x.order("UngrabPointer", NOW);
    await x.sync();
  }
}
