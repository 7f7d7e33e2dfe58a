import assert from "node:assert/strict";
import { fixtures } from "../support/magick.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { scratch, shell } from "../support/programs.ts";

const FFMPEG = "ffmpeg -v error";

for (const [depth, pixels] of [[8, "rgb24"], [16, "rgb48be"]]) {
  const same = (a, b) => `compare -metric AE ${a} ${b} null:`;
  const pipes = {
    "ImageMagick, through a mode": `convert 'f*.png' ppm:- | marey - -chrono lighter pam:- | convert - out.png
      marey chrono 'f*.png' --mode lighter -o wanted.png; ${same("out.png", "wanted.png")}
      test "$(identify -format %z out.png)" = ${depth}`,
    "ffmpeg": `${FFMPEG} -i f%d.png -f image2pipe -c:v ppm - | marey - -flop ppm:- |
      ${FFMPEG} -f image2pipe -c:v ppm -i - -vf hflip -start_number 0 o%d.png; for i in 0 4; do ${
      same("o$i.png", "f$i.png")
    }; done`,
    "ffmpeg, as raw samples": `${FFMPEG} -i f%d.png -f rawvideo -pix_fmt ${pixels} - |
      marey -size 70x46 -depth ${depth} -endian MSB rgb:- -flip rgb:- |
      ${FFMPEG} -f rawvideo -pix_fmt ${pixels} -s 70x46 -i - -vf vflip -start_number 0 o%d.png; ${
      same("o4.png", "f4.png")
    }`,
    "netpbm": `for f in f?.png; do pngtopam $f; done | marey - -flop pam:- | pamsplit - o%d.pam
      pamflip -lr o4.pam > back.pam; ${same("back.pam", "f4.png")}`,
  };
  for (const [name, script] of Object.entries(pipes)) {
    testWith(["convert", "ffmpeg", "pamsplit"], `frames of ${depth} bits pass to and from ${name}`, async () => {
      using folder = scratch();
      const start = `set -e; convert ${await fixtures()}/clip.pam -gamma 1.1 -depth ${depth} PNG${3 * depth}:f%d.png\n`;
      const { code, stderr } = await shell(start + script, { cwd: folder.path });
      assert.equal(code, 0, stderr);
    });
  }
}

Deno.test("each frame leaves before the next one has come", async () => {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-q",
      "-A",
      `${ROOT}cli.ts`,
      "-",
      "-resize",
      "50%",
      "-negate",
      "-set",
      "comment",
      "%[fx:w]",
      "-strip",
      "pgm:-",
    ],
    stdin: "piped",
    stdout: "piped",
    signal: AbortSignal.timeout(120_000),
  }).spawn();
  const input = child.stdin.getWriter(), output = child.stdout.pipeThrough(new TextDecoderStream("latin1")).getReader();
  for (const level of [200, 190, 180]) {
    await input.write(Uint8Array.of(...new TextEncoder().encode("P5 4 4 255\n"), ...Array(16).fill(level)));
    for (let text = ""; !text.endsWith(String.fromCharCode(255 - level).repeat(4));) {
      const { value, done } = await output.read();
      assert.ok(!done);
      text += value;
    }
  }
  await input.close();
  assert.ok((await output.read()).done && (await child.status).success);
});

Deno.test("a reader that closes the pipe ends the run quietly", async () => {
  const { stderr, text } = await shell("marey demo: ppm:- | head -c 2; marey 'demo:[0]' txt: | head -c 1");
  assert.deepEqual([text, stderr], ["P6#", ""]);
});
