// mogrify, identify, compare, composite and the rules for names, as processes.
import assert from "node:assert/strict";
import { lineAgrees, shimmedPath } from "../support/command_lines.ts";
import { fixtures } from "../support/magick.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { execute, marey, scratch, succeed } from "../support/programs.ts";

let made;

function inputs() {
  return made ??= (async () => {
    const folder = scratch(), from = await fixtures();
    addEventListener("unload", () => folder[Symbol.dispose]());
    const script = `for n in a b logo grey; do convert ${from}/$n.pam $n.png; done; convert a.png -quality 80 a.jpg
      convert ${from}/deep.pam deep.tif; convert -delay 7 ${from}/clip.pam -colors 60 anim.gif; convert ${from}/clip.pam f%d.png`;
    await succeed("bash", ["-ec", script], { cwd: folder.path });
    return folder.path;
  })();
}

const NO_CLOCKS = "sed 's/ [0-9.]*u .*//'";

const LINES = {
  text: [
    `identify a.jpg logo.png grey.png anim.gif deep.tif | ${NO_CLOCKS}`,
    String
      .raw`identify -format '%i %m %s %n %T %C %r %[type] %[orientation] %U\n' a.jpg ./logo.png 'anim.gif[2]' deep.tif`,
    "identify -verbose deep.tif a.jpg | grep -E 'Geometry|Depth|Type|Colorspace|mean|max|Compression|Quality|Filesize'",
    String.raw`convert f1.png f2.png ppm:- | identify -format '%m %s %n\n' -; identify -ping -format '%f ' 'f*.png'`,
    String.raw`convert a.png -print '%w\n' -identify -resize 50% -format '%h\n' -write info: null: | cut -d' ' -f1-4`,
    "convert a.png -quality 60 o.jpg; convert o.jpg -flop p.jpg; convert a.png -sampling-factor 4:2:2 q.jpg; " +
    "identify -format '%Q ' ?.jpg; identify -verbose ?.jpg | grep sampling",
    "for f in jpg png gif; do convert a.png -interlace plane o.$f; identify -format '%[interlace] ' o.$f; done",
    "for c in none lzw zip rle; do convert a.png -compress $c o.tif; identify -format '%C ' o.tif; done",
    "for e in LSB MSB; do convert deep.tif -crop 2x1+0+0 -endian $e rgb:- | od -An -tx1; done",
    String
      .raw`for f in jpg png tif; do convert a.png -units PixelsPerInch -density 300 o.$f; identify -format '%x %U\n' o.$f; done`,
    "convert -comment '%wx%h' a.png o.jpg; convert o.jpg -strip p.jpg; convert -label %t a.png o.png; identify -format '%c%l|' [op].*",
    "convert -delay 20 -dispose previous f[01].png -loop 3 o.gif; identify -verbose o.gif | grep -E 'Delay|Dispose|Iter'",
    "convert anim.gif -delete 0,3 o-%d.png; convert 'anim.gif[3-4]' p.png; convert anim.gif -reverse q%02d.png; " +
    "convert f?.png -scene 9 r%x.png; convert f[01].png +adjoin s.gif; convert a.png t%03o.png; ls",
    "convert a.png -define jpeg:extent=2kb o.jpg; test $(stat -c %s o.jpg) -le 2000 && identify -format %w o.jpg",
    "convert logo.png -define icon:auto-resize=64,32,16 o.ico; identify -format '%wx%h ' o.ico",
    "convert xc:red o.png; convert -size 9x9 gradient: p.png; convert xc:red PNG48:q.png; identify -format '%z ' [opq].png",
    "convert -extract 20x10+5+5 a.png -format '%wx%h %#' info:",
    "convert f[0-2].png -set filename:f '%t_x' '%[filename:f].png'; ls",
    "mkdir o; mogrify -path o -format gif -resize 50% '*.png'; mogrify -format png anim.gif; ls . o",
    `for m in AE MAE MSE RMSE PAE PSNR NCC MEPP; do compare -metric $m a.png b.png null: 2>&1; echo " $?"; done`,
    `compare -metric AE -fuzz 20% a.png b.png null: 2>&1; compare -metric MAE -channel R a.png logo.png null: 2>&1; echo $?`,
    `compare -metric AE a.png a.png null: 2>&1; echo " $?"; compare a.png none.png null: 2>/dev/null; echo $?`,
    "compare -verbose -metric RMSE a.png b.png null: 2>&1 | grep '^  '; true",
  ],
  exact: [
    "compare -fuzz 10% f1.png f2.png o.png; test $? = 1",
    "composite -gravity south -geometry +3+4 logo.png a.png o.png",
    "composite -dissolve 50x80 logo.png a.png o.png",
    "composite -blend 30x60 -gravity center logo.png a.png o.png",
    "composite -watermark 30x50 logo.png a.png o.png",
    "composite -tile -compose multiply logo.png a.png o.png",
    "composite -stereo +5+0 a.png b.png o.png",
    "composite a.png b.png grey.png o.png",
    "mogrify -flop a.png -gravity center -crop 50x50+0+0 +repage b.png",
    "convert 'f%d.png[2-4]' +append o.png",
    "convert a.png o.ppm.gz; convert o.ppm.gz o.png; rm o.ppm.gz",
    "cp a.png x.jpg; convert x.jpg tif:o.png; convert a.png plain",
    "convert a.png -depth 8 x.rgb; convert -size 96x32+288 -depth 8 'x.rgb[0]' o.png; rm x.rgb",
    "convert logo.png rgba:- | convert -size 48x40 -depth 8 'rgba:-[20x20+9+9]' o.png",
    `convert "inline:data:image/png;base64,$(base64 -w0 logo.png)" o.png`,
    "convert a.png -write o.png -flop +write p.png -flip a.png",
    "convert a.png - | convert - -clone 0 +append o.png",
    String.raw`convert a.png \( b.png -write a.png \) +append o.png`,
    "convert f?.png -reverse -scene 1 f%d.png",
    "convert a.png histogram:o.png",
    "composite -displace 6x3 b.png a.png o.png",
    "convert 'f*.png[40x40]' o.png",
    "mogrify -geometry 50x50 a.png",
  ],
  "2 levels 51.1 dB": ["composite logo.png a.png -resize 50% o.png"],
};

for (const [verdict, lines] of Object.entries(LINES)) {
  for (const line of lines) testWith(["convert"], line, async () => lineAgrees(verdict, line, await inputs()));
}

/** A test in a copy of the inputs, whose function runs bash there with marey under ImageMagick's names. */
function testInCopy(name, body, needs = []) {
  testWith(["convert", ...needs], name, async () => {
    using folder = scratch();
    await succeed("cp", ["-r", `${await inputs()}/.`, folder.path]);
    const env = { PATH: await shimmedPath() };
    await body((script) => execute("bash", ["-c", script], { cwd: folder.path, env }), folder);
  });
}

testInCopy("mogrify goes on after a bad file, leaves that whole, and keeps permissions", async (bash, folder) => {
  await bash("head -c 3000 b.png > cut.png; cp cut.png cut.old; chmod 640 a.png");
  const before = folder.names(), { code, stderr } = await bash("mogrify -resize 50% cut.png missing.png a.png");
  assert.equal(code, 1);
  assert.match(stderr, /^marey: cut.png: .*\nmarey: missing.png: .*\n$/);
  assert.deepEqual(folder.names(), before);
  assert.equal((await bash("cmp cut.png cut.old && stat -c %a a.png && identify -format %w a.png")).text, "640\n48");
});

testInCopy("mogrify touches nothing if its command is wrong", async (bash) => {
  const sums = (await bash("cksum *")).text;
  for (
    const [line, code] of [["a.png -flop", 2], ["-resize big a.png b.png", 2], ["-format nope a.png", 2], [
      "-path no a.png",
      1,
    ]]
  ) {
    const result = await bash(`mogrify ${line}`);
    assert.deepEqual([result.code, result.stderr.trim().split("\n").length], [code, 1], line);
  }
  assert.equal((await bash("cksum *")).text, sums);
});

testInCopy("mogrify takes a name as it is, and a file named twice in turn", async (bash) => {
  const { text } = await bash(`cp a.png '%d [1].png'; cp a.png 'info:x.png'
    mogrify -format tif '%d [1].png' info:x.png && mogrify -resize 50% b.png ./b.png && identify -format '%f %w|' *1].tif ./info*tif b.png`);
  assert.equal(text, "%d [1].tif 96|info:x.tif 96|b.png 24|");
});

testInCopy("identify reports damage and goes on; -ping does not look", async (bash) => {
  const hole = (name) =>
    `cp ${name} hole-${name}; head -c 200 /dev/zero | tr '\\0' '\\377' | dd of=hole-${name} bs=1 seek=900 conv=notrunc`;
  await bash(
    `for f in a.jpg a.png anim.gif deep.tif; do head -c 1500 $f > cut-$f; done; ${hole("a.jpg")}; ${
      hole("a.png")
    }; : > empty.png`,
  );
  for (
    const name of ["cut-a.jpg", "cut-a.png", "cut-anim.gif", "cut-deep.tif", "hole-a.jpg", "hole-a.png", "empty.png"]
  ) {
    const { code, text, stderr } = await bash(`identify ${name} b.png`);
    assert.deepEqual([code, stderr.includes(name), text.includes("b.png PNG")], [1, true, true], name);
  }
  assert.equal((await bash("identify -ping hole-a.png")).code, 0);
});

testInCopy("a list names files, whatever saved it, and runs no command", async (bash, folder) => {
  await bash("cp a.png 'my dog.png'");
  Deno.writeTextFileSync(folder.file("names"), "\ufeffmy dog.png\r\n\r\nlogo.png 'anim.gif[1]'\r\n");
  assert.equal(
    (await bash("identify -format '%w ' @names; convert @names +append -format %w info:")).text,
    "96 48 70 214",
  );
  const { code, stderr } = await bash(
    `echo '"|touch ran"' > names; convert --allow-pipes @names o.png; identify --allow-pipes @names`,
  );
  assert.deepEqual([code, stderr.match(/runs no command/g).length, folder.names().includes("ran")], [1, 2, false]);
});

testInCopy("|command runs only with --allow-pipes, and a file of that name wins", async (bash, folder) => {
  assert.equal((await bash("convert a.png '|touch ran'")).code, 2);
  const piped = await bash(
    "convert --allow-pipes '|cat a.png' -flop 'ppm:|cat > o.ppm' && identify -format %m%w o.ppm",
  );
  assert.equal(piped.text, "PPM96");
  assert.match((await bash("convert --allow-pipes '|echo no >&2; false' o.png")).stderr, /failed: no/);
  assert.match((await bash("convert --allow-pipes a.png '|exit 3'")).stderr, /exit code 3/);
  assert.equal(
    (await bash("cp a.png '|touch ran'; convert --allow-pipes '*ran' '|touch ran' -format %w info:")).text,
    "9696",
  );
  assert.ok(!folder.names().includes("ran"));
});

testInCopy("a profile is added, carried and removed", async (bash, folder) => {
  const profile = new Uint8Array(132);
  profile.set(new TextEncoder().encode("mntrRGB XYZ             acsp"), 12);
  profile[3] = 132;
  Deno.writeFileSync(folder.file("p.icc"), profile);
  const { text } = await bash(
    `convert a.png -profile p.icc o.jpg; convert o.jpg -flop o.tif; convert o.tif +profile '*' o.png
    convert o.tif -strip p.png; identify -format '%[profiles]|' o.jpg o.tif o.png p.png; exiftool -b -ICC_Profile o.tif | cmp - p.icc && echo same`,
  );
  assert.equal(text, "icc|icc|||same\n");
}, ["exiftool"]);

testWith(["convert", "exiftool"], "EXIF tags are those that ImageMagick prints", async () => {
  const tags = "-Make=Acme -FNumber=2.8 -ISO=200 -Orientation#=6 -GPSLatitude=12.5 -ExposureCompensation=-0.5";
  const line = `exiftool -q ${tags} -o o.jpg a.jpg; identify -format '%[EXIF:*]%[exif:make] %[orientation]' o.jpg`;
  await lineAgrees("text", line, await inputs());
});

testInCopy("-process runs a plug-in's operator or mode", async (bash, folder) => {
  Deno.writeTextFileSync(
    folder.file("fill.ts"),
    `import { defineOperator, parameter } from "${ROOT}lib/plugin_api.ts";
    export const fill = defineOperator({ name: "fill", parameters: { level: parameter.integer({ default: 1, help: "" }) },
      apply: (frame, { level }) => ({ ...frame, data: frame.data.map(() => level) }) });`,
  );
  const { text } = await bash(`f='-format %[hex:p{0,0}]| info:'
    convert a.png -process './fill.ts level=18' $f; convert --plugin fill.ts a.png -process fill $f
    convert f?.png -process ${ROOT}examples/slit_scan.ts -format %n info:`);
  assert.equal(text, "121212|010101|1");
});

testInCopy("-limit, -quiet, -verbose and -list steer the run", async (bash) => {
  assert.match((await bash("convert -limit area 1KP a.png o.png")).stderr, /over the limit/);
  assert.match((await bash("convert -limit width 50 a.png o.png")).stderr, /wider|over the limit/);
  assert.match((await bash("convert -limit list-length 2 anim.gif o.gif")).stderr, /limit of 2 frames/);
  assert.match((await bash("convert a.png -flop a.png")).stderr, /a.png was an input/);
  assert.equal((await bash("convert -quiet -limit memory 32MiB a.png -flop a.png")).stderr, "");
  assert.match(
    (await bash("convert -verbose a.png -resize 50% o.png")).stderr,
    /^a.png PNG 96x64 .*\na.png=>o.png PNG 48x32 /,
  );
  assert.match((await bash("convert -list gravity")).text, /^northwest\n/);
  assert.equal((await bash("convert -scenes 1-3 f%d.png -format %t info:")).text, "f1f2f3");
});

testInCopy("marey does not take its launchers for ImageMagick", async (bash) => {
  const { text, stderr } = await bash("convert a.png o.xpm && head -c 9 o.xpm && identify -format %w o.xpm");
  assert.equal(text, "/* XPM */96", stderr);
});

Deno.test("shims replaces its own launchers, and no other file", async () => {
  using folder = scratch();
  for (let round = 0; round < 2; round++) assert.equal((await marey(["shims", folder.file("my bin")])).code, 0);
  assert.match((await succeed(folder.file("my bin/chrono-photo"), ["--help"])).text, /Usage: marey chrono/);
  Deno.writeTextFileSync(folder.file("identify"), "mine");
  assert.equal((await marey(["shims", folder.path])).code, 1);
  assert.deepEqual([folder.names(), Deno.readTextFileSync(folder.file("identify"))], [["identify", "my bin"], "mine"]);
});
