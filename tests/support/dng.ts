// Writes a small DNG as cameras do: a thumbnail first, and the sensor's mosaic behind it.
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";

const BYTE = 1, ASCII = 2, SHORT = 3, LONG = 4, RATIONAL = 5, SIGNED_RATIONAL = 10;
/** With this matrix, the sensor's channels are those of linear sRGB. */
const XYZ_TO_SRGB = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.204, 1.057];

function valueBytes(type, values) {
  if (type === ASCII) return latin1Bytes(`${values}\0`);
  const numbers = type >= RATIONAL ? values.flatMap((value) => [Math.round(value * 1e4), 1e4]) : values;
  return new Uint8Array(({ [BYTE]: Uint8Array, [SHORT]: Uint16Array }[type] ?? Int32Array).from(numbers).buffer);
}

/** `light(x, y)` gives linear red, green and blue from 0 to 1; `neutral` is what the camera takes for grey. */
export function dng(light, { width = 64, height = 48, neutral = [1, 1, 1], orientation = 1 } = {}) {
  const pieces = [];
  let size = 8;
  const append = (bytes) => {
    const offset = size;
    pieces.push(bytes, new Uint8Array(bytes.length % 2));
    size += bytes.length + bytes.length % 2;
    return offset;
  };
  const directory = (tags) => {
    const entries = tags.toSorted(([a], [b]) => a - b).map(([tag, type, values]) => {
      const bytes = valueBytes(type, values), count = values.length + (type === ASCII ? 1 : 0);
      const value = bytes.length > 4 ? valueBytes(LONG, [append(bytes)]) : concatBytes([bytes, [0, 0, 0]]).slice(0, 4);
      return concatBytes([valueBytes(SHORT, [tag, type]), valueBytes(LONG, [count]), value]);
    });
    return append(concatBytes([valueBytes(SHORT, [entries.length]), ...entries, [0, 0, 0, 0]]));
  };
  const picture = (kind, across, down, bits, colours, bytes) => [
    ...[[254, kind], [256, across], [257, down], [273, append(bytes)], [278, down], [279, bytes.length]]
      .map(([tag, value]) => [tag, LONG, [value]]),
    ...[[258, bits], [259, [1]], [262, [colours]], [277, [bits.length]]].map(([tag, values]) => [tag, SHORT, values]),
  ];
  const mosaic = Array.from({ length: width * height }, (_, i) => {
    const x = i % width, y = Math.floor(i / width);
    return Math.round(light(x, y)[x % 2 + y % 2] * 16383);
  });
  const sensor = directory([
    ...picture(0, width, height, [16], 32803, valueBytes(SHORT, mosaic)),
    [33421, SHORT, [2, 2]],
    [33422, BYTE, [0, 1, 1, 2]],
    [50717, LONG, [16383]],
  ]);
  const first = directory([
    ...picture(1, 8, 6, [8, 8, 8], 2, new Uint8Array(8 * 6 * 3).fill(255)),
    [271, ASCII, "Marey"],
    [272, ASCII, "Gun"],
    [274, SHORT, [orientation]],
    [330, LONG, [sensor]],
    [50706, BYTE, [1, 4, 0, 0]],
    [50708, ASCII, "Marey Gun"],
    [50721, SIGNED_RATIONAL, XYZ_TO_SRGB],
    [50728, RATIONAL, neutral],
    [50778, SHORT, [21]],
  ]);
  return concatBytes([latin1Bytes("II*\0"), valueBytes(LONG, [first]), ...pieces]);
}
