import { builtInCodec } from "./own_codecs.ts";
import { concatBytes } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
import { runMagick } from "./magick.ts";

function convert(from: string, to: string, bytes: Uint8Array, settings: WriteSettings): Promise<Uint8Array> {
  const { quality, depth, compression } = settings;
  const options = Object.entries({ "-quality": quality, "-depth": depth, "-compress": compression })
    .flatMap(([option, value]) => value === undefined ? [] : [option, String(value)]);
  return runMagick(`writing ${to.toUpperCase()}`, [`${from}:-`, ...options, `${to}:-`], bytes);
}

/** Has ImageMagick make a file of one frame. It goes there as PNG, which carries the profile and the resolution. */
export async function encodeWithMagick(format: string, frame: Frame, settings: WriteSettings): Promise<Uint8Array> {
  return await convert("png", format, await builtInCodec("png").encode!(frame, { quality: 10 }), settings);
}

/** Has ImageMagick make one file of many frames. */
export async function writeWithMagick(
  format: string,
  frames: AsyncIterable<Frame>,
  sink: ByteSink,
  settings: WriteSettings,
): Promise<void> {
  const pages = await Array.fromAsync(frames, (frame) => builtInCodec("pam").encode!(frame, {}));
  await sink.write(await convert("pam", format, concatBytes(pages), settings));
}
