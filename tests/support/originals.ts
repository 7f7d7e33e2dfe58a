// Files with all that their formats can hold, to be edited in place.
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";

/** Two pictures, and a function that gives a file a camera's and an editor's metadata. */
export const PRELUDE = String.raw`set -e
  rose='rose: -resize 64x48!'; other='( rose: -resize 64x48! -roll +20+9 -negate )'
  tag() { exiftool -q -m -overwrite_original -XMP:Rating=5 -XMP:Subject=héron -IPTC:CopyrightNotice=me -IPTC:Keywords=bird \
    -EXIF:Make=Acme -EXIF:Artist=Someone -EXIF:ISO=400 -EXIF:InteropIndex=R98 -GPSLatitude=48.1 "$@"; }
  film() { ffmpeg -v error -f lavfi -i testsrc=s=192x144:d=0.6:r=10 "$@"; }
  sound='-f lavfi -i sine=d=0.6'
`;

/** A FITS unit of these cards and big-endian numbers. */
export function fitsUnit(cards, data = new Uint8Array(0)) {
  const blocks = (length) => Math.ceil(length / 2880) * 2880;
  const header = [...cards, "END"].map((card) => card.padEnd(80)).join("");
  return concatBytes([
    latin1Bytes(header.padEnd(blocks(header.length))),
    data,
    new Uint8Array(blocks(data.length) - data.length),
  ]);
}

export const card = (keyword, value, comment) =>
  `${keyword.padEnd(8)}= ${String(value).padStart(20)}${comment ? ` / ${comment}` : ""}`;

/** A FITS file with comments, history and a table, whose stored number at each pixel is `numberAt`. */
export function fitsFile(bitpix, numberAt, { cards = [], width = 8, height = 6, planes = 1 } = {}) {
  const size = Math.abs(bitpix) / 8, view = new DataView(new ArrayBuffer(width * height * planes * size));
  const set = { 8: "setUint8", 16: "setInt16", 32: "setInt32", "-32": "setFloat32", "-64": "setFloat64" }[bitpix];
  for (let i = 0; i < width * height * planes; i++) {
    view[set](i * size, numberAt(i % width, Math.floor(i / width) % height, Math.floor(i / width / height)));
  }
  const axes = planes > 1 ? [width, height, planes] : [width, height];
  const shape = (
    lengths,
  ) => [card("NAXIS", lengths.length), ...lengths.map((length, i) => card(`NAXIS${i + 1}`, length))];
  return concatBytes([
    fitsUnit([
      ...[card("SIMPLE", "T"), card("BITPIX", bitpix), ...shape(axes), card("EXTEND", "T"), ...cards],
      ...[card("EXPTIME", "30.0", "seconds"), "BUNIT   = 'ADU     '", "COMMENT first light", "HISTORY dark subtracted"],
    ], new Uint8Array(view.buffer)),
    fitsUnit(
      ["XTENSION= 'BINTABLE'", card("BITPIX", 8), ...shape([4, 1]), card("PCOUNT", 0), card("GCOUNT", 1)],
      new Uint8Array([1, 2, 3, 4]),
    ),
  ]);
}

/** A 12-bit capture with names, a local time, and a time for each frame. */
export function serFile(levelAt, { width = 8, height = 6, count = 3 } = {}) {
  const pixels = width * height * count,
    bytes = new Uint8Array(178 + 2 * pixels + 8 * count),
    view = new DataView(bytes.buffer);
  bytes.set(latin1Bytes("LUCAM-RECORDER"));
  [7, 0, 0, width, height, 12, count].forEach((value, i) => view.setInt32(14 + 4 * i, value, true));
  ["Someone", "Camera", "Telescope"].forEach((text, i) => bytes.set(latin1Bytes(text), 42 + 40 * i));
  const start = 638000000000000000n;
  view.setBigUint64(162, start + 36000000000n, true);
  view.setBigUint64(170, start, true);
  for (let i = 0; i < pixels; i++) {
    view.setUint16(
      178 + 2 * i,
      levelAt(i % width, Math.floor(i / width) % height, Math.floor(i / width / height)),
      true,
    );
  }
  for (let i = 0; i < count; i++) view.setBigUint64(178 + 2 * pixels + 8 * i, start + BigInt(i) * 100000n, true);
  return bytes;
}

/** A JPEG followed by a second picture, which an index of the Multi-Picture Format points to. */
export function withSecondPicture(first, second) {
  const segment = new Uint8Array(66), view = new DataView(segment.buffer), length = first.length + segment.length;
  segment.set([0xff, 0xe2, 0, 64, ...latin1Bytes("MPF\0MM\0*\0\0\0\x08\0\x01\xb0\x02\0\x07\0\0\0\x20\0\0\0\x1a")]);
  [0x20030000, length, 0, 0, 0x10001, second.length, length - 10].forEach((value, i) =>
    view.setUint32(34 + 4 * i, value)
  );
  return concatBytes([first.subarray(0, 2), segment, first.subarray(2), second]);
}

/** A Photoshop document of two layers, of which the upper one has these settings. */
export async function psdFile(settings) {
  const { writePsdUint8Array } = await (await import("../../lib/layers/ag_psd.ts")).agPsd();
  const pixels = (width, height, shade) => ({
    width,
    height,
    data: Uint8Array.from({ length: width * height * 4 }, (_, i) => i % 4 === 3 ? 255 : shade + (i >> 2) / width * 4),
  });
  const upper = { name: "bird", left: 5, top: 3, imageData: pixels(20, 10, 150) };
  return writePsdUint8Array({
    width: 64,
    height: 48,
    imageData: pixels(64, 48, 0),
    imageResources: { gridAndGuidesInformation: { guides: [{ location: 9, direction: "vertical" }] }, globalAngle: 77 },
    children: [
      { name: "ground", imageData: pixels(64, 48, 0) },
      settings.group ? { name: "birds", children: [upper] } : { ...upper, ...settings },
    ],
  }, {});
}
