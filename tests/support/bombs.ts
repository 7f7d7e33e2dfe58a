// Small files that would take all memory or time if they were believed. The benchmark measures what they cost.
import { SIGNATURE } from "../../lib/codecs/png/signature.ts";
import { constants, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { longs, makeChunk } from "../../lib/codecs/png/chunks.ts";
import { aviFile, fitsUnit, joined, littleLongs, runLengthBmp, serHeader, tiffFile } from "./built_files.ts";

/** Just within the default limit of pixels, so that the limit alone does not save us. */
const SIDE = 19000, LOW = SIDE & 255, HIGH = SIDE >> 8;
const JUNK = new Uint8Array(2000).fill(1);

/** A gigabyte of zeros as deflate blocks. */
function endlessZeros(): Uint8Array {
  const block = deflateRawSync(new Uint8Array(1 << 22), { finishFlush: constants.Z_FULL_FLUSH });
  return joined(...Array<Uint8Array>(256).fill(block), [3, 0]);
}

function png(side: number, data: Uint8Array, ...chunks: Uint8Array[]): Uint8Array {
  const header = makeChunk("IHDR", longs(side, side), [8, 2, 0, 0, 1]);
  return joined(SIGNATURE, header, ...chunks, makeChunk("IDAT", data), makeChunk("IEND"));
}

function jpeg(marker: number, scan: number[], data: Uint8Array): Uint8Array {
  const frame = [0xff, marker, 0, 17, 8, HIGH, LOW, HIGH, LOW, 3, 1, 0x22, 0, 2, 0x11, 0, 3, 0x11, 0];
  const start = [0xff, 0xda, 0, 12, 3, 1, 0, 2, 0, 3, 0, ...scan];
  return joined([0xff, 0xd8, 0xff, 0xdb, 0, 67, 0], JUNK.subarray(0, 64), frame, start, data, [0xff, 0xd9]);
}

function gif(screen: number[], frame: number[]): Uint8Array {
  return joined("GIF89a", screen, [0x80, 0, 0, 0, 0, 0, 9, 9, 9, 0x2c, 0, 0, 0, 0], frame, [0, 2, 2, 0x44, 1, 0, 0x3b]);
}

/** By file name: those that must be refused, and those whose tiny picture is read while the rest is ignored. */
export function bombs(): Record<"refused" | "harmless", Record<string, Uint8Array>> {
  const zeros = endlessZeros(), endless = joined([0x78, 1], zeros), dot = deflateSync(new Uint8Array(4));
  const page = { 256: 1, 257: 1, 258: 8, 262: 1, 273: 8, 279: 1 }, huge = [LOW, HIGH, LOW, HIGH];
  const miff = (method: string): string => `id=ImageMagick columns=${SIDE} rows=${SIDE} compression=${method}\n:\x1a`;
  return {
    refused: {
      "over-limit.png": png(50000, endless),
      "huge.png": png(SIDE, dot),
      "huge.jpg": jpeg(0xc0, [0, 63, 0], JUNK),
      "huge-progressive.jpg": jpeg(0xc2, [0, 0, 0], new Uint8Array(200_000)),
      "huge-screen.gif": gif(huge, [1, 0, 1, 0]),
      "huge-frame.gif": gif([1, 0, 1, 0], huge),
      "huge.tif": tiffFile({ ...page, 256: SIDE, 257: SIDE, 259: 8, 279: JUNK.length }, JUNK),
      "huge-tile.tif": tiffFile(
        { 256: SIDE, 257: SIDE, 258: 8, 259: 5, 262: 1, 322: SIDE, 323: SIDE, 324: 0, 325: 0 },
        JUNK,
      ),
      "loop.tif": tiffFile(page, [0, 0], true),
      "huge.bmp": runLengthBmp({ width: SIDE, height: SIDE }, [0, 1]),
      "huge.tga": joined([0, 0, 10], new Uint8Array(9), huge, [24, 0], JUNK),
      "huge.ppm": joined(`P6 ${SIDE} ${SIDE} 255\n`, JUNK),
      "huge.pfm": joined(`PF\n${SIDE} ${SIDE}\n-1\n`, JUNK),
      "huge-runs.miff": joined(miff("RLE"), JUNK),
      "huge-zip.miff": joined(miff("Zip"), longs(dot.length), dot),
      "huge.fits": fitsUnit({ BITPIX: 16 }, [SIDE, SIDE]),
      "endless.fits": fitsUnit({ BITPIX: 16 }, [1, 1, 2e9]),
      "huge.ser": joined(serHeader({ width: SIDE, height: SIDE, count: 2e9 }), JUNK),
      "huge.avi": aviFile({ width: SIDE, height: SIDE }, [JUNK]),
      "endless.ppm.gz": joined(gzipSync(new Uint8Array(0)).subarray(0, 10), zeros, littleLongs(0, 0)),
    },
    harmless: {
      "endless.png": png(1, endless),
      "endless-text.png": png(
        1,
        dot,
        makeChunk("zTXt", joined("a\0\0", endless)),
        makeChunk("iCCP", joined("a\0\0", endless)),
      ),
      "endless.tif": tiffFile({ ...page, 259: 8, 279: endless.length }, endless),
    },
  };
}
