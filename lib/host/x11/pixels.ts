// From a window's pixel values to colours.
import { ToolError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import type { Connection, Visual } from "./connection.ts";
import type { Window } from "./windows.ts";

const Z_PIXMAP = 2, ALL_PLANES = 0xffffffff, TRUE_COLOUR = 4;

/** For one of red, green and blue: which bits of a pixel value choose its level, and the levels. */
interface Lookup {
  readonly mask: number;
  readonly shift: number;
  readonly levels: Uint16Array;
}

/** A window's visual. */
export function visualOf({ screen }: Connection, { visual }: Pick<Window, "visual">): Visual {
  return Object.values(screen.depths).find((visuals) => visual in visuals)![visual];
}

/** Rounded as ImageMagick does it, through 16 bits. */
function evenLevels({ mask, shift }: Omit<Lookup, "levels">, white: number): Lookup {
  const most = mask >>> shift, levelAt = (index: number): number => Math.floor(index * 65535 / most) * white / 65535;
  return { mask, shift, levels: Uint16Array.from({ length: most + 1 }, (_, index) => Math.round(levelAt(index))) };
}

/** A palette takes the whole value as its index; the classes from TrueColor on have a field for each colour. */
async function lookupsOf(x: Connection, window: Window, drop: number): Promise<Lookup[]> {
  const visual = visualOf(x, window), hasFields = visual.class >= TRUE_COLOUR;
  const masks = hasFields ? [visual.red_mask, visual.green_mask, visual.blue_mask] : [0xffff, 0xffff, 0xffff];
  const fields = masks.map((mask) => ({ mask, shift: 31 - Math.clz32(mask & -mask) }));
  if (visual.class === TRUE_COLOUR) return fields.map((field) => evenLevels(field, 65535 >> drop));
  const values = Array.from(
    { length: visual.map_ent },
    (_, index) => fields.reduce((value, { mask, shift }) => value | (index << shift) & mask, 0),
  );
  const colours = await x.ask("QueryColors", window.colormap || x.screen.default_colormap, values);
  return (["red", "green", "blue"] as const).map((name, at) => ({
    ...fields[at],
    levels: Uint16Array.from(colours, (colour) => colour[name] >> drop),
  }));
}

/** Reads an area of a window, given in the screen's coordinates, into the frame that shows the area `whole`. */
export async function readArea(
  x: Connection,
  window: Window,
  area: Rectangle,
  into: Frame,
  whole: Rectangle,
): Promise<void> {
  const { width, height } = area, out = into.data;
  const [{ depth, data }, [red, green, blue]] = await Promise.all([
    x.ask("GetImage", Z_PIXMAP, window.id, area.x - window.x, area.y - window.y, width, height, ALL_PLANES),
    lookupsOf(x, window, into.type === "u8" ? 8 : 0),
  ]);
  const { bits_per_pixel: bits, scanline_pad: pad } = x.server.format[depth], bytes = bits / 8;
  if (bits < 8) throw new ToolError(`expected a screen of 8 or more bits a pixel, got ${bits}`);
  const stride = Math.ceil(width * bits / pad) * pad / 8, bigEndian = x.server.image_byte_order === 1;
  const first = bigEndian ? 0 : bytes - 1, step = bigEndian ? 1 : -1;
  for (let row = 0; row < height; row++) {
    let o = ((area.y - whole.y + row) * whole.width + area.x - whole.x) * 3;
    for (let at = row * stride + first, end = at + width * bytes; at < end; at += bytes) {
      let value = 0;
      for (let byte = 0; byte < bytes; byte++) value = value << 8 | data[at + byte * step];
      out[o++] = red.levels[(value & red.mask) >>> red.shift];
      out[o++] = green.levels[(value & green.mask) >>> green.shift];
      out[o++] = blue.levels[(value & blue.mask) >>> blue.shift];
    }
  }
}
