import type { SampleType } from "../core/frame.ts";
import { custom } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";

/** The declaration of `--depth`, for a mode that computes more bits than its frames have. */
export const DEPTH: Parameter<number | undefined> = custom({
  syntax: "8|16|32",
  harmless: true,
  help: "Bits a sample of the picture, 32 for floats; by default those of the frames",
  read(given: unknown): number {
    if (!/^(8|16|32)$/.test(String(given))) throw new Error("expected 8, 16 or 32");
    return Number(given);
  },
});

/** The sample type for a value of `--depth`, or the frames' own if there is none. */
export function typeOfDepth(depth: number | undefined, own: SampleType): SampleType {
  return depth === undefined ? own : depth <= 8 ? "u8" : depth <= 16 ? "u16" : "f32";
}
