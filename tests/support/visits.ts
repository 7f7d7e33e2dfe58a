// A visit to one of marey's pages in a browser, from the start of the tool to its end.
import assert from "node:assert/strict";
import type { Page } from "npm:playwright-core@1.64.1";
import type { Frame } from "../../mod.ts";
import { testWith, which } from "./needs.ts";
import { launchChromium, launchFirefox, openTab, serve, until } from "./pages.ts";
import { scratch } from "./programs.ts";

/** The pixels on the stage, as an RGB frame. */
export async function staged(page: Page): Promise<Frame> {
  const { width, height, rgb } = await page.locator(".picture").evaluate((canvas) => {
    const { width, height, data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, rgb: new Uint8Array(data.filter((_, at) => at % 4 < 3)).toBase64() };
  });
  return { width, height, channels: 3, type: "u8", data: Uint8Array.fromBase64(rgb), meta: {} };
}

/** Waits until an element's text matches. */
export async function textMatching(page: Page, selector: string, pattern: RegExp): Promise<void> {
  await until(async () => pattern.test((await page.locator(selector).allTextContents()).join())).catch(async () => {
    assert.fail(
      `no ${selector} has come to match ${pattern}; the page says:\n${await page.locator("body").innerText()}`,
    );
  });
}

/**
 * One test whose steps share a browser. Each step gets a scratch folder, and `visit(words, options)`,
 * which starts a tool in it and opens the page. A step fails if a page has thrown, or asked another host.
 * `STEP=words` in the environment runs only the steps whose names hold them.
 */
export function testPages(needs: string[], name: string, steps: object, program = "chromium"): void {
  testWith([program, ...needs], name, async (test) => {
    await using browser = await (program === "chromium" ? launchChromium : launchFirefox)(which(program));
    for (const [title, step] of Object.entries(steps)) {
      if (!title.includes(Deno.env.get("STEP") ?? "")) continue;
      await test.step(title, async () => {
        await using owned = new AsyncDisposableStack();
        const folder = owned.use(scratch()), tabs = [];
        const visit = async (words, options) => {
          const served = owned.use(await serve(words, { cwd: folder.path, ...options }));
          const tab = tabs[tabs.push(await openTab(browser, served.url)) - 1];
          return { served, page: owned.use(tab.page) };
        };
        await step({ folder, visit });
        assert.deepEqual(tabs.flatMap(({ faults }) => faults), []);
      });
    }
  });
}
