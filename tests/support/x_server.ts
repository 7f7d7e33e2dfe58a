// An X server of the test's own, which asks for a cookie.
import { scratch, succeed } from "./programs.ts";

/** Reads a stream until its text matches, and returns that text. */
export async function readUntil(stream, pattern) {
  let text = "";
  for await (const chunk of stream.values({ preventCancel: true })) {
    if (pattern.test(text += new TextDecoder().decode(chunk))) return text;
  }
  throw new Error(`expected ${pattern}, got: ${text}`);
}

/** Tries until something is true. */
export async function until(condition, what) {
  for (const end = Date.now() + 60_000; !await condition();) {
    if (Date.now() > end) throw new Error(`waited in vain for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** Starts Xvfb on a free display. `options` are for the processes that use it; `start` ones end with it. */
export async function xServer(screen = "400x300x24") {
  const folder = scratch(), XAUTHORITY = folder.file("cookies"), children = [];
  // One entry for any host and display: its family, address, number, method and secret.
  const method = new TextEncoder().encode("MIT-MAGIC-COOKIE-1"), secret = crypto.getRandomValues(new Uint8Array(16));
  Deno.writeFileSync(XAUTHORITY, Uint8Array.of(255, 255, 0, 0, 0, 0, 0, 18, ...method, 0, 16, ...secret));
  const args = [
    "-displayfd",
    "1",
    "-screen",
    "0",
    screen,
    "-auth",
    XAUTHORITY,
    "-nolisten",
    "tcp",
    "-noreset",
    "-retro",
  ];
  const server = new Deno.Command("Xvfb", { args, stdout: "piped", stderr: "null" }).spawn();
  const DISPLAY = `:${(await readUntil(server.stdout, /\n/)).trim()}`;
  const options = { cwd: folder.path, env: { DISPLAY, XAUTHORITY, WAYLAND_DISPLAY: "", LC_ALL: "C" } };
  return {
    folder,
    options,
    run: (program, ...words) => succeed(program, words, options),
    start(program, ...args) {
      return children[
        children.push(new Deno.Command(program, { args, ...options, stdout: "null", stderr: "null" }).spawn()) - 1
      ];
    },
    async [Symbol.asyncDispose]() {
      for (const child of [...children, server]) {
        try {
          child.kill();
        } catch { /* It has ended already. */ }
        await child.status;
      }
      await server.stdout.cancel();
      folder[Symbol.dispose]();
    },
  };
}
