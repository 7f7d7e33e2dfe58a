// HEIC, WebP, profiles and EXIF, held against the programs that own those formats.
import assert from "node:assert/strict";
import { colourSpaceOf, open, save } from "../../../mod.ts";
import { COLOUR_JUDGES, heifEncode, RED, shownByMagick, writeProfiles } from "../../support/colours.ts";
import { drawFrame } from "../../support/frames.ts";
import { assertNear, exifTags, flat, marked, pixel, put, QUIET, stored, whiteCorners } from "../../support/inputs.ts";
import { assertAgree, pnmFrom } from "../../support/judges.ts";
import { magickRgba16 } from "../../support/codecs.ts";
import { SHARED, testWith } from "../../support/needs.ts";
import { marey, mareyOk, scratch, succeed } from "../../support/programs.ts";

const PRESS = "/usr/share/color/icc/ghostscript/default_cmyk.icc", GREY = "/usr/share/color/icc/ghostscript/sgray.icc";
const PROFILES = [
  "Ghostscript's profiles",
  () => Deno.build.os === "linux" && new Deno.Command("test", { args: ["-f", PRESS] }).outputSync().success,
];
const TAKEN = "2024:05:01 22:00:07";

function test(name, needs, body) {
  testWith([...COLOUR_JUDGES, ...needs], name, async () => {
    using folder = scratch();
    await writeProfiles(folder.path);
    const words = (line) => line.split(" "), options = { cwd: folder.path };
    await body({
      ...folder,
      run: (line) => succeed(words(line)[0], words(line).slice(1), options),
      ours: (line, env) => mareyOk(words(line), { ...options, env }),
    });
  });
}

test(
  "-profile converts as ImageMagick's does: RGB, grey, and CMYK both ways",
  [PROFILES],
  async ({ file, run, ours }) => {
    await run("convert rose: -profile display-p3.icc wide.tif");
    await run(`convert wide.tif -profile ${PRESS} inks.tif`);
    await run("convert inks.tif -quality 100 inks.jpg");
    await run("convert inks.tif +profile icc bare.tif");
    const lines = [
      "wide.tif -profile prophoto.icc",
      "wide.tif +profile icc -profile adobe-rgb.icc -profile srgb.icc",
      `wide.tif -profile ${GREY}`,
      `wide.tif -profile ${PRESS}`,
      `wide.tif -profile ${PRESS} -profile srgb.icc`,
      "inks.tif -profile srgb.icc",
      "inks.jpg -profile srgb.icc",
      `bare.tif -profile ${PRESS} -profile srgb.icc`,
    ];
    for (const line of lines) {
      await ours(`${line} ours.tif`);
      await run(`convert ${line} theirs.tif`);
      const [a, b] = await Array.fromAsync(["ours.tif", "theirs.tif"], async (name) => ({
        samples: (await run(`convert ${name} -depth 8 ${line.endsWith(PRESS) ? "cmyk" : "rgb"}:-`)).stdout,
        icc: (await succeed("exiftool", ["-b", "-ICC_Profile", file(name)])).stdout,
      }));
      assert.deepEqual([a.icc, a.samples.length], [b.icc, b.samples.length], line);
      const mean = a.samples.reduce((sum, level, i) => sum + Math.abs(level - b.samples[i]), 0) / a.samples.length;
      assert(mean < 0.6, `${line}: off by ${mean} levels on average`);
    }
  },
);

test(
  "a camera's mark of Adobe RGB goes once the colours are sRGB, and the result's EXIF is valid",
  [],
  async ({ path, file, run, ours }) => {
    await run("convert -size 64x48 xc:rgb(172,44,44) -quality 100 a.jpg");
    await run(
      "exiftool -n -overwrite_original -ColorSpace=65535 -InteropIndex=R03 -ExifImageWidth=64 -ExifImageHeight=48 a.jpg",
    );
    await ours("chrono a.jpg a.jpg -m lighter --colour-space srgb -o b.jpg");
    const tags = await exifTags(file("b.jpg"));
    assert.deepEqual([tags["InteropIFD:InteropIndex"], tags["ExifIFD:ColorSpace"]], ["R98", 1]);
    assertNear((await shownByMagick(path, [file("b.jpg")]))[0], RED, 3);
    assert.doesNotMatch((await run("exiftool -validate -warning -a b.jpg")).text, /0xa00[23]/);
  },
);

test(
  "HEIC and WebP are read with no program, with profile, capture time and alpha",
  ["cwebp"],
  async ({ path, file, run, ours }) => {
    await run("convert -size 64x64 xc:rgba(184,56,49,0.5) -profile display-p3.icc png32:a.png");
    await heifEncode(file("a.png"), file("a.heic"));
    await run("cwebp -quiet -q 95 -metadata icc a.png -o a.webp");
    for (const name of ["a.heic", "a.webp"]) {
      await succeed("exiftool", ["-overwrite_original", `-DateTimeOriginal=${TAKEN}`, file(name)]);
      await ours(`${name} out.png`, { PATH: path });
      const frame = await stored(file("out.png"));
      assertNear(pixel(frame, 9, 9), [184, 56, 49, 128], 2, name);
      assert.deepEqual(
        [colourSpaceOf(frame).name, frame.meta.taken],
        ["display-p3", Date.UTC(2024, 4, 1, 22, 0, 7)],
        name,
      );
    }
  },
);

test(
  "HEIC and AVIF are written with profile and EXIF, also in place; lost alpha is a warning",
  ["heif-convert"],
  async ({ file, run, ours }) => {
    await put(file("a.jpg"), marked(64, 64), { icc: Deno.readFileSync(file("display-p3.icc")) });
    await succeed("exiftool", ["-overwrite_original", `-DateTimeOriginal=${TAKEN}`, "-XMP:Title=Jump", file("a.jpg")]);
    for (const name of ["b.heic", "b.avif"]) {
      await ours(`a.jpg ${name}`);
      await ours(`mogrify -flop ${name}`);
      const tags = await exifTags(file(name)), frame = await stored(file(name));
      assert.deepEqual([tags["ExifIFD:DateTimeOriginal"], tags["XMP-dc:Title"], colourSpaceOf(frame).name], [
        TAKEN,
        "Jump",
        "display-p3",
      ]);
      await run(`heif-convert ${name} seen.png`);
      assert.deepEqual([whiteCorners(frame), whiteCorners(await stored(file("seen.png")))], [["right top"], [
        "right top",
      ]]);
      const warnings = [];
      await save(flat([9, 99, 199, 128], { width: 64, height: 64 }), file(name), {
        threads: 1,
        onWarning: (text) => warnings.push(text),
      });
      assert.equal(/without alpha/.test(warnings), (await stored(file(name))).channels === 3, name);
    }
  },
);

test("a phone's HEIC of many tiles is whole", ["shared", "heif-convert"], async ({ file }) => {
  const phone = `${SHARED}cases/faults/colour/phone.heic`, frame = await stored(phone);
  assert.deepEqual([frame.width, frame.height, colourSpaceOf(frame).name], [2566, 3313, "display-p3"]);
  await succeed("heif-convert", ["-q", "100", phone, file("seen.jpg")]);
  assertAgree(frame, await pnmFrom("djpeg", [file("seen.jpg")]), { decibels: 40 });
});

test(
  "frames become an animated WebP, which libwebp's own reader shows alike",
  ["webpmux"],
  async ({ file, run, ours }) => {
    const frames = [0, 1, 2].map((at) =>
      drawFrame({ width: 20, height: 9, channels: 4 }, (x, _y, c) => x >> 2 === at ? 1 : c / 9)
    );
    for (const [at, frame] of frames.entries()) await put(file(`f${at}.png`), frame);
    await ours("-delay 10 -loop 3 f*.png -quality 100 out.webp");
    assert.match((await run("webpmux -info out.webp")).text, /Loop Count : 3\s+Number of frames: 3[^]* 100 /);
    await run("webpmux -get frame 2 out.webp -o second.webp");
    assertAgree(frames[1], await pnmFrom("dwebp", [file("second.webp"), "-pam", "-o", "-"]));
    assertAgree(await Array.fromAsync(await open(file("out.webp"), QUIET)), await magickRgba16([file("f?.png")]));
  },
);

test("-density scales an SVG", [], async ({ file, ours }) => {
  Deno.writeTextFileSync(
    file("a.svg"),
    '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><circle r="20" fill="red"/></svg>',
  );
  assert.equal((await ours("a.svg -format %G info:")).text.trim(), "40x20");
  await ours("-density 288 a.svg b.png");
  const frame = await stored(file("b.png"));
  assert.deepEqual([frame.width, frame.height, pixel(frame, 55, 5), pixel(frame, 65, 5)[3]], [
    120,
    60,
    [255, 0, 0, 255],
    0,
  ]);
});

test("EXR, Radiance and JPEG XL come back as they went", [], async ({ file }) => {
  for (const name of ["a.exr", "a.hdr", "a.jxl"]) {
    await save(flat(RED), file(name), QUIET);
    assertNear(pixel(await stored(file(name))).slice(0, 3), RED, 5, name);
  }
});

test("a fax and a Photo CD are read at their true size", [], async ({ file, run }) => {
  for (const name of ["a.fax", "a.pcd"]) {
    await run(`convert rose: ${name}`);
    const { width, height } = await stored(file(name));
    assert.equal(`${width}x${height}`, (await run(`convert ${name} -format %G info:`)).text, name);
  }
});

test("a picture of one colour keeps its depth in ImageMagick's formats", [], async ({ file }) => {
  for (const name of ["a.jp2", "a.dpx", "a.cin"]) {
    await save(flat(RED, { width: 64, height: 64 }), file(name), QUIET);
    assertNear(pixel(await stored(file(name))), RED, 2, name);
  }
});

test("a picture that is not the size that its file declares is refused", [], async ({ path, file }) => {
  await put(file("a.avif"), marked(64, 64));
  const bytes = Deno.readFileSync(file("a.avif"));
  Deno.writeFileSync(file("a.avif"), bytes.with(new TextDecoder("latin1").decode(bytes).indexOf("ispe") + 11, 200));
  const { code, stderr } = await marey(["a.avif", "b.png"], { cwd: path });
  assert(code === 1 && stderr.includes("a.avif"), stderr);
});
