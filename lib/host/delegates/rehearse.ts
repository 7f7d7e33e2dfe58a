import { blame } from "../../core/errors.ts";
import { createFrame } from "../../core/frame.ts";
import type { OutsideFormat } from "./formats.ts";

/** Fails now if the program that writes a format is missing, is not permitted, or refuses that format. */
export async function rehearse(format: OutsideFormat, path: string, fps?: number): Promise<void> {
  try {
    const frame = createFrame({ width: 64, height: 64, channels: 3, type: "u8" });
    if (format.encode) await format.encode(frame, {});
    else await format.encodeSequence!(ReadableStream.from([frame]), { write(): void {} }, { fps });
  } catch (error) {
    throw blame(error, path);
  }
}
