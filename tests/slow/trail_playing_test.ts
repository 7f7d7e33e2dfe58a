import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { drawScene } from "../scene/scenes.ts";
import { testWith, which } from "../support/needs.ts";
import { launchChromium } from "../support/pages.ts";
import { mareyOk, scratch } from "../support/programs.ts";
import { clickingVideo } from "../support/recordings.ts";

testWith(["ffmpeg", "chromium"], "Chromium plays a trail video to its end, with its sound", async () => {
  using folder = scratch();
  const input = await clickingVideo(folder.file("in.mp4"), drawScene({ width: 192, height: 108, count: 30 }));
  await mareyOk(["chrono", input, "--trail", "0.7s", "--smear", "streak", "-o", folder.file("trail.mp4")]);
  Deno.writeTextFileSync(folder.file("page.html"), '<video src="trail.mp4" muted></video>');
  await using browser = await launchChromium(which("chromium"));
  const page = await browser.newPage();
  await page.goto(pathToFileURL(folder.file("page.html")).href);
  const { duration, ...played } = await page.evaluate(async () => {
    const video = document.querySelector("video");
    await video.play();
    await new Promise((resolve, reject) => Object.assign(video, { onended: resolve, onerror: reject }));
    const { duration, videoWidth: width, webkitDecodedFrameCount: frames, webkitAudioDecodedByteCount } = video;
    return { duration, width, frames, sounds: webkitAudioDecodedByteCount > 0 };
  });
  assert.deepEqual(played, { width: 192, frames: 30, sounds: true });
  assert(Math.abs(duration - 1.2) < 0.04, String(duration));
});
