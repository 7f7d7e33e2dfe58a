// The main path through the darkroom and the viewer, in Firefox.
import assert from "node:assert/strict";
import { inColourSpace, open, save } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import {
  BALL_SIZE,
  ballAt,
  ballFrames,
  balls,
  dragThrough,
  placeOf,
  preview,
  writeAs,
  writeClip,
} from "../support/darkroom.ts";
import { drawFrame } from "../support/frames.ts";
import { mareyOk } from "../support/programs.ts";
import { staged, testPages, textMatching } from "../support/visits.ts";

const at = (page, x, y) => placeOf(page, x, y, BALL_SIZE);
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

testPages([], "Firefox", {
  async "poses are switched, dragged and brushed, survive a reload, and are exported"({ folder, visit }) {
    await writeClip(folder, ballFrames());
    const words = ["darkroom", "clip", "--mode", "strobe", "--align", "none", "--pose-frames", "1,3,5,7"];
    const { page } = await visit(words);
    assert.deepEqual(await balls(page), [1, 3, 5, 7]);
    await page.mouse.click(...await at(page, ballAt(3), 80));
    assert.deepEqual(await balls(page), [1, 5, 7]);
    await dragThrough(page, await at(page, ballAt(7), 80), await at(page, ballAt(10), 80));
    assert.deepEqual(await balls(page), [1, 5, 10]);
    await press(page, "Brush");
    await page.mouse.click(...await at(page, ballAt(5), 80));
    await page.waitForSelector('.veil[data-shows^="5 "]');
    await page.waitForSelector('.picture[aria-label="Frame 5"]');
    await dragThrough(page, await at(page, ballAt(5), 64), await at(page, ballAt(5), 96));
    await press(page, "Done");
    assert.deepEqual(await balls(page), [1, 10]);
    await press(page, "Undo");
    await page.reload();
    assert.deepEqual(await balls(page), [1, 5, 10]);
    await press(page, "Redo");
    assert.deepEqual(await balls(page), [1, 10]);

    await writeAs(page, "Export", "out.png");
    assertPixels(await (await open(folder.file("out.png"))).at(0), await preview(page));
    await writeAs(page, "Save the project", "work.marey");
    await mareyOk(["chrono", "work.marey", "-o", "again.png"], { cwd: folder.path });
    assert.deepEqual(Deno.readFileSync(folder.file("again.png")), Deno.readFileSync(folder.file("out.png")));
    await page.getByRole("radio", { name: "Video" }).check();
    await textMatching(page, ".trail-controls .hint", /^Frame [1-9]/);
  },

  async "the viewer steps, and shows a profile's colours"({ folder, visit }) {
    const green = drawFrame({ width: 8, height: 8 }, (_x, _y, channel) => [0.2, 0.8, 0.4][channel]);
    await save(green, folder.file("a.png"));
    await save(await inColourSpace(green, "display-p3"), folder.file("b.png"));
    const { page } = await visit(["display", "a.png", "b.png"]);
    for (const name of ["a.png", "b.png"]) {
      await page.waitForSelector(`.picture[aria-label="${name}"]`);
      const { data } = await staged(page);
      assert(data.every((level, at) => Math.abs(level - green.data[at]) <= 3), `${name} shows ${data.subarray(0, 3)}`);
      await page.keyboard.press("Space");
    }
  },
}, "firefox-esr");
