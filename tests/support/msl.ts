// MSL scripts, each with the `convert` line that does the same. They write `out.png`, and read the fixtures.
import { open } from "../../lib/pipeline/open/open.ts";
import { fixtures } from "./magick.ts";

const image = (elements, source = "a.pam") =>
  `<image><read filename="%[in]/${source}"/>${elements}<write filename="%[out]"/></image>`;
const beside = (source, elements) =>
  `<group><image id="other"><read filename="%[in]/${source}"/></image>${image(elements)}</group>`;

export const SCRIPTS = {
  "sizes": [
    image(
      '<get width="was"/><resize geometry="%[dimensions]" filter="triangle"/><scale width="%[was]" height="50"/><sample geometry="50%"/><magnify/>',
    ),
    "a.pam -filter triangle -resize 60x60 -scale 96x50! -sample 50% -magnify",
  ],
  "cuts": [
    image(
      '<shave width="4" height="2"/><chop geometry="5x6+20+20"/><roll x="20" y="-10"/><crop x="10" y="5" width="50" height="30"/>',
    ),
    "a.pam -shave 4x2 -chop 5x6+20+20 -roll +20-10 -crop 50x30+10+5",
  ],
  "turns": [
    image('<flip/><flop/><set background="blue"/><rotate degrees="20"/><shear x="10" y="0" fill="gold"/>'),
    "a.pam -flip -flop -background blue -rotate 20 -background gold -shear 10x0",
  ],
  "edges": [
    image(
      '<raise width="5" height="5" raise="true"/><border width="5" height="8" fill="blue"/><frame width="10" height="10" inner="2" outer="3" fill="tan"/>',
    ),
    "a.pam -raise 5x5 -bordercolor blue -border 5x8 -mattecolor tan -frame 10x10+3+2",
  ],
  "tones": [
    image(
      '<level black="5000" white="60000" gamma="1.2"/><gamma gamma="0.8"/><modulate brightness="110" saturation="50" hue="90"/><contrast sharpen="true"/><negate channel="red"/><colorize fill="blue" blend="30"/>',
    ),
    "a.pam -level 5000,60000,1.2 -gamma 0.8 -modulate 110,50,90 -contrast -channel R -negate +channel -fill blue -colorize 30",
  ],
  "filters": [
    image(
      '<median-filter geometry="3x3"/><despeckle/><blur radius="0" sigma="2"/><sharpen radius="0" sigma="1"/><enhance/>',
    ),
    "a.pam -median 3x3 -despeckle -blur 0x2 -sharpen 0x1 -enhance",
  ],
  "effects": [
    image('<oil-paint radius="1"/><solarize threshold="50000"/><swirl degrees="60"/><implode amount="0.3"/>'),
    "a.pam -paint 1 -solarize 50000 -swirl 60 -implode 0.3",
  ],
  "relief": [
    image('<shade azimuth="30" elevation="30" gray="true"/><minify/>'),
    "a.pam -shade 30x30 -filter spline -resize 48x32!",
  ],
  "drawing": [
    '<image size="320x240" color="wheat"><draw primitive="circle 50,50 50,20" fill="blue"/><draw primitive="rectangle" points="110,10 150,60" stroke="red" rotate="10"/>' +
    '<color-floodfill x="50" y="50" fill="teal"/><annotate text="No. %[number]" x="10" y="200" fill="gray50" font="DejaVu-Sans" pointsize="20"/><write filename="%[out]"/></image>',
    "-size 320x240 xc:wheat -fill blue -draw 'circle 50,50 50,20' -draw 'fill black stroke red rotate 10 rectangle 110,10 150,60' " +
    "-fill teal -draw 'color 50,50 floodfill' -fill gray50 -font DejaVu-Sans -pointsize 20 -annotate +10+200 'No. 7'",
  ],
  "composing": [
    beside(
      "logo.pam",
      '<composite image="other" x="10" y="20"/><composite image="other" gravity="northeast" geometry="+5+5" compose="multiply"/>',
    ),
    "a.pam logo.pam -geometry +10+20 -composite logo.pam -gravity northeast -geometry +5+5 -compose multiply -composite",
  ],
  "lists": [
    image('<read filename="%[in]/logo.pam"/><flatten/><read filename="%[in]/b.pam"/><swap/><append stack="true"/>'),
    "a.pam logo.pam -flatten b.pam +swap -append",
  ],
  "transparency": [
    image('<border geometry="6" fill="blue"/><transparent color="blue"/><shadow opacity="60" sigma="2" x="3" y="3"/>'),
    "a.pam -bordercolor blue -border 6 -transparent blue -shadow 60x2+3+3",
  ],
};

/** Writes a script into a folder, and gives the arguments that run it. */
export async function argumentsFor(folder, script, output = "out.png") {
  Deno.writeTextFileSync(folder.file("script.msl"), `<?xml version="1.0" encoding="UTF-8"?>\n${script}\n`);
  const keys = { in: await fixtures(), out: folder.file(output), dimensions: "60x60", number: "7" };
  return [...Object.entries(keys).flatMap(([key, value]) => [`-${key}`, value]), `msl:${folder.file("script.msl")}`];
}

export async function framesIn(path) {
  return await Array.fromAsync(await open(path, { threads: 1 }));
}
