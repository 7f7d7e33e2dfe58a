// `darkroom` in Chromium.
import assert from "node:assert/strict";
import { chrono, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import {
  assertExportEqualsCommand,
  BALL_SIZE,
  ballAt,
  ballFrames,
  balls,
  command,
  drop,
  endlessMode,
  placeOf,
  preview,
  writeClip,
} from "../support/darkroom.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT } from "../support/needs.ts";
import { until } from "../support/pages.ts";
import { succeed } from "../support/programs.ts";
import { staged, testPages, textMatching } from "../support/visits.ts";

const SQUARE = movingSquare({ width: 160, height: 120 }, 10);

testPages([], "the darkroom", {
  async "a slider changes the preview, and the export equals the command line's"({ folder, visit }) {
    const name = "<img src=x onerror=alert(1)> it's";
    await writeClip(folder, SQUARE, name);
    const { page } = await visit(["darkroom", name, "--mode", "outlier", "--seed", "5"]), first = await preview(page);
    assertPixels(first, await chrono(SQUARE, { seed: 5 }));
    assert.equal(await page.locator("h1").innerText(), name);

    const { x, y, width, height } = await page.getByRole("slider", { name: "Threshold, full" }).boundingBox();
    await page.mouse.move(x + width / 3, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width + 20, y + height / 2, { steps: 8 });
    await page.mouse.up();
    assert.notDeepEqual((await preview(page)).data, first.data);
    assertPixels(await preview(page), await chrono(SQUARE, { seed: 5, threshold: "abs/0.05/0.6" }));

    await page.getByRole("combobox", { name: "Outlier" }).selectOption("forward");
    await page.getByRole("slider", { name: "Weights, red" }).press("Home");
    await page.keyboard.press("Control+z");
    await page.getByRole("slider", { name: "Out point" }).press("ArrowLeft");
    const [handle, track] = [
      await page.getByRole("slider", { name: "In point" }).boundingBox(),
      await page.locator(".track").boundingBox(),
    ];
    await page.mouse.move(handle.x + 5, handle.y + 20);
    await page.mouse.down();
    await page.mouse.move(handle.x + 5 + track.width / 5, handle.y + 20, { steps: 3 });
    await page.mouse.up();
    const options = { seed: 5, threshold: "abs/0.05/0.6", outlier: "forward", frames: "2/9/." };
    assertPixels(await preview(page), await chrono(SQUARE, options));
    await page.reload();
    assertPixels(await preview(page), await chrono(SQUARE, options));
    await assertExportEqualsCommand(page, folder, "my $picture.jpg");
    await assertExportEqualsCommand(page, folder, "-1.tif");
    assert.equal(await page.locator("img:not([src='icon.svg'])").count(), 0);
  },

  async "a large clip's preview sharpens by itself, and is made at full size on request"({ folder, visit }) {
    const frames = movingSquare({ width: 960, height: 270 }, 8);
    await writeClip(folder, frames);
    const { page } = await visit(["darkroom", "clip", "--mode", "lighter", "--memory", "12M"]);
    assert.equal((await preview(page)).width, 640);
    await page.getByRole("button", { name: "Full size" }).click();
    const full = await preview(page);
    assertPixels(full, await chrono(frames, { mode: "lighter" }));
    await page.getByRole("radio", { name: "Source" }).check();
    await page.waitForSelector('[aria-label="Frame 0"]');
    assertPixels(await staged(page), frames[0]);
    await page.getByRole("radio", { name: "Result" }).check();
    assertPixels(await preview(page), full);
  },

  async "the keyboard alone switches views, trims, places anchors and exports"({ folder, visit }) {
    await writeClip(folder, SQUARE);
    const { page } = await visit(["darkroom", "clip", "--mode", "outlier"]),
      press = async (keys) => {
        for (const key of keys.split(" ")) await page.keyboard.press(key);
      };
    const tabTo = (name) =>
      until(async () => {
        await press("Tab");
        return await page.evaluate((name) => document.activeElement.ariaLabel === name, name);
      });
    await preview(page);
    await press("m");
    await until(async () => (await preview(page)).data.every((sample, at, all) => sample === all[at - at % 3]));
    await press("Space Space i Space x");
    await page.waitForSelector('[aria-label="Frame 3"]');
    assertPixels(await staged(page), SQUARE[3]);
    await tabTo("Place the shake anchors");
    await press("Enter Shift+ArrowUp Shift+ArrowUp ArrowLeft Enter Escape e Enter");
    await textMatching(page, ".toast", /Wrote chronophotograph.jpg/);
    assert.equal(
      await command(page),
      "marey chrono clip --frames 2/./. --exclude 1 --shake 6/6 --shake-anchors 79/20 --output chronophotograph.jpg",
    );
    await press("e Enter");
    await textMatching(page, "dialog .problem", /exists already/);
    await press("Escape F1");
    await textMatching(page, "dialog", /Set the in point/);
  },

  async "clicks switch poses off and on, and place anchors and a region"({ folder, visit }) {
    const size = BALL_SIZE, frames = ballFrames();
    await writeClip(folder, frames);
    const { page } = await visit(["darkroom", "clip", "--mode", "strobe", "--align", "none", "--pose-frames", "1,4,7"]);
    assert.deepEqual(await balls(page), [1, 4, 7]);
    await page.mouse.click(...await placeOf(page, ballAt(4), 80, size));
    await textMatching(page, ".command", /--pose-frames 1,7 /);
    assert.deepEqual(await balls(page), [1, 7]);
    await page.getByRole("button", { name: "Pose of frame 4", pressed: false }).click();
    const lane = await page.locator(".pins").boundingBox();
    await page.mouse.click(lane.x + lane.width * 10.5 / 12, lane.y + 10);
    await page.getByRole("slider", { name: "In point" }).press("ArrowRight");
    assert.match(await command(page), /--pose-frames 0,3,6,9 /);
    assert.deepEqual(await balls(page), [1, 4, 7, 10]);

    await page.getByRole("button", { name: "Place the shake anchors" }).click();
    await page.waitForSelector('[aria-label="Frame 1"]');
    for (const [x, y] of [[50, 30], [200, 130], [270, 30], [201, 131]]) {
      await page.mouse.click(...await placeOf(page, x, y, size));
    }
    assert.match(await command(page), /--shake-anchors 50\/30 270\/30 /);
    await page.getByRole("button", { name: "Draw the region" }).click();
    await page.mouse.move(...await placeOf(page, 309, 119, size));
    await page.mouse.down();
    await page.mouse.move(...await placeOf(page, 10, 40, size), { steps: 3 });
    await page.mouse.up();
    assert.match(await command(page), /--region 300x80\+10\+40 /);
    await page.getByRole("button", { name: "Done" }).click();
    await assertExportEqualsCommand(page, folder, "poses.png");
  },

  async "a dropped burst opens, and a plug-in gets its controls"({ folder, visit }) {
    const { page } = await visit(["darkroom", "--plugin", `${ROOT}examples/percentile.ts`, "--outlier", "last"]);
    await page.getByText("Drop a clip here").waitFor();
    await drop(page, Object.fromEntries(SQUARE.map((frame, at) => [`${at}.png`, frame])));
    assertPixels(await preview(page), await chrono(SQUARE, { outlier: "last" }));
    await page.getByRole("combobox", { name: "Background" }).selectOption("percentile");
    const usual = await preview(page);
    await page.getByRole("slider", { name: "Percent" }).fill("10");
    assert.notDeepEqual((await preview(page)).data, usual.data);
    assert.match(await command(page), /--background percentile --set percent=10 /);
    await assertExportEqualsCommand(page, folder, "out.png");
    assertPixels(await preview(page), await (await open(folder.file("out.png"))).at(0));

    await page.getByRole("textbox", { name: "Percent, as a number" }).fill("101");
    await page.keyboard.press("Enter");
    await textMatching(page, ".stage > .problem", /percent: expected a number from 0 to 100/);
  },

  async "an export shows its progress, and cancelling it leaves the older file"({ folder, visit }) {
    await writeClip(folder, SQUARE);
    Deno.writeTextFileSync(folder.file("out.png"), "older");
    Deno.writeTextFileSync(folder.file("endless.ts"), endlessMode(ROOT));
    const { page, served } = await visit(["darkroom", "clip", "--mode", "./endless.ts", "-o", "out.png"]);
    await page.getByRole("button", { name: "Export", exact: true }).click();
    await page.locator("dialog").getByRole("button", { name: "Export", exact: true }).dblclick({ delay: 100 });
    await textMatching(page, "dialog .problem", /Replace this 1 file/);
    for (let press = 0; press < 2; press++) await page.keyboard.press("Enter", { delay: 200 });
    await textMatching(page, "dialog .problem", /Replace this 1 file/);
    await page.getByRole("button", { name: "Replace" }).click();
    await textMatching(page, "dialog .work", /Waiting 25%/);
    await page.getByRole("button", { name: "Cancel", exact: true }).click();
    await textMatching(page, "dialog .problem", /Cancelled/);
    assert.deepEqual([folder.names(), Deno.readTextFileSync(folder.file("out.png"))], [[
      "clip",
      "endless.ts",
      "out.png",
    ], "older"]);
    await page.keyboard.press("Escape");
    await page.getByRole("radio", { name: "Lighter" }).check();
    assertPixels(await preview(page), await chrono(SQUARE, { mode: "lighter" }));
    Deno.kill(served.pid, "SIGINT");
    assert.equal(await served.ended, 130);
  },

  async "it works from the bundle and from a URL"({ folder, visit }) {
    await writeClip(folder, SQUARE);
    await succeed(Deno.execPath(), [
      "run",
      "--allow-all",
      `${ROOT}scripts/distribute.ts`,
      "bundle",
      "--into",
      folder.path,
    ]);
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
      return new Response(await Deno.readTextFile(ROOT + new URL(request.url).pathname.slice(1)));
    });
    for (const cli of [folder.file("marey.js"), `http://127.0.0.1:${server.addr.port}/cli.ts`]) {
      const { page } = await visit(["darkroom", "clip", "--mode", "outlier"], {
        cli,
        env: { DENO_DIR: folder.file("cache"), NO_PROXY: "127.0.0.1" },
      });
      assertPixels(await preview(page), await chrono(SQUARE));
    }
  },
});
