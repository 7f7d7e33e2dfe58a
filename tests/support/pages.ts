// Starts marey's pages on loopback, and opens them in a browser.
// The benchmark uses it too, so it has types.
import { fileURLToPath } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "npm:playwright-core@1.64.1";

export interface Served extends AsyncDisposable {
  readonly url: string;
  readonly pid: number;
  /** Its exit code. */
  readonly ended: Promise<number>;
  stderr(): string;
}

interface ServeOptions {
  readonly cwd?: string;
  readonly input?: ReadableStream<Uint8Array>;
  readonly env?: Record<string, string>;
  /** Another copy of marey. */
  readonly cli?: string;
}

const CLI = fileURLToPath(new URL("../../cli.ts", import.meta.url));

const CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"];
/** Only a hang takes this long, even on a busy machine. */
const TIMEOUT = 60_000;

/** Runs a tool until it has printed its address. Disposing interrupts it. */
export async function serve(args: string[], { cwd, input, env, cli = CLI }: ServeOptions = {}): Promise<Served> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--allow-all", cli, ...args],
    cwd,
    env: { NO_COLOR: "1", BROWSER: "true", ...env },
    stdin: input ? "piped" : "null",
    stdout: "null",
    stderr: "piped",
  }).spawn();
  const feeding = input?.pipeTo(child.stdin).catch(() => {}), address = Promise.withResolvers<string>();
  let stderr = "", running = true;
  const ended = (async () => {
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      const [url] = /http:\/\/127\.0\.0\.1:\S+(?= )/.exec(stderr += text) ?? [];
      if (url) address.resolve(url);
    }
    const { code } = await child.status;
    running = false;
    address.reject(new Error(`marey has ended with ${code}:\n${stderr}`));
    return code;
  })();
  return {
    url: await address.promise,
    pid: child.pid,
    ended,
    stderr: () => stderr,
    async [Symbol.asyncDispose]() {
      if (running) child.kill("SIGINT");
      await ended;
      await feeding;
    },
  };
}

export async function launchChromium(executablePath: string): Promise<Browser> {
  const { chromium } = await import("npm:playwright-core@1.64.1");
  return await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
}

/** Starts a Firefox as its makers build it, which Playwright steers by WebDriver BiDi. */
export async function launchFirefox(executablePath: string): Promise<Browser> {
  const { firefox } = await import("npm:playwright-core@1.64.1");
  return await firefox.launch({ executablePath, channel: "moz-firefox" });
}

/** A new tab. `faults` collects its uncaught errors, its alerts, and its requests to any other host. */
export async function openTab(
  browser: Browser,
  url: string,
  options: BrowserContextOptions = {},
): Promise<{ page: Page; faults: string[] }> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options }), faults: string[] = [];
  page.setDefaultTimeout(TIMEOUT);
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("dialog", (dialog) => faults.push(`alert: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  await page.goto(url);
  return { page, faults };
}

/** Waits until a function gives something, and returns that. */
export async function until<Result>(condition: () => Result | Promise<Result>): Promise<Result> {
  for (const deadline = Date.now() + TIMEOUT; Date.now() < deadline;) {
    const result = await condition();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  throw new Error(`still waiting for ${condition}`);
}
