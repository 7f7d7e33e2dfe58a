// Frames as pictures that a browser shows.
import type { WriteSettings } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
import type { Run } from "../../engine/run.ts";
import { encodeFrame } from "../../engine/write.ts";
import { codecForWriting, codecsWith } from "../../library/formats.ts";
import { FACTS_HEADER } from "../shared/protocol.ts";

/** PNG's colour type for each number of channels. Naming it spares the search for a palette. */
const COLOUR_TYPES = ["0", "4", "2", "6"];

/** A frame as a PNG, which keeps its pixels and its profile, with what is known about it. */
export async function pictureReply(run: Run, given: Frame, facts: object = {}): Promise<Response> {
  const defines = { "png:color-type": COLOUR_TYPES[given.channels - 1] };
  // On loopback, compressing would take longer than sending.
  const settings: WriteSettings = { depth: 8, compression: "none", defines };
  const frame = { ...given, meta: { icc: given.meta.icc } }, codec = codecForWriting(codecsWith(), "", "png");
  // Handing the pixels to a worker would take as long as storing them.
  const bytes = await run.callHere(encodeFrame, { frame, index: 0, options: { codec, settings } });
  const headers = { "content-type": "image/png", [FACTS_HEADER]: encodeURIComponent(JSON.stringify(facts)) };
  return new Response(bytes as Uint8Array<ArrayBuffer>, { headers });
}
