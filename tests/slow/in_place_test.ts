// An edit in place changes the picture and keeps the rest, or leaves the file untouched and fails.
import assert from "node:assert/strict";
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";
import { codecsWith, isReadable, isWritable } from "../../lib/pipeline/formats.ts";
import { generationOf } from "../../lib/pipeline/guard/mark.ts";
import { open, save } from "../../mod.ts";
import { testWith } from "../support/needs.ts";
import { card, fitsFile, PRELUDE, psdFile, serFile, withSecondPicture } from "../support/originals.ts";
import { execute, marey, mareyOk, scratch, shell, succeed } from "../support/programs.ts";

const NEEDS = ["convert", "exiftool", "ffmpeg", "ffprobe"];
const FILM = "-pix_fmt yuv420p -metadata title=Heron";
const ORA = "convert $rose a.png; convert $other b.png; marey a.png b.png $F; rm a.png b.png";
const oraWith = (change) =>
  `${ORA}; python3 -c 'import sys, zipfile
old = zipfile.ZipFile("a.ora"); files = {n: old.read(n) for n in old.namelist()}
with zipfile.ZipFile("a.ora", "w") as new:
  for n, b in files.items(): new.writestr(n, b.replace(b"opacity=\\"1.0000\\"", b"${change}", 1) if n == "stack.xml" else b)'`;

/**
 * A row is a file's name, what it holds, how it is made, and what a refusal must say. It is made by a script, in which
 * `$F` is the name, or by a function of whether its rows are flipped; then the result must be equal to the byte.
 */
const TABLE = [
  [
    "a.jpg",
    "metadata, progressive",
    "convert $rose -interlace plane -quality 90 -set comment hello -density 300 $F; tag $F",
  ],
  [
    "a.jpg",
    "long XMP, Photoshop's resources",
    `convert $rose $F; tag $F -Photoshop:URL=here -Photoshop:XResolution=300 "-XMP:Description=$(seq -s. 15000)"`,
  ],
  ["a.jpg", "grey", "convert $rose -colorspace gray $F"],
  ["a.jpg", "CMYK", "convert $rose -colorspace cmyk $F", /CMYK/],
  ["a.png", "a JPEG under another name", "convert $rose jpg:$F"],
  [
    "a.png",
    "metadata, gamma, interlaced",
    "convert $rose -interlace png -set Title Heron -density 300 $F; tag $F -PNG:Title-fr=Héron",
  ],
  ["a.png", "16 bits and alpha", "convert $rose -alpha set -channel A -fx j/h +channel png64:$F"],
  ["a.png", "a palette", "convert $rose -colors 40 png8:$F"],
  ["a.png", "1 bit", "convert $rose -monochrome $F"],
  ["a.png", "an animation", "film -plays 3 -f apng $F"],
  ["a.apng", "an animation with alpha", "film -vf 'format=rgba,geq=r=Y*5:g=X:b=0:a=255*lt(X+Y\\,60-N*9)' $F"],
  [
    "a.tif",
    "metadata, LZW",
    "convert $rose -compress lzw -density 300 $F; tag $F -EXIF:HostComputer=desk -Photoshop:URL=here",
  ],
  ["a.tif", "pages, big-endian", "convert -label one $rose $other -compress zip -define tiff:endian=msb $F; tag $F"],
  ["a.tif", "12 bits", "convert $rose -depth 12 -compress none $F"],
  ["a.tif", "1 bit", "convert $rose -monochrome -depth 1 -compress lzw $F"],
  ["a.tif", "floats", "convert $rose -depth 32 -define quantum:format=floating-point -compress zip $F"],
  ["a.tif", "BigTIFF", "convert $rose -compress none -define tiff:artist=Someone tiff64:$F"],
  ["a.tif", "CMYK", "convert $rose -colorspace cmyk $F", /CMYK/],
  ["a.tif", "Lab", "convert $rose -colorspace lab $F", /way of storing/],
  ["a.tif", "signed samples", "convert $rose -depth 16 -define quantum:format=signed $F", /16-bit integers/],
  ["a.tif", "an extra channel", "convert $rose -alpha set -define tiff:alpha=unspecified $F", /extra channels/],
  ["a.tif", "coordinates", "convert $rose $F; tag $F '-PixelScale=1 1 0'", /GeoTIFF/],
  [
    "a.gif",
    "an animation, XMP",
    "convert -delay 7 -loop 3 -comment hello $rose \\( +clone -draw 'circle 9,9 9,3' \\) -layers optimize $F; tag $F",
  ],
  ["a.webp", "metadata, lossless", "convert $rose -define webp:lossless=true $F; tag $F"],
  ["a.webp", "an animation", "film -c:v libwebp_anim -lossless 1 -loop 3 $F; tag $F"],
  ["a.psd", "layers, metadata", async () => await psdFile({}), undefined, "tag $F"],
  ["a.psb", "layers", "convert $rose a.png; convert $other b.png; marey a.png b.png $F; rm a.png b.png"],
  ["a.psd", "a hidden layer", () => psdFile({ hidden: true }), /visibility of its layer "bird"/],
  ["a.psd", "opacity", () => psdFile({ opacity: 0.5 }), /opacity/],
  ["a.psd", "a blend mode", () => psdFile({ blendMode: "multiply" }), /blend mode/],
  ["a.psd", "a group", () => psdFile({ group: true }), /group/],
  ["a.psd", "CMYK", "convert $rose -colorspace cmyk $F", /colour model/],
  ["a.ora", "layers", ORA],
  ["a.ora", "a hidden layer", oraWith('visibility=\\"hidden\\"'), /visibility/],
  ["a.ora", "a blend mode", oraWith('composite-op=\\"svg:multiply\\"'), /composite-op/],
  ["a.bmp", "alpha", "convert $rose -alpha set -channel A -fx j/h +channel -density 300 $F"],
  ["a.bmp", "the short header", "convert $rose bmp3:$F"],
  ["a.tga", "run lengths, a comment", "convert $rose -set comment hello -compress rle -orient top-left $F"],
  ["a.ppm", "12 bits, a comment", "convert $rose -set comment hello -depth 12 $F"],
  ["a.pgm", "plain text", "convert $rose -compress none $F"],
  ["a.pbm", "1 bit", "convert $rose -monochrome $F"],
  ["a.pnm", "two pictures", "convert $rose $other $F"],
  ["a.pam", "alpha", "convert $rose -alpha set $F"],
  ["a.pam", "CMYK", "convert $rose -colorspace cmyk $F", /tuple type/],
  ["a.pgm", "a scale of 1000", "printf 'P2 1 2 1000 3 999 ' > $F", /0 to 1000/],
  ["a.ppm.gz", "gzip", "convert $rose ppm:- | gzip > $F"],
  ["a.pfm", "floats", "convert $rose $F"],
  ["a.miff", "texts, two pictures", "convert -label one $rose $other $F"],
  ["a.miff", "CMYK", "convert $rose -colorspace cmyk $F", /CMYK/],
  ["a.ser", "12 bits, times", (flip) => serFile((x, y, frame) => 17 * x + 601 * (flip ? 5 - y : y) + frame)],
  [
    "a.fits",
    "16 bits, cards, a table",
    (flip) => fitsFile(16, (x, y) => x - 999 * (flip ? 5 - y : y), { cards: [card("BZERO", 32768)] }),
  ],
  [
    "a.fits",
    "a cube of 32-bit counts",
    (flip) => fitsFile(32, (x, y, z) => 70001 * (flip ? 5 - y : y) + x - z, { planes: 2 }),
  ],
  ["a.fits", "floats in counts", (flip) => fitsFile(-32, (x, y) => 4096 * (flip ? 5 - y : y) - x)],
  ["a.fits", "negative values", () => fitsFile(16, (x, y) => x * y - 3), /negative/],
  ["a.fits", "blank pixels", () => fitsFile(-32, (x, y) => y / x), /blank/],
  ["a.fits", "doubles", () => fitsFile(-64, (x, y) => x / 10 + y), /precision/],
  ["a.fits", "coordinates", () => fitsFile(8, (x, y) => x * y, { cards: [card("CRVAL1", 83.8)] }), /sky coordinates/],
  [
    "a.mp4",
    "two sounds, subtitles, chapters",
    String.raw`printf '1\n00:00:00,000 --> 00:00:00,400\nHi\n' > s.srt
    printf ';FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=5\ntitle=One\n' > c.txt
    film $sound -i s.srt -i c.txt -map 0 -map 1 -map 1 -map 2 -map_chapters 3 -c:s mov_text -metadata:s:a:1 language=fra ${FILM} $F; rm s.srt c.txt`,
  ],
  ["a.mov", "sound, a time code", `film $sound -timecode 01:00:00:00 -c:a pcm_s16le ${FILM} $F`],
  ["a.mkv", "sound", `film $sound -c:a flac ${FILM} $F`],
  ["a.webm", "sound", `film $sound ${FILM} $F`],
  ["a.avi", "sound", `film $sound -c:a pcm_s16le -q:v 2 ${FILM} $F`],
  ["a.mpg", "sound", "film $sound -r 25 -c:v mpeg2video -q:v 2 $F"],
  ["a.y4m", "frames", "film -pix_fmt yuv420p $F"],
  ["a.mp4", "10 bits", "film -pix_fmt yuv420p10le $F", /pixel format/],
  ["a.mp4", "XMP", `film ${FILM} $F; tag $F`, /XMP/],
  ["a.mkv", "a variable rate", `film -vf setpts=N*N/10/TB -fps_mode passthrough ${FILM} $F`, /variable frame rate/],
  ["a.mov", "ProRes", "film -c:v prores $F", /codec, prores/],
  ["a.avi", "Motion JPEG", "film -c:v mjpeg $F", /codec, mjpeg/],
  ["a.jp2", "a picture", "convert $rose $F"],
  ["a.jp2", "XMP", "convert $rose $F; tag $F", /XMP/],
  ["a.ico", "two sizes", "convert $rose -define icon:auto-resize=32,16 $F"],
  ["a.dpx", "a header", "convert $rose $F", /television headers/],
];

/** What exiftool may say differently of an edited file: places and sizes of data, and the names of encoders. */
const VOLATILE = new RegExp(
  "^\\[(System|ExifTool|Composite)\\]|Offset|ByteCounts|RowsPerStrip|FillOrder|Predictor|SampleFormat|(Min|Max)SampleValue|" +
    "Thumbnail|WriterName|ReaderName|HasRealMergedData|Compression +: RLE|NumChannels|ImageLength|Endpoint|RenderingIntent|" +
    "LayerRectangles|ZipCRC|Zip\\w+Size|Colors +: 0|Page +: 64x48.0.0|Ticks-per-second|Palette|HasColorMap|ColorResolution|BitsPerPixel +: [1-7]$|BackgroundColor|TransparentColor",
);

async function factsOf(folder, name) {
  const run = async (program, ...args) =>
    (await execute(program, [...args, name], { cwd: folder.path })).text.split("\n");
  if (isVideo(name)) {
    const entries =
      "stream=codec_name,nb_read_packets,r_frame_rate:stream_tags=language,timecode:format_tags=title:chapter_tags";
    const sound = await shell(`ffmpeg -v quiet -i ${name} -map 0:a -c copy -f md5 -`, { cwd: folder.path });
    return [
      sound.text,
      ...await run("ffprobe", "-v", "error", "-count_packets", "-show_entries", entries, "-of", "compact"),
    ];
  }
  const format = "%m %s %z %[colorspace] %T %l %c\n";
  const described = /\.ora$/.test(name) ? [] : await run("identify", "-format", format);
  return [...described, ...(await run("exiftool", "-a", "-G1", "-s")).filter((line) => !VOLATILE.test(line))];
}

const isVideo = (name) => /\.(mp4|mov|mkv|webm|avi|mpg|y4m)$/.test(name);

/** All that is seen of a file, in 8 bits, by a program other than marey. */
async function pixelsOf(folder, name, flip) {
  const still = `${flip ? "-flip" : ""} -background gray -alpha remove -depth 8 rgb:-`;
  const script = isVideo(name) || /animation/.test(folder.holds) && /png$/.test(name)
    ? `ffmpeg -v error -i ${name} -fps_mode passthrough -vf format=rgba,premultiply=inplace=1${
      flip ? ",vflip" : ""
    } -pix_fmt rgba -f rawvideo -`
    : /\.ora$/.test(name)
    ? `python3 -c 'import sys, zipfile; sys.stdout.buffer.write(zipfile.ZipFile("${name}").read("data/1.png"))' | convert - ${still}`
    : /\.ps[db]$/.test(name)
    ? `convert ${name} -delete 0 -flatten ${still}`
    : `cat ${name} | ${/gz$/.test(name) ? "gunzip |" : ""} convert ${/(tga|ico)$/.test(name) ? name : "-"} ${
      /gif|webp/.test(name) ? "-coalesce" : ""
    } ${still}`;
  const { stdout, code, stderr } = await shell(script, { cwd: folder.path });
  assert.ok(code === 0 && stdout.length > 0, stderr);
  return stdout;
}

function meanError(a, b) {
  assert.equal(a.length, b.length);
  return a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / a.length;
}

async function make(folder, name, script) {
  const { code, stderr } = await shell(`${PRELUDE} F=${name}; ${script}`, { cwd: folder.path });
  assert.equal(code, 0, stderr);
}

async function assertRefused(folder, name, args, reason) {
  const before = Deno.readFileSync(folder.file(name)), names = folder.names();
  const { code, stderr } = await marey(args, { cwd: folder.path });
  assert.equal(code, 1, stderr);
  assert.match(stderr, new RegExp(`${name}: left untouched.*another name`));
  assert.match(stderr, reason);
  assert.deepEqual([Deno.readFileSync(folder.file(name)), folder.names()], [before, names]);
}

for (const [name, holds, recipe, refusal, afterwards] of TABLE) {
  testWith(
    [...NEEDS, "python3"],
    `mogrify of ${name} with ${holds} ${refusal ? "is refused" : "keeps it"}`,
    async () => {
      using folder = Object.assign(scratch(), { holds });
      if (typeof recipe === "function") Deno.writeFileSync(folder.file(name), await recipe(false));
      if (typeof recipe === "string" || afterwards) await make(folder, name, afterwards ?? recipe);
      if (refusal) return await assertRefused(folder, name, ["mogrify", "-flip", name], refusal);
      const isExact = typeof recipe === "function" && !afterwards;
      const [facts, old, wanted] = isExact
        ? []
        : await Promise.all([factsOf(folder, name), pixelsOf(folder, name), pixelsOf(folder, name, true)]);
      assert.equal((await mareyOk(["mogrify", "-flip", name], { cwd: folder.path })).stderr, "");
      assert.deepEqual(folder.names(), [name]);
      if (isExact) return assert.deepEqual(Deno.readFileSync(folder.file(name)), recipe(true));
      const [now, pixels] = await Promise.all([factsOf(folder, name), pixelsOf(folder, name)]);
      assert.deepEqual(facts.filter((fact) => !now.includes(fact)).map((fact) => fact.slice(0, 200)), []);
      const isLossy = isVideo(name) || /jpg|jp2/.test(name + recipe), error = meanError(pixels, wanted);
      assert.ok(error <= (isLossy ? meanError(old, wanted) / 5 : 0), `off by ${error}, of ${meanError(old, wanted)}`);
    },
  );
}

const tabled = (codec) => TABLE.some(([name]) => codec.suffixes.includes(name.split(".")[1]));

for (const codec of codecsWith().filter((codec) => isWritable(codec) && isReadable(codec) && !tabled(codec))) {
  if (codec.name === "layers") continue;
  testWith(NEEDS, `mogrify of ${codec.name} flips it or leaves it untouched`, async () => {
    using folder = scratch();
    const name = `a.${codec.suffixes[0]}`, options = { cwd: folder.path }, size = ["-size", "32x32", "-depth", "8"];
    // An ImageMagick that was built without the format cannot make the file, and then none may appear.
    const made = await marey([...size, "xc:black", "-fill", "white", "-draw", "rectangle 0,0 31,7", name], options);
    if (made.code !== 0) return assert.deepEqual(folder.names(), []);
    const before = Deno.readFileSync(folder.file(name)),
      { code } = await marey(["mogrify", ...size, "-flip", name], options);
    assert.deepEqual(folder.names(), [name]);
    if (code !== 0) return assert.deepEqual(Deno.readFileSync(folder.file(name)), before);
    const { stdout } = await mareyOk([...size, name, "-scale", "1x4!", "gray:-"], options);
    assert.deepEqual(Array.from(stdout, (level) => level > 127), [false, false, false, true]);
  });
}

async function tagsOf(folder, name, ...tags) {
  return (await succeed("exiftool", ["-s3", ...tags, name], { cwd: folder.path })).text.trim().split("\n").filter(
    Boolean,
  );
}

testWith(
  NEEDS,
  "a JPEG's second picture and trailing video are found after a resize; a gain map stops a flip",
  async () => {
    using folder = scratch();
    await make(folder, "a.jpg", "convert $rose a.jpg; convert $other b.jpg");
    const [first, second] = ["a.jpg", "b.jpg"].map((name) => Deno.readFileSync(folder.file(name)));
    const trailer = latin1Bytes("....ftypmp42 urn:iso:std:iso:ts:21496:-1");
    Deno.writeFileSync(folder.file("a.jpg"), concatBytes([withSecondPicture(first, second), trailer]));
    await mareyOk(["mogrify", "-resize", "50%", "a.jpg"], { cwd: folder.path });
    assert.deepEqual((await succeed("exiftool", ["-b", "-PreviewImage", folder.file("a.jpg")])).stdout, second);
    assert.deepEqual(Deno.readFileSync(folder.file("a.jpg")).slice(-trailer.length), trailer);
    await assertRefused(folder, "a.jpg", ["mogrify", "-flip", "a.jpg"], /gain map/);
    await mareyOk(["mogrify", "-strip", "-flip", "a.jpg"], { cwd: folder.path });
    assert.deepEqual([...Deno.readFileSync(folder.file("a.jpg")).slice(-2)], [0xff, 0xd9]);
  },
);

testWith(NEEDS, "what a command names is dropped, and only that", async () => {
  using folder = scratch();
  const tags = ["-Rating", "-CopyrightNotice", "-ISO"];
  for (const name of ["a.jpg", "a.png", "a.tif"]) {
    await make(folder, name, "convert $rose $F; tag $F");
    await mareyOk(["mogrify", "+profile", "xmp", name], { cwd: folder.path });
    assert.deepEqual(await tagsOf(folder, name, ...tags), ["me", "400"], name);
    await mareyOk(["mogrify", "-strip", name], { cwd: folder.path });
    assert.deepEqual(await tagsOf(folder, name, ...tags, "-Artist", "-GPSLatitude"), [], name);
  }
  await make(folder, "c.tif", "convert $rose -colorspace cmyk $F; marey mogrify -colorspace sRGB $F");
  assert.deepEqual(await tagsOf(folder, "c.tif", "-PhotometricInterpretation"), ["RGB"]);
  Deno.writeFileSync(folder.file("a.psd"), await psdFile({ opacity: 0.5 }));
  await mareyOk(["mogrify", "-flatten", "a.psd"], { cwd: folder.path });
});

testWith(NEEDS, "any output that names its input is an edit in place", async () => {
  using folder = scratch();
  await make(
    folder,
    "",
    `convert $rose $other -colorspace cmyk c%d.tif; convert $rose $other p.tif; ln -s c0.tif l.tif; film $sound ${FILM} v.mp4`,
  );
  await assertRefused(folder, "c0.tif", ["c0.tif", "-flip", "c0.tif"], /CMYK/);
  await assertRefused(folder, "l.tif", ["mogrify", "-flip", "l.tif"], /CMYK/);
  await assertRefused(folder, "c0.tif", ["composite", "c1.tif", "c0.tif", "c0.tif"], /CMYK/);
  await assertRefused(folder, "p.tif", ["mogrify", "-flip", "p.tif[0]"], /1 of its 2/);
  await assertRefused(folder, "v.mp4", ["v.mp4", "-delete", "0", "v.mp4"], /sound/);
  await mareyOk(["v.mp4", "-flip", "v.mp4"], { cwd: folder.path });
  assert.deepEqual(await tagsOf(folder, "v.mp4", "-AudioFormat"), ["mp4a"]);
});

testWith(NEEDS, "chrono's picture has the first frame's XMP and IPTC", async () => {
  using folder = scratch();
  await make(folder, "", "convert $rose 1.jpg; convert $other 2.jpg; tag 1.jpg");
  for (const name of ["o.jpg", "o.png", "o.tif", "o.webp", "o.psd"]) {
    await mareyOk(["chrono", "1.jpg", "2.jpg", "-m", "lighter", "-o", name], { cwd: folder.path });
    assert.deepEqual(await tagsOf(folder, name, "-XMP:Subject", "-IPTC:CopyrightNotice"), ["héron", "me"], name);
  }
});

testWith(NEEDS, "a result keeps its one mark through edits", async () => {
  using folder = scratch();
  await make(folder, "", "convert $rose 1.ppm; convert $other 2.ppm");
  const names = ["jpg", "png", "gif", "webp", "tif", "fits", "psd", "ppm", "bmp", "miff"].map((suffix) =>
    `o.${suffix}`
  );
  for (const name of names) {
    await mareyOk(["chrono", "1.ppm", "2.ppm", "-m", "lighter", "-o", name], { cwd: folder.path });
  }
  await mareyOk(["mogrify", "-flip", ...names, ...names], { cwd: folder.path });
  for (const name of names) {
    const marks = new TextDecoder("latin1").decode(Deno.readFileSync(folder.file(name))).split("marey result").length -
      1;
    assert.deepEqual([marks, generationOf(folder.file(name))], [1, 1], name);
  }
});

testWith(NEEDS, "save over the file that its frames came from is an edit in place", async () => {
  using folder = scratch();
  await make(
    folder,
    "",
    `film $sound ${FILM} v.mp4; convert $rose -colorspace cmyk c.tif; convert $rose $other f%d.tif; tag f1.tif -HostComputer=desk`,
  );
  const again = async (name, source = name) => save(await open(folder.file(source), { threads: 1 }), folder.file(name));
  await again("v.mp4");
  assert.deepEqual(await tagsOf(folder, "v.mp4", "-AudioFormat"), ["mp4a"]);
  await again("f%d.tif", "f?.tif");
  assert.deepEqual(await tagsOf(folder, "f1.tif", "-HostComputer", "-Rating"), ["desk", "5"]);
  await assert.rejects(again("c.tif"), /CMYK/);
});

Deno.test("ninox -overwrite keeps a capture's bits, frames and cards", async () => {
  using folder = scratch();
  const size = { width: 96, height: 96 }, disk = (x, y) => Math.hypot(x - 40, y - 44) < 16 ? 3000 : 20;
  const ninox = (...args) => ["ninox", "-overwrite", "-width=64", "-height=64", ...args];
  const [ser, fits] = [serFile(disk, size), fitsFile(32, (x, y) => 10 * disk(x, y), size)];
  Deno.writeFileSync(folder.file("a.ser"), ser);
  Deno.writeFileSync(folder.file("a.fits"), fits);
  await mareyOk(ninox("-format=ser", "-qestimator", "-qrenumber", "a.ser"), { cwd: folder.path });
  const capture = Deno.readFileSync(folder.file("a.ser"));
  assert.deepEqual(capture.subarray(34, 178), ser.subarray(34, 178));
  assert.equal(new DataView(capture.buffer).getUint16(178 + 2 * (64 * 32 + 32), true), 3000);
  await mareyOk(ninox("a.fits"), { cwd: folder.path });
  const still = Deno.readFileSync(folder.file("a.fits"));
  assert.match(new TextDecoder().decode(still), /BITPIX += +32 .*NAXIS1 += +64 .*HISTORY dark.*BINTABLE/s);
  assert.equal(new DataView(still.buffer).getInt32(2880 + 4 * (64 * 32 + 32)), 30000);
  Deno.writeFileSync(folder.file("b.ser"), serFile((x, y, frame) => frame === 1 ? 0 : disk(x, y), size));
  await assertRefused(folder, "b.ser", ninox("-format=ser", "b.ser"), /1 of its 3 frames/);
});
