import { UsageError } from "../../../core/errors.ts";
import type { Frame, Header } from "../../../core/frame.ts";
import type { Size } from "../../../core/geometry.ts";
import type { Rectangle } from "../../../core/metadata.ts";
import { convertFrame, richestFormat } from "../../../core/pixel_format.ts";
import { Clip, Frames, type FramesLike } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { type FramePlan, planOfFrame } from "../../../engine/plan.ts";
import type { Run } from "../../../engine/run.ts";
import { toClip } from "../../../engine/spool.ts";
import { type ColourLike, parseColour } from "../../colour/parse.ts";
import { channelsFor, filledFrame } from "../../colour/samples.ts";
import { composeInto } from "../../composing/composite.ts";
import { type Gravity, place } from "../../composing/gravity.ts";
import type { ComposeMethod } from "../../composing/methods.ts";
import { bevelledFrame, type BevelledFrameOptions, border } from "../../geometry/border.ts";
import { extent } from "../../geometry/extent.ts";
import { resize } from "../../geometry/resize.ts";
import { greatest, headersOf, inOwnRun } from "../../lists/canvas.ts";
import { shadow } from "../../neighbourhood/shadow.ts";
import { blankHeader } from "../made/blank.ts";
import { tiledFrame } from "../made/tiled.ts";
import { renderInto } from "../render.ts";
import { contextOf, type DrawStyle, textStyleOf } from "../style.ts";
import { textMarks } from "../text/text_marks.ts";
import { linesOf, Typesetter } from "../text/typeset.ts";
import { type Grid, gridFor, layOutPage, type Page } from "./layout.ts";

/** How frames are arranged on sheets. */
export interface MontageOptions {
  /** Tiles in a row. With neither this nor `rows`, the grid is about square. */
  readonly columns?: number;
  /** Rows on a sheet. With both, the tiles that do not fit go onto more sheets. */
  readonly rows?: number;
  /** The room for a tile, which larger frames are reduced to fit. Without it, each takes just its own. */
  readonly cell?: { readonly width: number; readonly height: number };
  /** Pixels on each side of a cell. */
  readonly spacing?: { readonly x: number; readonly y: number };
  /** Pixels before the first column and the first row. */
  readonly offset?: { readonly x: number; readonly y: number };
  /** Where a tile lies in a larger cell; `center` by default. */
  readonly gravity?: Gravity;
  /** White by default. */
  readonly background?: ColourLike;
  /** A picture to repeat over the background. */
  readonly texture?: Frame;
  /** Pixels of a plain edge around each tile. */
  readonly border?: number;
  /** The colour of that edge, and of the room in a frame that its tile leaves. Light grey by default. */
  readonly borderColour?: ColourLike;
  /** A frame around each cell and its label, instead of the border. */
  readonly frame?: Pick<BevelledFrameOptions, "width" | "height" | "outerBevel" | "innerBevel" | "colour">;
  /** Whether tiles cast a shadow. */
  readonly shadow?: boolean;
  /** How tiles are laid over the sheet; `over` by default. */
  readonly compose?: ComposeMethod;
  /** The text under a tile; by default `meta.properties.label`. */
  readonly label?: (header: Header, index: number) => string | undefined;
  /** A heading on each sheet, in twice the size of the labels. */
  readonly title?: string;
  /** The look of the labels and the title. */
  readonly text?: DrawStyle;
}

/** Pixels between lines of labels, and those that a shadow adds. */
const LABEL_GAP = 4, SHADOW = 4;

function checkCounts({ columns, rows, cell, border, spacing, offset }: MontageOptions): void {
  const check = (least: number, values: Record<string, number | undefined>): void => {
    for (const [name, value = 1] of Object.entries(values)) {
      if (Number.isInteger(value) && value >= least) continue;
      throw new UsageError(`${name}: expected a whole number${least < 0 ? "" : ` of at least ${least}`}, got ${value}`);
    }
  };
  check(1, { columns, rows, "cell.width": cell?.width, "cell.height": cell?.height });
  check(0, { border });
  check(-Infinity, { "spacing.x": spacing?.x, "spacing.y": spacing?.y, "offset.x": offset?.x, "offset.y": offset?.y });
}

function reducedToFit(plan: FramePlan, cell: Size | undefined): FramePlan {
  const { width, height } = plan.header!, scale = cell ? Math.min(cell.width / width, cell.height / height) : 1;
  const size = { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
  return scale < 1 ? resize(new Clip([plan]), size).items[0] : plan;
}

/** The sheets of one montage. */
class Sheets {
  readonly #options: MontageOptions;
  readonly #tiles: readonly FramePlan[];
  readonly #headers: readonly Header[];
  readonly #labels: readonly (string | undefined)[];
  /** Pixels: the height of a line of text, the thickness of a tile's edge, and that of its bevel. */
  readonly #line: number;
  readonly #edge: number;
  readonly #bevel: number;
  readonly #grid: Grid;

  constructor(clip: Clip, options: MontageOptions) {
    const { frame, title, spacing = { x: 0, y: 0 }, offset = { x: 0, y: 0 }, cell } = this.#options = options;
    const { label = (header: Header) => header.meta.properties?.label } = options;
    this.#labels = headersOf(clip).map(label);
    this.#tiles = clip.items.map((plan) => reducedToFit(plan, cell));
    this.#headers = this.#tiles.map((plan) => plan.header!);
    const { ascent, descent } = new Typesetter(textStyleOf(contextOf(options.text ?? {})).type);
    this.#line = ascent + descent;
    this.#edge = frame ? Math.max(frame.width, frame.height ?? 0) : options.border ?? 0;
    this.#bevel = Math.max(frame?.outerBevel ?? 0, frame?.innerBevel ?? 0);
    const right = options.shadow ? SHADOW : 0;
    this.#grid = {
      ...gridFor(clip.length, options.columns, options.rows),
      cell,
      insetX: spacing.x + this.#edge,
      insetY: spacing.y + this.#edge,
      foot: greatest(this.#labels.map((text) => this.#heightOf(text))) + right,
      right,
      left: offset.x,
      top: offset.y + (title === undefined ? 0 : Math.floor(2 * this.#line * linesOf(title).length + 2 * spacing.y)),
    };
  }

  get count(): number {
    return Math.ceil(this.#tiles.length / (this.#grid.columns * this.#grid.rows));
  }

  #heightOf(label: string | undefined): number {
    return label === undefined ? 0 : (this.#line + LABEL_GAP) * linesOf(label).length;
  }

  /** A tile with its border or frame, and where its corner goes. */
  #dressed(index: number, cell: Rectangle): { plan: FramePlan; x: number; y: number } {
    const { frame, borderColour = "#dfdfdf", gravity = "center" } = this.#options, edge = this.#edge;
    let tile = new Clip([this.#tiles[index]]);
    const { width, height } = this.#headers[index];
    const room = { width: Math.ceil((cell.width - width) / 2), height: Math.ceil((cell.height - height) / 2) };
    if (frame && this.#bevel > 0) {
      const filled = extent(tile, { ...cell, x: -room.width, y: -room.height, background: borderColour });
      const below = Math.floor(this.#heightOf(this.#labels[index]));
      const [plan] = bevelledFrame(filled, { ...frame, background: borderColour, below }).items;
      return { plan, x: cell.x - edge, y: cell.y - edge };
    }
    if (edge > 0) tile = border(tile, { ...frame ? room : { width: edge }, colour: borderColour });
    const [plan] = tile.items, { x, y } = place(cell, plan.header!, gravity);
    return { plan, x: cell.x + x, y: cell.y + y };
  }

  #paper(run: Run, { width, height }: Page): Frame {
    const { texture } = this.#options, background = parseColour(this.#options.background ?? "white");
    const { type } = richestFormat(this.#headers), header = blankHeader({ width, height, type, limits: run.limits });
    const sheet = filledFrame({ ...header, channels: channelsFor(header, background) }, background);
    if (texture) {
      composeInto(sheet, tiledFrame(convertFrame(texture, { type }), { width, height, limits: run.limits }), 0, 0);
    }
    return sheet;
  }

  #write(sheet: Frame, text: string, box: Rectangle, enlarged = 1): void {
    const context = contextOf({ ...this.#options.text, gravity: "center" });
    renderInto(
      sheet,
      textMarks(text, { ...textStyleOf({ ...context, pointSize: context.pointSize * enlarged }), box }),
    );
  }

  async make(run: Run, number: number): Promise<Frame> {
    const { title, spacing, frame, compose, shadow: shadowed } = this.#options, { columns, rows } = this.#grid;
    const first = number * columns * rows, headers = this.#headers.slice(first, first + columns * rows);
    const page = layOutPage(headers, this.#grid), sheet = this.#paper(run, page);
    if (title) {
      const height = 2 * this.#line * linesOf(title).length;
      this.#write(sheet, title, { x: 0, y: (spacing?.y ?? 0) + LABEL_GAP, width: page.width, height }, 2);
    }
    const placed = page.cells.map((cell, i) => this.#dressed(first + i, cell));
    let next = 0;
    for await (const tile of readFrames(run, new Clip(placed.map(({ plan }) => plan)))) {
      const i = next++, { x, y } = placed[i], cell = page.cells[i], label = this.#labels[first + i];
      // `null:` keeps a slot empty.
      if (headers[i].meta.format === "null") continue;
      if (shadowed) composeInto(sheet, shadow(tile, { opacity: 0.8, sigma: SHADOW / 2 }), x, y);
      composeInto(sheet, tile, x, y, { compose, clip: true });
      const below = cell.y + cell.height + (frame ? LABEL_GAP + this.#bevel : shadowed ? SHADOW : 0);
      if (label) this.#write(sheet, label, { ...cell, y: below, height: Math.round(this.#heightOf(label)) });
    }
    return sheet;
  }
}

/** {@linkcode montage} within a run. Each sheet is made when it is asked for. */
export async function montageWithin(run: Run, frames: Frames, options: MontageOptions): Promise<Frames> {
  checkCounts(options);
  const sheets = new Sheets(await toClip(run, frames), options);
  const plans = async function* (): AsyncGenerator<FramePlan> {
    for (let number = 0; number < sheets.count; number++) yield planOfFrame(await sheets.make(run, number));
  };
  return new Frames(plans, frames.options, sheets.count);
}

/**
 * Arranges frames in a grid, on as many sheets as they need.
 *
 * ```ts
 * import { montage, open, step } from "../../../../mod.ts";
 *
 * const [sheet] = await montage(step(await open("demo:"), 8), {
 *   columns: 3,
 *   cell: { width: 160, height: 90 },
 *   spacing: { x: 4, y: 4 },
 *   label: (_header, index) => `Frame ${8 * index}`,
 * });
 * console.log(sheet.width, sheet.height);
 * ```
 */
export function montage(frames: FramesLike, options: MontageOptions = {}): Promise<Frame[]> {
  return inOwnRun(
    frames,
    async (run, all) => await Array.fromAsync(readFrames(run, await montageWithin(run, all, options))),
  );
}
