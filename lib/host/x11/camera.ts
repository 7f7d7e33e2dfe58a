// Takes pictures of a window, or of a part of the screen.
import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { Connection } from "./connection.ts";
import { pick } from "./pick.ts";
import { readArea, visualOf } from "./pixels.ts";
import { ancestorsOf, childrenOf, clientOf, describe, findWindow, outline, overlap, type Window } from "./windows.ts";

/** What to take pictures of, and how. */
export interface Aim {
  /** `root`, an id or a title. With the empty text, the user picks. */
  readonly window: string;
  /** With the window manager's frame. */
  readonly frame?: boolean;
  /** With the window's own border. */
  readonly border?: boolean;
  /** With whatever lies over the window. */
  readonly screen?: boolean;
  /** Reads each inner window with its own colours. */
  readonly descend?: boolean;
  /** Rings once before a picture, and twice after it. */
  readonly bell?: boolean;
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  /** Is called when the user is to pick. */
  onPicking?(): void;
}

/** Takes pictures of one thing until it is disposed of. */
export interface Camera extends Disposable {
  snap(): Promise<Frame>;
}

/** X has no sign that a program has finished drawing. */
const REDRAW_MILLISECONDS = 250;

async function showing(x: Connection, id: number): Promise<Window> {
  const window = await describe(x, id), name = `the window 0x${id.toString(16)}`;
  if (!window) throw new InputError(`${name} has been closed`);
  if (!window.shows) throw new InputError(`${name} is not on the screen; it may be minimised, or on another desktop`);
  return window;
}

/** The child of the root that holds a window. */
async function topOf(x: Connection, id: number): Promise<number> {
  return (await ancestorsOf(x, id)).at(-2)?.id ?? id;
}

/** A server keeps no pixels for what is covered, so a covered window is brought to the front. */
async function uncover(x: Connection, id: number): Promise<void> {
  const [window, top, all] = await Promise.all([showing(x, id), topOf(x, id), childrenOf(x, x.screen.root)]);
  const above = all.slice(all.findIndex((other) => other.id === top) + 1);
  if (!above.some((other) => overlap(outline(other), outline(window)))) return;
  // A window manager takes this request only for the program's own window.
  x.order("RaiseWindow", await clientOf(x, top));
  await x.sync();
  await new Promise((resolve) => setTimeout(resolve, REDRAW_MILLISECONDS));
}

/** Reads anew the inner windows that have other colours than their parent, and those that lie over such ones. */
async function descend(
  x: Connection,
  parent: Window,
  area: Rectangle,
  into: Frame,
  whole: Rectangle,
): Promise<boolean> {
  let painted = false;
  for (const child of await childrenOf(x, parent.id)) {
    const inside = overlap(area, parent), part = inside && overlap(inside, outline(child));
    if (!part) continue;
    painted ||= child.visual !== parent.visual || child.colormap !== parent.colormap;
    if (painted) await readArea(x, child, part, into, whole);
    painted = await descend(x, child, part, into, whole) || painted;
  }
  return painted;
}

async function snap(x: Connection, id: number, dragged: Rectangle | undefined, aim: Aim): Promise<Frame> {
  const [window, ancestors] = await Promise.all([showing(x, id), ancestorsOf(x, id)]),
    root = ancestors.at(-1) ?? window;
  const wanted = dragged ?? (aim.border ? outline(window) : window);
  const area = [root, ...ancestors].reduce<Rectangle | undefined>(
    (part, outer) => part && overlap(part, outer),
    wanted,
  );
  if (!area) throw new InputError(`the window 0x${id.toString(16)} lies outside the screen`);
  checkSize(area.width, area.height, aim.limits);
  const source = aim.screen ? root : window, { width, height } = area;
  const type = visualOf(x, source).map_ent > 256 ? "u16" : "u8";
  const frame = createFrame({ width, height, channels: 3, type });
  if (aim.bell) x.order("Bell", 0);
  await readArea(x, source, area, frame, area);
  if (aim.descend) await descend(x, source, area, frame, area);
  for (let rings = aim.bell ? 2 : 0; rings > 0; rings--) x.order("Bell", 0);
  await x.sync();
  return frame;
}

/** Connects, and finds what to take pictures of. A window is followed if it moves. */
export async function xCamera(display: string, aim: Aim): Promise<Camera> {
  using guard = new DisposableStack();
  const x = guard.use(await Connection.open(display, aim.signal)), { root } = x.screen;
  const picked = aim.window ? { window: await findWindow(x, aim.window) } : await pick(x, aim.onPicking);
  let id = "window" in picked ? picked.window : root;
  if (id !== root) {
    id = aim.frame ? await topOf(x, id) : aim.window ? id : await clientOf(x, id);
    if (!aim.screen) await uncover(x, id);
  }
  const kept = guard.move(), dragged = "area" in picked ? picked.area : undefined;
  return { snap: () => snap(x, id, dragged, aim), [Symbol.dispose]: () => kept.dispose() };
}
