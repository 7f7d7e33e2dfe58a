// Frames as the page takes them: bare 8-bit samples, or a PNG where the browser must apply a profile.
import type { WriteSettings } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { Run } from "../../engine/run.ts";
import { encodeFrame } from "../../engine/write.ts";
import { codecForWriting, codecsWith } from "../../pipeline/formats.ts";
import { FACTS_HEADER, SHAPE_HEADER } from "../shared/protocol.ts";
import { displayable } from "./for_screen.ts";

/** PNG's colour type for each number of channels. Naming it spares the search for a palette. */
const COLOUR_TYPES = ["0", "4", "2", "6"];

function asPng(run: Run, frame: Frame): Promise<Uint8Array> {
  const defines = { "png:color-type": COLOUR_TYPES[frame.channels - 1] };
  // Linear light has too few dark levels in 8 bits. On loopback, compressing would take longer than sending.
  const settings: WriteSettings = { depth: frame.type === "u8" ? 8 : 16, compression: "none", defines };
  const options = { codec: codecForWriting(codecsWith(), "", "png"), settings };
  return run.callHere(encodeFrame, { frame: { ...frame, meta: { icc: frame.meta.icc } }, index: 0, options });
}

/** A frame, with what is known about it. */
export async function pictureReply(run: Run, given: Frame, facts: object = {}): Promise<Response> {
  const shown = await displayable(given);
  const frame = shown.meta.colours && !shown.meta.icc
    ? (await import("../../colour/convert.ts")).withProfile(shown)
    : shown;
  const { width, height, channels, meta: { icc } } = frame;
  const bytes = icc ? await asPng(run, frame) : convertFrame(frame, { type: "u8" }).data;
  const headers = {
    ...icc ? { "content-type": "image/png" } : { [SHAPE_HEADER]: `${width} ${height} ${channels}` },
    [FACTS_HEADER]: encodeURIComponent(JSON.stringify(facts)),
  };
  // A response takes no shared memory.
  const body = bytes.buffer instanceof SharedArrayBuffer ? bytes.slice() : bytes;
  return new Response(body as Uint8Array<ArrayBuffer>, { headers });
}
