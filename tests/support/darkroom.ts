// What the darkroom's browser tests share.
import assert from "node:assert/strict";
import { encode, save } from "../../mod.ts";
import { drawFrame } from "./frames.ts";
import { until } from "./pages.ts";
import { shell } from "./programs.ts";
import { staged } from "./visits.ts";

export const BALL_SIZE = { width: 320, height: 160 };

export function ballAt(frame) {
  return 30 + 23 * frame;
}

/** A red ball flies along row 80. With `rival`, a larger blue one goes the other way along row 130. */
export function ballFrames({ rival = false } = {}) {
  return Array.from({ length: 12 }, (_, frame) =>
    drawFrame(BALL_SIZE, (x, y, c) => {
      if (Math.hypot(x - ballAt(frame), y - 80) < 14) return [0.9, 0.1, 0.1][c];
      if (rival && Math.hypot(x - ballAt(11 - frame), y - 130) < 18) return [0.1, 0.1, 0.9][c];
      return 0.4 + 0.1 * Math.sin(x / 5 + c) * Math.cos(y / 7);
    }));
}

/** The frames whose red ball the settled preview shows. */
export async function balls(page) {
  const { data, width } = await preview(page);
  return [...Array(12).keys()].filter((frame) => data[(80 * width + ballAt(frame)) * 3] > 200);
}

/** Drops frames, or bytes, on the page, by their names. */
export async function drop(page, files) {
  const encoded = await Array.fromAsync(
    Object.entries(files),
    async ([name, file]) => [name, (file instanceof Uint8Array ? file : await encode(file, "png")).toBase64()],
  );
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([Uint8Array.fromBase64(text)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

/** Drags the pointer through some places on the page. */
export async function dragThrough(page, start, ...places) {
  await page.mouse.move(...start);
  await page.mouse.down();
  for (const place of places) await page.mouse.move(...place, { steps: 3 });
  await page.mouse.up();
}

/** Presses a button that asks for a name, gives one, and waits until a file is written. */
export async function writeAs(page, button, name, written = name) {
  await page.getByRole("button", { name: button, exact: true }).click();
  await page.getByLabel("Name").fill(name);
  await page.keyboard.press("Enter");
  await until(async () => (await page.locator(".toast.done").allTextContents()).some((text) => text.endsWith(written)));
}

/** A mode that never ends, as the text of a plug-in. */
export function endlessMode(root) {
  return `import { defineClipMode } from "${root}mod.ts";
    export default defineClipMode({ name: "endless", summary: "Never ends", async run(clip, job, run) {
      for (;;) await new Promise((resolve) => setTimeout(resolve, 20, run.progress("waiting", 1, 4)));
    } });`;
}

export async function writeClip(folder, frames, name = "clip") {
  Deno.mkdirSync(folder.file(name));
  await save(frames, folder.file(`${name}/%02d.png`));
}

export async function preview(page) {
  await page.waitForSelector('.stage[data-phase="done"] .picture[aria-label="Preview"]');
  assert.equal(await page.locator(".stage > .problem").textContent(), "");
  return await staged(page);
}

export function command(page) {
  return page.getByLabel("Command line", { exact: true }).textContent();
}

/** The place on the page of a pixel of the picture. */
export async function placeOf(page, x, y, { width, height }) {
  const box = await page.locator(".picture").boundingBox();
  return [box.x + (x + 0.5) * box.width / width, box.y + (y + 0.5) * box.height / height];
}

/** Exports, then runs the command line that the page shows, and compares the two files. */
export async function assertExportEqualsCommand(page, folder, name) {
  await writeAs(page, "Export", name);
  const exported = Deno.readFileSync(folder.file(name));
  Deno.removeSync(folder.file(name));
  const { code, stderr } = await shell(await command(page), { cwd: folder.path });
  assert.equal(code, 0, stderr);
  assert.deepEqual(Deno.readFileSync(folder.file(name)), exported);
}
