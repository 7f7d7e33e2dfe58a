import { blame } from "../../core/errors.ts";
import { createFrame } from "../../core/frame.ts";
import { runProgram } from "../process.ts";
import { FFMPEG_ADVICE } from "./ffmpeg.ts";
import type { OutsideFormat } from "./formats.ts";

/** Fails now if the program that writes a format is missing, is not permitted, or refuses that format. */
export async function rehearse(format: OutsideFormat, path: string): Promise<void> {
  try {
    if (format.encode) await format.encode(createFrame({ width: 64, height: 64, channels: 3, type: "u8" }), {});
    else await runProgram("ffmpeg", ["-version"], { advice: FFMPEG_ADVICE });
  } catch (error) {
    throw blame(error, path);
  }
}
