import {
  type Canvas,
  defineBackgroundSelector,
  defineClipMode,
  type Frame,
  type Mode,
  type Outliers,
  type Selector,
  studyScene,
} from "../../lib/plugin_api.ts";

/** The scene with nobody in it. */
export const plate: Mode = defineClipMode({
  name: "plate",
  summary: "The scene with nobody in it",
  offers: ["source"],
  defaults: { align: "auto", matchExposure: true },
  dropsBars: true,
  async run(clip, job, run) {
    const scene = await studyScene(run, clip, job);
    const pictures = job.wanted.includes("source") ? { source: scene.plateSource() } : undefined;
    return { picture: await scene.plate(), pictures };
  },
});

/** The plate as the background of the outlier mode. */
export const plateBackground: Selector = defineBackgroundSelector({
  name: "plate",
  summary: "The scene with nobody in it, also where someone stands for most of the clip",
  async prepare(clip, job, run): Promise<Frame> {
    return await (await studyScene(run, clip, job)).plate();
  },
  select(
    { slice: { start, pixels, channels } }: Outliers,
    { colours }: Canvas,
    _options: unknown,
    { data }: Frame,
  ): void {
    colours.set(data.subarray(start * channels, (start + pixels) * channels));
  },
});
