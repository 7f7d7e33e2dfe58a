import type { Band } from "../core/slice.ts";
import { createSamples } from "../core/frame.ts";
import type { Frames } from "./frames.ts";
import { bandRows, Pass } from "./pass.ts";
import type { Run } from "./run.ts";
import { toRowClip } from "./spool.ts";
import { makeUniform } from "./uniform.ts";

/** Yields the same rows of every frame, band after band from the top. Each band is the caller's to keep. */
export async function* readBands(run: Run, frames: Frames, rowsWanted?: number): AsyncGenerator<Band, void> {
  const { clip, shape } = makeUniform(await toRowClip(run, frames));
  await using pass = new Pass(run, shape, clip.items);
  const bandHeight = Math.min(shape.height, rowsWanted ?? bandRows(run, shape, clip.length));
  for await (const { address, stride, top, rows, count } of pass.bands(clip.items, bandHeight)) {
    const data = createSamples(shape.type, stride * count);
    data.set(pass.samplesAt(address, data.length));
    run.progress("slices", top + rows, shape.height);
    yield { ...shape, start: top * shape.width, pixels: rows * shape.width, top, rows, first: 0, count, stride, data };
  }
}
