// Videos that ffmpeg makes from its own test pattern, in which every frame differs from the next.
import { succeed } from "./programs.ts";

/** Has ffmpeg write a file. The arguments are separated by spaces. */
export async function ffmpeg(words, path) {
  await succeed("ffmpeg", ["-v", "error", "-y", ...words.split(" "), `file:${path}`]);
  return path;
}

/** So many frames of the pattern, at 30 a second. */
export function patternVideo(path, count, words, size = "128x72") {
  return ffmpeg(`-f lavfi -i testsrc2=s=${size}:r=30,trim=end_frame=${count} -pix_fmt yuv420p ${words}`, path);
}

export const OPEN_H264 = "-c:v libx264 -preset veryfast -x264-params open-gop=1:keyint=30:bframes=3:b-adapt=0";

/** Counts the starts of ffmpeg until the end of a `using` block. They still happen. */
export function countingStarts() {
  const { Command } = Deno, counter = { count: 0, [Symbol.dispose]: () => Deno.Command = Command };
  Deno.Command = class extends Command {
    constructor(program, options) {
      super(program, options);
      if (program === "ffmpeg") counter.count++;
    }
  };
  return counter;
}
