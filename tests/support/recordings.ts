// Drawn scenes as a camera records them, with sound.
import { succeed } from "./programs.ts";

/** Frames a second, and the frame in which a lamp in the top left corner flashes with a click. */
export const RATE = 25, FLASH = 17;

export async function clickingVideo(path, { frames }) {
  const [{ width, height }] = frames, time = FLASH / RATE;
  const args = [
    `-v error -f rawvideo -pix_fmt rgb24 -s ${width}x${height} -r ${RATE} -i -`,
    `-f lavfi -i aevalsrc='between(t,${time},${time + 0.02})*sin(6000*t)':s=48000:d=${frames.length / RATE}`,
    `-vf drawbox=0:0:6:6:white:fill:enable='eq(n,${FLASH})' -pix_fmt yuv420p -crf 12 -g 10`,
  ].join(" ").split(" ");
  await succeed("ffmpeg", [...args, `file:${path}`], { input: new Blob(frames.map(({ data }) => data)) });
  return path;
}
