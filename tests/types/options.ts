// Never run, only type-checked: by `deno task check`, which fails at an error and at an expected one that is missing.
import { slitScan } from "../../examples/slit_scan.ts";
import { chrono, type ChronoOptions, chronoResult, chronoVideo, type Clip, encode, type Frame } from "../../mod.ts";

declare const clip: Clip, frame: Frame, text: string, anything: unknown, options: ChronoOptions;
declare const query: URLSearchParams, json: ReturnType<typeof JSON.parse>, record: Record<string, string>;

// Mistakes
// @ts-expect-error: a mistyped name
await chrono(clip, { treshold: "5%" });
// @ts-expect-error: no such choice
await chrono(clip, { align: "nonsense" });
// @ts-expect-error: no number
await chronoResult(clip, { mode: "strobe", poses: "many" });
// @ts-expect-error: a mistyped name beside a built-in mode
await chronoResult(clip, { mode: "strobe", pose: 3 });
// @ts-expect-error: an option of videos only
await chrono(clip, { videoIn: "0/5/." });
// @ts-expect-error: a mistyped name
chronoVideo(clip, { videoIn: "0/5/.", vidoeOut: "0/5/." });
const mistyped = { treshold: "5%" };
// @ts-expect-error: also from a variable
await chrono(clip, mistyped);

// Correct programs
await chrono(clip);
await chrono(clip, {});
await chrono(clip, undefined);
await chrono(clip, { threshold: "5%", align: "auto", poses: 3, weights: [1, 1, 1, 0], threads: 2 });
await chrono(clip, { align: "AUTO", poses: "3", keepBlack: "yes", depth: 16 });
await chrono(clip, { align: text, poses: query.get("poses"), canvas: anything, order: undefined });
await chrono(clip, { align: text ? "auto" : "none", mode: text ? "strobe" : "median" });
await chrono(clip, { mode: slitScan, direction: "left", order: "its own" });
await chrono(clip, { mode: "./mine.ts", strength: 2 });
await chrono(clip, { mode: new URL("file:///mine.ts"), strength: 2 });
await chrono(clip, { mode: text, strength: 2 });
await chrono(clip, { plugins: ["./mine.ts"], mode: "mine", strength: 2 });
await chrono(clip, { ...options, strength: 2 });
await chrono(clip, { ...record, threads: 1 });
await chrono(clip, { ...json, threads: 1 });
await chrono(clip, { outlier: (pixel) => pixel.outlierCount - 1, onProgress: ({ overall }) => overall.toFixed() });
await chrono(clip, { outlier: { pixel: (pixel) => pixel.outlierCount - 1 }, set: { anything } });
for (const given of [options, json, record]) await chrono(clip, given);
await chrono(clip, options);
await chrono(clip, record);
chronoVideo(clip, { videoIn: "0/5/.", mode: "lighter" });

export function wrapper<Options extends ChronoOptions>(given: Options): Promise<Frame[]> {
  return Promise.all([chrono(clip, given), chrono(clip, { ...given, threads: 1 })]);
}
export function withMode<Name extends string>(mode: Name): Promise<Frame> {
  return chrono(clip, { mode, align: "auto", poses: 3 });
}
export const asValue: (frames: Clip, options?: ChronoOptions) => Promise<Frame> = chrono;
export const derived: Parameters<typeof chrono>[1] = { mode: slitScan, threshold: "5%", direction: "left" };

// Results
const { report } = await chronoResult(clip, { mode: "strobe" });
export const area: number | undefined = report.poseBoxes?.map(({ width, height }) => width * height)[0];
export const asBefore: unknown[] = [report?.poses as number[], report.mine, report.poseBoxes as { frame: number }[]];
export const response: Response = new Response(await encode(frame, "png"));
