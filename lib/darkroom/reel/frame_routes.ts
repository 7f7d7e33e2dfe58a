// The routes that hand out a reel's frames, and tell of them.
import { colourChannels, type Frame, hasAlpha } from "../../core/frame.ts";
import type { Metadata } from "../../core/metadata.ts";
import { fetchPlan } from "../../engine/fetch.ts";
import type { Frames } from "../../engine/frames.ts";
import { makeFrame } from "../../engine/map.ts";
import { forWorker, type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import { metaOfPlan, sizeOfPlan } from "../../pipeline/labels.ts";
import { pictureReply } from "../server/pictures.ts";
import { numberIn, Refusal, type Routes } from "../server/replies.ts";
import { type Description, type FrameFacts, LONGEST_SIDE } from "../shared/protocol.ts";
import type { Reel } from "./reel.ts";
import { shrunk } from "./shrink.ts";

/** A frame's own delay, or else the time to its neighbour in a video. */
function delayAt({ entries }: Reel, position: number): number | undefined {
  const metaAt = (at: number): Metadata => entries[at]?.header?.meta ?? entries[at]?.labels ?? {};
  const first = position + 1 < entries.length ? position : position - 1;
  const gap = (metaAt(first + 1).time ?? NaN) - (metaAt(first).time ?? NaN);
  return metaAt(position).delay || (gap > 0 ? gap : undefined);
}

/** The heading for a frame, whose plan has its header. */
export type Captioner = (plan: FramePlan, position: number, list: Frames) => Promise<string>;

/** What is on show. */
export interface Showing {
  readonly reel: Reel;
  readonly caption?: Captioner;
}

/** The whole factor that leaves a frame's longer side at least so many pixels, if a canvas can hold them. */
function factorFor(plan: FramePlan, side: number): number {
  const { width = 1, height = 1 } = sizeOfPlan(plan) ?? {}, longer = Math.max(width, height);
  return Math.max(Math.floor(longer / Math.max(1, side)), Math.ceil(longer / LONGEST_SIDE));
}

async function frameOf({ run }: Reel, plan: FramePlan): Promise<Frame> {
  return await run.call(makeFrame, forWorker(await fetchPlan(run, plan)));
}

async function frameReply({ reel, caption }: Showing, position: number, side: number): Promise<Response> {
  const plan = reel.planAt(position), frame = await frameOf(reel, shrunk(plan, factorFor(plan, side)));
  const { width, height } = sizeOfPlan(plan) ?? frame, { channels, type, meta } = frame;
  const known = { ...plan, header: { width, height, channels, type, meta: { ...meta, ...metaOfPlan(plan) } } };
  const facts: FrameFacts = {
    name: nameOfPlan(known, position),
    caption: await caption?.(known, position, reel.pick()),
    width,
    height,
    channels,
    type,
    delay: meta.delay || delayAt(reel, position),
    loop: meta.loop,
  };
  return pictureReply(reel.run, frame, facts);
}

function samplesAt({ width, height, channels, data }: Frame, x: number, y: number): number[] {
  if (x >= width || y >= height) throw new Refusal(404, `expected a pixel within ${width}x${height}, got ${x},${y}`);
  return [...data.subarray((y * width + x) * channels, (y * width + x + 1) * channels)];
}

async function describe(frame: Frame): Promise<Description> {
  const { countColours } = await import("../../operators/tone/count_colours.ts");
  const { width, height, type, meta } = frame, { resolution, page, properties = {} } = meta;
  const bits = type === "f32" ? "floating point" : `${meta.depth ?? (type === "u8" ? 8 : 16)} bits`;
  const rows = {
    Name: meta.name,
    Format: meta.format?.toUpperCase(),
    Size: `${width} × ${height}`,
    Pixels: `${colourChannels(frame) === 1 ? "grey" : "RGB"}${hasAlpha(frame) ? " and alpha" : ""}, ${bits}`,
    Colours: countColours(frame).toLocaleString("en"),
    Profile: meta.icc && `ICC, ${meta.icc.length} bytes`,
    Resolution: resolution && resolution.unit !== "none" && `${resolution.x} × ${resolution.y} per ${resolution.unit}`,
    Page: page && `${page.width} × ${page.height} at ${page.x}, ${page.y}`,
    Delay: meta.delay && `${+meta.delay.toFixed(4)} s`,
    Time: meta.time !== undefined && `${+meta.time.toFixed(3)} s`,
    Taken: meta.taken && new Date(meta.taken).toJSON()?.slice(0, 19).replace("T", " "),
  };
  return [...Object.entries(rows), ...Object.entries(properties)].flatMap(([term, text]) =>
    text ? [[term, text] as const] : []
  );
}

/** The routes for whatever `current` gives. */
export function frameRoutes(current: () => Showing): Routes {
  let last: { reel: Reel; position: number; frame: Promise<Frame> } | undefined;
  const wholeFrame = (query: URLSearchParams): Promise<Frame> => {
    const { reel } = current(), position = numberIn(query, "index");
    if (last?.reel === reel && last.position === position) return last.frame;
    const frame = frameOf(reel, reel.planAt(position));
    last = { reel, position, frame };
    frame.catch(() => last = undefined);
    return frame;
  };
  return {
    "GET frame": (_, query) => frameReply(current(), numberIn(query, "index"), numberIn(query, "side", LONGEST_SIDE)),
    "GET pixel": async (_, query) => samplesAt(await wholeFrame(query), numberIn(query, "x"), numberIn(query, "y")),
    "GET info": async (_, query) => describe(await wholeFrame(query)),
  };
}
