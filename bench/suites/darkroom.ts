// The darkroom on the 1080p clip, as seen in a Chromium that is running already.
import type { Browser } from "npm:playwright-core@1.64.1";
import { launchChromium, serve } from "../../tests/support/pages.ts";
import { FLOOR, makeClip, need, type Row, sh, time, type Timing, WORK } from "../harness.ts";

const RUNS = 5, MOVES = 3;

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

interface Visit {
  readonly first: number;
  readonly moves: readonly number[];
  readonly megabytes: number;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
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
  const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${served.pid}/status`))!;
  return { first, moves, megabytes: Number(kilobytes) / 1024 };
}

export async function* suite(): AsyncGenerator<Row> {
  await need("chromium");
  await makeClip();
  const visits: Visit[] = [];
  {
    await using browser = await launchChromium((await sh("command -v chromium")).stdout.trim());
    while (visits.length < RUNS) visits.push(await visit(browser));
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
}
