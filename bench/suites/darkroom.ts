// The darkroom on the 1080p clip, as seen in a Chromium that is running already.
import type { Browser, Page } from "npm:playwright-core@1.64.1";
import { launchChromium, serve } from "../../tests/support/pages.ts";
import { FLOOR, makeClip, need, type Row, sh, time, type Timing, WORK } from "../harness.ts";

const RUNS = 5, MOVES = 3;
/** Milliseconds that the analysis of a strobe may take. */
const STUDY_PATIENCE = 300_000;

/** In the page: settles once a preview, and no source frame in its place, has been drawn. */
const PREVIEW_DRAWN = `new Promise((resolve) => {
  const look = () => document.querySelector('.stage[aria-busy="false"] .picture[aria-label="Preview"]') && resolve();
  new MutationObserver(look).observe(document, { subtree: true, childList: true, attributes: true });
  look();
})`;

/** In the page: the milliseconds from moving the threshold's slider until the new preview has been drawn. */
const AFTER_SLIDER = `(async () => {
  const slider = document.querySelector('[aria-label="Threshold, start"]'), start = performance.now();
  slider.stepUp();
  slider.dispatchEvent(new Event("input"));
  await ${PREVIEW_DRAWN};
  return performance.now() - start;
})()`;

/** In the page: the milliseconds from the end of the next click or stroke until its preview has been drawn. */
const AFTER_GESTURE = `void (globalThis.gesture = new Promise((resolve) =>
  addEventListener("pointerup", ({ timeStamp }) => {
    const stage = document.querySelector(".stage");
    let hasStarted = false;
    new MutationObserver((_, observer) => {
      if (stage.ariaBusy === "true") return void (hasStarted = true);
      if (!hasStarted) return;
      observer.disconnect();
      resolve(performance.now() - timeStamp);
    }).observe(stage, { attributeFilter: ["aria-busy"] });
  }, { once: true, capture: true })
))`;

interface Visit {
  readonly first: number;
  readonly moves: readonly number[];
  readonly megabytes: number;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function peakMegabytes(pid: number): number {
  return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]) / 1024;
}

async function secondsAfter(page: Page, gesture: () => Promise<void>): Promise<number> {
  await page.waitForSelector('.stage[data-phase="done"]');
  // The settled preview is still being painted.
  await page.waitForTimeout(500);
  await page.evaluate(AFTER_GESTURE);
  await gesture();
  return await page.evaluate<number>("gesture") / 1000;
}

/** Switches the poses of a strobe off and on, and brushes one. */
async function mend(browser: Browser): Promise<{ switches: number[]; strokes: number[]; megabytes: number }> {
  await using page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await using served = await serve(["darkroom", "--no-open", "clip", "--mode", "strobe"], { cwd: WORK });
  page.setDefaultTimeout(STUDY_PATIENCE);
  await page.goto(served.url);
  await page.waitForSelector('.picture[aria-label="Preview"]');
  const pins = await page.locator(".pin").all(), switches: number[] = [], strokes: number[] = [];
  for (const pin of pins.slice(0, MOVES).flatMap((pin) => [pin, pin])) {
    switches.push(await secondsAfter(page, () => pin.click()));
  }
  await page.getByRole("button", { name: "Brush", exact: true }).click();
  await pins[pins.length >> 1].click();
  // The stage has come to show that pose in its middle.
  await page.waitForSelector(".veil[data-shows]");
  const { x, y, width, height } = (await page.locator(".window").boundingBox())!;
  while (strokes.length < RUNS) {
    const row = y + height / 2 + 20 * strokes.length;
    await page.mouse.move(x + width / 2 - 40, row);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 40, row, { steps: 8 });
    strokes.push(await secondsAfter(page, () => page.mouse.up()));
  }
  return { switches, strokes, megabytes: peakMegabytes(served.pid) };
}

async function visit(browser: Browser): Promise<Visit> {
  await using page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  // Chromium is busy for a while after it has opened a window.
  await page.waitForTimeout(2000);
  const start = performance.now();
  await using served = await serve(["darkroom", "--no-open", "clip"], { cwd: WORK });
  await page.goto(served.url, { waitUntil: "commit" });
  await page.evaluate(PREVIEW_DRAWN);
  const first = (performance.now() - start) / 1000, moves: number[] = [];
  // The first move interrupts the sharpening; the others start from rest.
  await page.waitForTimeout(500);
  for (let move = 0; move < MOVES; move++) {
    if (move > 0) await page.waitForSelector('.stage[data-phase="done"]');
    moves.push(await page.evaluate<number>(AFTER_SLIDER) / 1000);
  }
  return { first, moves, megabytes: peakMegabytes(served.pid) };
}

export async function* suite(): AsyncGenerator<Row> {
  await need("chromium");
  await makeClip();
  const visits: Visit[] = [];
  let mending: Awaited<ReturnType<typeof mend>>;
  {
    await using browser = await launchChromium((await sh("command -v chromium")).stdout.trim());
    while (visits.length < RUNS) visits.push(await visit(browser));
    mending = await mend(browser);
  }
  const megabytes = Math.max(...visits.map((one) => one.megabytes));
  const floor = { name: FLOOR.name, timing: await time(FLOOR.script) };
  const timing = (seconds: number[]): Timing => ({ seconds: median(seconds), megabytes });
  yield {
    name: "darkroom, from its start to the first preview",
    marey: timing(visits.map(({ first }) => first)),
    peer: { ...floor, atMost: 3 },
  };
  yield {
    name: "darkroom, from a slider's move to the new preview",
    marey: timing(visits.flatMap(({ moves }) => moves)),
    peer: { ...floor, atMost: 0.5 },
  };
  for (
    const [gesture, seconds] of [["switching a pose", mending.switches], ["a brush stroke", mending.strokes]] as const
  ) {
    yield {
      name: `darkroom, from ${gesture} to the new preview`,
      marey: { seconds: median(seconds), megabytes: mending.megabytes },
      peer: { ...floor, atMost: 0.5 },
    };
  }
}
