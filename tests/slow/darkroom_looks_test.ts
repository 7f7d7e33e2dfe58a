// `darkroom` in Chromium: strobe's looks, and trail videos.
import assert from "node:assert/strict";
import { chrono, chronoVideo } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import {
  assertExportEqualsCommand,
  BALL_SIZE,
  ballAt,
  ballFrames,
  balls,
  command,
  dragThrough,
  placeOf,
  preview,
  writeAs,
  writeClip,
} from "../support/darkroom.ts";
import { until } from "../support/pages.ts";
import { mareyOk } from "../support/programs.ts";
import { staged, testPages, textMatching } from "../support/visits.ts";

const BALLS = ballFrames(), OPTIONS = { mode: "strobe", align: "none", poseFrames: "1,4,7" };
const STROBE = ["darkroom", "clip", "--mode", "strobe", "--align", "none", "--pose-frames", "1,4,7"];

const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Waits for the whole video, and stops at one of its pictures, which shows the clip's frame `number`. */
async function videoAt(page, index, number = index) {
  await page.waitForSelector('.stage[data-phase="done"] .picture[aria-label="Video"]');
  const scrubber = page.getByRole("slider", { name: "Frame of the video" });
  await scrubber.fill(String(index));
  await textMatching(page, ".trail-controls .hint", new RegExp(`^Frame ${number}$`));
  return await staged(page);
}

async function trailOf(options) {
  return await Array.fromAsync(chronoVideo(BALLS, options));
}

testPages(["ffmpeg"], "looks in the darkroom", {
  async "smears, effects and layouts have controls, and a pose can be clicked in its cell"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit(STROBE), strength = page.getByRole("slider", { name: "Smear strength", exact: true });
    await preview(page);
    assert(await strength.isHidden());
    await choose(page, "streak");
    await strength.fill("0.4");
    await page.getByRole("slider", { name: "Pose outline", exact: true }).fill("3");
    await page.getByLabel("Pose colour, first pose").fill("#00ff00");
    const effects = { ...OPTIONS, poseOutline: "3", poseColour: "#00ff00" };
    assertPixels(await preview(page), await chrono(BALLS, { ...effects, smear: "streak", smearStrength: 0.4 }));
    await assertExportEqualsCommand(page, folder, "streak.png");

    await choose(page, "row");
    const row = await preview(page);
    assertPixels(row, await chrono(BALLS, { ...effects, layout: "row" }));
    await page.mouse.click(...await placeOf(page, row.width >> 1, row.height >> 1, row));
    assert.match(await command(page), /--pose-frames 1,7 /);
  },

  async "a trail video plays, follows the controls, and is exported and saved as it shows"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit([...STROBE, "--crop", "300x100+0+30"]);
    await preview(page);
    await choose(page, "Video");
    const seen = new Set();
    await until(async () => seen.add(await page.locator(".trail-controls .hint").textContent()).size > 4);
    assertPixels(await videoAt(page, 9), (await trailOf({ ...OPTIONS, trail: "0.7s" }))[9]);

    await page.getByRole("slider", { name: "Trail, in seconds" }).fill("0.2");
    await page.getByRole("button", { name: "Pose of frame 4" }).click();
    await page.getByRole("slider", { name: "In point" }).press("ArrowRight");
    await press(page, "Crop");
    await page.waitForSelector('.picture[aria-label="Frame 1"]');
    await dragThrough(page, await placeOf(page, 20, 40, BALL_SIZE), await placeOf(page, 299, 119, BALL_SIZE));
    await press(page, "Done");
    const changed = { ...OPTIONS, trail: "0.2s", frames: "1/./.", poseFrames: "0,6", crop: "280x80+20+40" };
    const shown = await videoAt(page, 8, 9);
    assertPixels(shown, (await trailOf(changed))[8]);
    assert.equal(shown.width, 280);
    assert(shown.data[(40 * 280 + ballAt(7) - 20) * 3] > 130, "the pose of frame 7 is left behind");

    await assertExportEqualsCommand(page, folder, "trail.mp4");
    await writeAs(page, "Save the project", "work.marey");
    await mareyOk(["chrono", "work.marey", "-o", "again.mp4"], { cwd: folder.path });
    assert.deepEqual(Deno.readFileSync(folder.file("again.mp4")), Deno.readFileSync(folder.file("trail.mp4")));
    assertPixels(await videoAt((await visit(["darkroom", "work.marey"])).page, 8, 9), shown);

    await press(page, "Export");
    await page.getByLabel("Name").fill("frames.png");
    await page.keyboard.press("Enter");
    await textMatching(page, "dialog .problem", /a video goes into one file/);
    await page.keyboard.press("Escape");
    await choose(page, "Still");
    assert.equal((await preview(page)).width, 300);
    assert.doesNotMatch(await command(page), /--trail|mp4/);
  },

  async "--trail starts on strobe, another mode gets its window, and a failure offers a way out"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit(["darkroom", "clip", "--trail", "3f"]);
    await textMatching(page, ".command code", /--mode strobe --trail 3f --output chronophotograph.mp4$/);
    await page.getByRole("switch", { name: "Trail only" }).check();
    assert.match(await command(page), /--trail-only --output chronophotograph.mov$/);
    await choose(page, "Outlier");
    await textMatching(page, ".stage > .problem p", /^“Trail only” needs the mode strobe/);
    await page.getByRole("switch", { name: "Trail only" }).uncheck();
    assertPixels(await videoAt(page, 6), (await trailOf({ mode: "outlier", trail: "3f" }))[6]);
    await choose(page, "Still");
    assert.equal((await balls(page)).length, 12);
  },
});
