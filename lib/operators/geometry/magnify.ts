import { colourChannels, createFrame, type Frame, type Header } from "../../core/frame.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { rescaled } from "./canvas.ts";
import type { NoOptions } from "./orient.ts";

function doubled(header: Header): Header {
  return rescaled(header, 2 * header.width, 2 * header.height);
}

/** Doubles the size of pixel art by the Scale2x rule, which rounds off stairs and adds no colour. */
export const magnify: OperatorFunction<NoOptions> = defineOperator<NoOptions>({
  name: "magnify",
  home: "marey:geometry",
  summary: "double the size of pixel art",
  parameters: option.declare({}),
  header: doubled,
  apply(frame): Frame {
    const header = doubled(frame), result = createFrame(header, header.meta), { width, height, channels, data } = frame;
    const colours = colourChannels(frame);
    const same = (a: number, b: number): boolean => {
      for (let c = 0; c < colours; c++) if (data[a + c] !== data[b + c]) return false;
      return true;
    };
    for (let y = 0, at = 0, stride = width * channels; y < height; y++) {
      for (let x = 0; x < width; x++, at += channels) {
        const above = y > 0 ? at - stride : at, below = y < height - 1 ? at + stride : at;
        const left = x > 0 ? at - channels : at, right = x < width - 1 ? at + channels : at;
        const stair = !same(above, below) && !same(left, right);
        for (let corner = 0; corner < 4; corner++) {
          const side = corner & 1 ? right : left, from = stair && same(side, corner & 2 ? below : above) ? side : at;
          const to = ((2 * y + (corner >> 1)) * 2 * width + 2 * x + (corner & 1)) * channels;
          for (let c = 0; c < channels; c++) result.data[to + c] = data[from + c];
        }
      }
    }
    return result;
  },
});
