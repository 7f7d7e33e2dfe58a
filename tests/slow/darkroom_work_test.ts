// `darkroom` in Chromium: mending poses, keeping the work, and finding one's way.
import assert from "node:assert/strict";
import { chrono, encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import {
  BALL_SIZE,
  ballAt,
  ballFrames,
  balls,
  command,
  dragThrough,
  drop,
  endlessMode,
  placeOf,
  preview,
  writeAs,
  writeClip,
} from "../support/darkroom.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT } from "../support/needs.ts";
import { until } from "../support/pages.ts";
import { mareyOk } from "../support/programs.ts";
import { cutOffControls, faintTexts } from "../support/readability.ts";
import { testPages, textMatching } from "../support/visits.ts";

const BALLS = ballFrames(), SQUARE = movingSquare({ width: 160, height: 120 }, 6);
const STROBE = ["darkroom", "clip", "--mode", "strobe", "--align", "none"];

const at = (page, x, y) => placeOf(page, x, y, BALL_SIZE);
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const named = (frames, prefix = "") => Object.fromEntries(frames.map((frame, at) => [`${prefix}${at}.png`, frame]));

async function type(page, name, text) {
  await page.getByRole("textbox", { name, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

async function pins(page) {
  return (await page.locator('.pin[aria-pressed="true"]').evaluateAll((all) => all.map((pin) => pin.dataset.frame)))
    .map(Number);
}

testPages([], "work in the darkroom", {
  async "pointing, dragging, brushing and cropping reach the export and the project"({ folder, visit }) {
    await writeClip(folder, ballFrames({ rival: true }));
    const { page } = await visit([...STROBE, "--pose-frames", "1,4,7"]);
    const isBlue = ({ data }) => data[(130 * 320 + ballAt(10)) * 3 + 2] > 200;
    assert(isBlue(await preview(page)));
    for (const [tool, x, y] of [["Reject", ballAt(7), 130], ["Follow", ballAt(4), 80]]) {
      await press(page, tool);
      await page.waitForSelector('.picture[aria-label="Frame 4"]');
      await page.mouse.click(...await at(page, x, y));
      assert.deepEqual([isBlue(await preview(page)), await balls(page)], [false, [1, 4, 7]], tool);
      if (tool === "Reject") await press(page, "Undo");
    }
    await dragThrough(page, await at(page, ballAt(7), 80), await at(page, ballAt(10) + 4, 70));
    assert.deepEqual(await balls(page), [1, 4, 10]);
    await page.mouse.move(...await at(page, ballAt(1), 80));
    await page.keyboard.press(".");
    assert.deepEqual(await balls(page), [2, 4, 10]);

    await press(page, "Brush");
    await page.mouse.click(...await at(page, ballAt(4), 80));
    await page.waitForSelector('.veil[data-shows^="4 "]');
    await page.waitForSelector('.picture[aria-label="Frame 4"]');
    await dragThrough(page, await at(page, ballAt(4), 64), await at(page, ballAt(4), 96));
    await press(page, "Done");
    assert.deepEqual(await balls(page), [2, 10]);
    assert((await preview(page)).data[(80 * 320 + ballAt(4) + 10) * 3] > 200, "the rest of the ball stays");

    await page.getByRole("slider", { name: "Pose saturation", exact: true }).fill("0.5");
    await page.getByRole("slider", { name: "Pose saturation, last pose" }).fill("1");
    assert.match(await command(page), /--pose-saturation 0.5..1 /);
    await press(page, "Crop");
    await preview(page);
    await dragThrough(page, await at(page, 40, 30), await at(page, 299, 129));
    await press(page, "Done");
    const approved = await preview(page);
    assert.deepEqual([approved.width, approved.height], [260, 100]);
    await writeAs(page, "Export", "out.png");
    assertPixels(await (await open(folder.file("out.png"))).at(0), approved);
    await writeAs(page, "Save the project", "work", "work.marey");
    await mareyOk(["chrono", folder.file("work.marey"), "-o", folder.file("again.png")]);
    assert.deepEqual(Deno.readFileSync(folder.file("again.png")), Deno.readFileSync(folder.file("out.png")));
    const reopened = (await visit(["darkroom", "work.marey"])).page;
    assertPixels(await preview(reopened), approved);
    assert.equal(await command(reopened), await command(page));
  },

  async "trimming hides choices without losing them, and a reload keeps the history"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit([...STROBE, "--pose-frames", "1,3,6", "--exclude", "3"]);
    assert.deepEqual(await balls(page), [1, 4, 7]);
    const before = await command(page), track = await page.locator(".track").boundingBox();
    const home = [track.x - 6, track.y + 20];
    await dragThrough(page, home, [home[0] + track.width / 2, home[1]], home);
    assert.equal(await command(page), before);
    await type(page, "Step", "2");
    assert.deepEqual(await balls(page), [4]);
    await page.getByRole("radio", { name: "backward" }).check();
    await type(page, "Step", "1");
    assert.deepEqual(await balls(page), [1, 4, 7]);
    assert.match(await command(page), /--exclude 3 /);
    await press(page, "Undo");
    await page.reload();
    assert.deepEqual(await balls(page), [4]);
    await press(page, "Redo");
    assert.match(await command(page), /--order backward/);
    while (await page.getByRole("button", { name: "Undo", exact: true }).isEnabled()) await press(page, "Undo");
    assert.equal(await command(page), before);
  },

  async "a stray picture is refused, a drop can be undone, and a project keeps what was dropped"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit([...STROBE, "--pose-frames", "1,4,7"]);
    await preview(page);
    await drop(page, { "stray.png": SQUARE[0] });
    await textMatching(page, ".toast", /^stray.png: that is a single picture/);
    assert.deepEqual(await balls(page), [1, 4, 7]);
    await page.locator(".curtain").waitFor({ state: "hidden" });
    await drop(page, named(SQUARE));
    await until(async () => (await preview(page)).width === 160);
    await press(page, "Undo");
    assert.deepEqual(await balls(page), [1, 4, 7]);
    await press(page, "Redo");
    const dropped = await preview(page);
    assert.equal(dropped.width, 160);
    await writeAs(page, "Save the project", "kept.marey");
    assert.deepEqual(JSON.parse(Deno.readTextFileSync(folder.file("kept.marey"))).inputs, ["kept-files"]);
    await mareyOk(["kept.marey", "-o", "out.png"], { cwd: folder.path });
    assertPixels(await (await open(folder.file("out.png"))).at(0), dropped);
  },

  async "after a reload, a running export shows and can be cancelled"({ folder, visit }) {
    await writeClip(folder, SQUARE);
    Deno.writeTextFileSync(folder.file("endless.ts"), endlessMode(ROOT));
    const { page } = await visit(["darkroom", "clip", "--mode", "./endless.ts", "-o", "out.png"]);
    await press(page, "Export");
    await page.keyboard.press("Enter");
    await textMatching(page, "dialog .work", /Waiting 25%/);
    await page.reload();
    await textMatching(page, ".exporting:visible", /Waiting 25%/);
    await press(page, "Cancel");
    await textMatching(page, ".toast", /out.png was not written: cancelled/);
    assert.deepEqual(folder.names(), ["clip", "endless.ts"]);
  },

  async "the clip's own numbers hold everywhere, and a click goes to the pose on the screen"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit([...STROBE, "--frames", "2/./.", "--pose-frames", "1,4"]);
    assert.deepEqual([await balls(page), await pins(page)], [[3, 6], [3, 6]]);
    assert.equal(await page.getByRole("textbox", { name: "Pose frames" }).inputValue(), "3,6");
    await type(page, "Pose frames", "3,6,8");
    await type(page, "Focus, as a number", "10");
    assert.deepEqual([await balls(page), await pins(page)], [[3, 6, 8, 10], [3, 6, 8, 10]]);
    assert.match(await command(page), /--pose-frames 1,4,6 --focus 8 /);

    // marey has made the preview with other numbers already, but the page has not got it yet.
    const [made, held] = [Promise.withResolvers(), Promise.withResolvers()];
    await page.route(/\/preview/, async (route) => {
      const response = await route.fetch();
      made.resolve();
      await held.promise;
      await route.fulfill({ response });
    }, { times: 1 });
    await type(page, "In", "0");
    await made.promise;
    await page.mouse.click(...await at(page, ballAt(6), 80));
    held.resolve();
    assert.deepEqual(await balls(page), [3, 8, 10]);

    await page.getByRole("button", { name: "Pose of frame 8" }).press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await balls(page), [3, 6, 10]);
    await page.getByRole("slider", { name: "Source frame" }).press("End");
    await press(page, "Leave out frame 11");
    assert.match(await command(page), /--exclude 11 /);
  },

  async "a folder opens by its button on the mode that suits it, and the export asks little"({ folder, visit }) {
    const night = SQUARE.map((frame) => ({ ...frame, data: frame.data.map((level, at) => at % 997 < 3 ? level : 9) }));
    await writeClip(folder, night);
    const { page } = await visit(["darkroom"]), chooser = page.waitForEvent("filechooser");
    await press(page, "Choose a folder");
    await (await chooser).setFiles(folder.file("clip"));
    assertPixels(await preview(page), await chrono(night, { mode: "lighter" }));
    assert(await page.getByRole("button", { name: "Undo", exact: true }).isDisabled());
    await press(page, "Export");
    assert(await page.locator("dialog option").count() < 12);
    const quality = page.getByRole("slider", { name: "Quality" });
    assert(await quality.isVisible());
    await page.getByRole("combobox", { name: "Format" }).selectOption("png");
    assert(!await quality.isVisible());
    await page.getByLabel("Name").fill("take 1.5");
    await page.keyboard.press("Enter");
    await textMatching(page, ".toast", /Wrote take 1.5.png/);
  },

  async "a message names the user's file and the page's controls, and its button is the remedy"({ visit }) {
    const { page } = await visit(["darkroom", "--mode", "strobe"]), still = Array(4).fill(SQUARE[0]);
    await page.getByText("Drop a clip here").waitFor();
    await drop(page, { ...named(still), "2.png": (await encode(still[2], "png")).fill(255, 2000, 3000) });
    await textMatching(page, ".stage > .problem p", /^2\.png: [^/]*$/);
    await press(page, "Leave out frame 2");
    await textMatching(page, ".stage > .problem p", /^Nothing moves.* the mode “Plate”$/);
    await press(page, "Switch to Plate");
    assertPixels(await preview(page), SQUARE[0]);
  },

  async "every screen can be read in both themes, and fits 480 pixels"({ folder, visit }) {
    await writeClip(folder, BALLS);
    const { page } = await visit([...STROBE, "--poses", "20"]), empty = (await visit(["darkroom"])).page;
    await preview(page);
    await empty.getByText("Drop a clip here").waitFor();
    const screens = {
      warnings: () => page.locator(".warnings summary").click(),
      export: () => press(page, "Export"),
      project: () => press(page, "Save the project"),
      keys: () => page.keyboard.press("F1"),
      follow: () => press(page, "Follow"),
      brush: () => press(page, "Brush").then(() => page.keyboard.press("s")),
      crop: () => press(page, "Crop"),
      video: () => page.getByRole("radio", { name: "Video" }).check().then(() => press(page, "Play or pause")),
      still: () => page.getByRole("radio", { name: "Still" }).check(),
    };
    for (const [colorScheme, width] of [["light", 1280], ["dark", 1280], ["light", 480]]) {
      for (const tab of [page, empty]) {
        await tab.emulateMedia({ colorScheme, reducedMotion: "reduce" });
        await tab.setViewportSize({ width, height: 800 });
      }
      for (const [name, show] of Object.entries(screens)) {
        await show();
        assert.deepEqual(
          [await faintTexts(page), await cutOffControls(page)],
          [[], []],
          `${name} ${colorScheme} ${width}`,
        );
        await (name === "warnings" ? show() : page.keyboard.press("Escape"));
      }
      assert.deepEqual([await faintTexts(empty), await cutOffControls(empty)], [[], []]);
    }
  },
});
