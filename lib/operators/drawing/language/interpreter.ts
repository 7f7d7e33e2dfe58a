// Turns the statements of a drawing into marks.
import { LimitError, MareyError, UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { checkSize, type Limits } from "../../../core/limits.ts";
import { IDENTITY, movedTo, project, projectAll, scaleOf } from "../../../core/matrix.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { type Colour, parseColour } from "../../colour/parse.ts";
import { type ComposeMethod, METHODS } from "../../composing/methods.ts";
import { resize } from "../../geometry/resize.ts";
import { boundsOf, type Contour } from "../figures/curves.ts";
import { checkPoints } from "../figures/path.ts";
import { shapeMarks } from "../figures/shape_marks.ts";
import { type Mark, RECOLOUR_METHODS, type Source } from "../marks.ts";
import type { Stop } from "../ramp.ts";
import { nearestPixel } from "../render.ts";
import { brushOf, checkedNumber, type Context, sourceOf, textStyleOf } from "../style.ts";
import type { Font } from "../text/font.ts";
import { textMarks } from "../text/text_marks.ts";
import { plain, Reader } from "./reader.ts";
import { SETTINGS } from "./settings.ts";
import { SHAPES } from "./shapes.ts";

/** What a drawing may refer to, and keep within. */
export interface Surroundings {
  readonly limits: Limits;
  readonly fuzz: number;
  readonly borderColour: Colour;
  font(name: string): Font | undefined;
  image(name: string): Frame;
}

const GROUPS = ["graphic-context", "defs", "clip-path", "pattern", "gradient"] as const;

/** What lies between a `push` and its `pop`. */
interface Group {
  readonly kind: typeof GROUPS[number];
  readonly name: string;
  /** A pattern's rectangle, or a gradient's course. */
  readonly numbers: readonly number[];
  readonly radial: boolean;
  readonly stops: Stop[];
  readonly marks: Mark[];
  context: Context;
  clip?: readonly Mark[];
}

/** ImageMagick's other names for methods of composing. */
const COMPOSE_NAMES: Readonly<Record<string, ComposeMethod>> = {
  "src-over": "over",
  "src-in": "in",
  "src-out": "out",
  "src-atop": "atop",
  "replace": "copy",
  "minus": "minus-dst",
  "copy-opacity": "copy-alpha",
};

/** The points in marks. What is used twice counts twice, so patterns of patterns cannot multiply the work unseen. */
function pointsIn(marks: readonly Mark[]): number {
  const inContours = (contours: readonly Contour[]): number =>
    contours.reduce((sum, { length }) => sum + length / 2, 0);
  return marks.reduce((sum, mark) => {
    if ("paint" in mark && mark.paint.source.kind === "pattern") sum += pointsIn(mark.paint.source.marks);
    if (mark.kind === "figure") sum += inContours(mark.areas) + inContours(mark.lines);
    if (mark.kind === "letters") sum += mark.letters.length;
    return sum + 1 + ("marks" in mark ? pointsIn(mark.marks) : 0) + ("clip" in mark ? pointsIn(mark.clip) : 0);
  }, 0);
}

class Interpreter {
  readonly #reader: Reader;
  readonly #surroundings: Surroundings;
  readonly #groups: Group[];
  readonly #sources = new Map<string, Source>();
  readonly #clips = new Map<string, readonly Mark[]>();
  #borderColour: Colour;
  #points = 0;

  /** What each keyword does. */
  readonly #statements: Readonly<Record<string, () => void>> = {
    ...Object.fromEntries(
      Object.entries(SETTINGS).map(([name, read]) => [name, () => this.#change(read(this.#reader, this.#context))]),
    ),
    ...Object.fromEntries(
      Object.entries(SHAPES).map((
        [name, read],
      ) => [name, () => this.#shape(read(this.#reader, scaleOf(this.#context.affine)))]),
    ),
    "point": () => this.#dot(this.#position()),
    "color": () => this.#recolour(false),
    "matte": () => this.#recolour(true),
    "alpha": () => this.#recolour(true),
    "text": () => this.#text(),
    "image": () => this.#image(),
    "fill": () => this.#change({ fill: this.#source() }),
    "stroke": () => this.#change({ stroke: this.#source() }),
    "border-color": () => this.#borderColour = parseColour(this.#reader.word("a colour")),
    "clip-path": () => this.#group.clip = this.#defined(this.#clips, this.#reader.word("a name")),
    "stop-color": () => this.#stop(),
    "push": () => this.#push(),
    "pop": () => this.#pop(),
  };

  constructor(drawing: string, context: Context, surroundings: Surroundings) {
    this.#reader = new Reader(drawing);
    this.#surroundings = surroundings;
    this.#borderColour = surroundings.borderColour;
    this.#groups = [{ kind: "graphic-context", name: "", numbers: [], radial: false, stops: [], marks: [], context }];
  }

  get #group(): Group {
    return this.#groups.at(-1)!;
  }

  get #context(): Context {
    return this.#group.context;
  }

  run(severalLines: boolean): Mark[] {
    const known = new Map(Object.entries(this.#statements).map(([name, action]) => [plain(name), action]));
    for (let keyword; (keyword = this.#reader.keyword()) !== "";) {
      try {
        const action = known.get(plain(keyword));
        if (!action) {
          throw new UsageError(`there is no such statement${didYouMean(keyword, Object.keys(this.#statements))}`);
        }
        action();
      } catch (error) {
        const where = `${severalLines ? `line ${this.#reader.line}: ` : ""}${keyword.slice(0, 40)}`;
        if (error instanceof MareyError) error.message = `${where}: ${error.message}`;
        throw error;
      }
    }
    const open = this.#groups.find(({ kind }) => kind !== "graphic-context");
    if (open) throw new UsageError(`there is a push ${open.kind} with no pop after it`);
    return this.#groups[0].marks;
  }

  #change(changes: Partial<Context>): void {
    this.#group.context = { ...this.#context, ...changes };
  }

  #add(added: readonly Mark[]): void {
    const { marks, clip } = this.#group, last = marks.at(-1);
    const continues = last?.kind === "clipped" && last.clip === clip;
    checkPoints(this.#points += pointsIn(added) + (clip && !continues ? pointsIn(clip) : 0));
    if (clip && !continues) marks.push({ kind: "clipped", clip, marks: [...added] });
    else for (const mark of added) (continues ? last.marks : marks).push(mark);
  }

  #position(): [x: number, y: number] {
    const [x, y] = project(this.#context.affine, this.#reader.number(), this.#reader.number());
    return [checkedNumber("x in pixels", x), checkedNumber("y in pixels", y)];
  }

  #defined<Value>(definitions: ReadonlyMap<string, Value>, reference: string): Value {
    const name = reference.replace(/^url\(#?(.*)\)$/i, "$1"), found = definitions.get(name);
    if (found === undefined) throw new UsageError(`nothing named "${name}" has been pushed and popped before`);
    return found;
  }

  #source(): Source {
    const word = this.#reader.word("a colour");
    return /^url\(/i.test(word) ? this.#defined(this.#sources, word) : sourceOf(word);
  }

  #dot(position: readonly number[]): void {
    const [x, y] = position.map(nearestPixel), brush = brushOf(this.#context);
    this.#add(shapeMarks([[x, y, x, y]], { ...brush, stroke: undefined }));
  }

  #shape(given: readonly Contour[]): void {
    const contours = given.filter(({ length }) => length > 0).map((contour) =>
      projectAll(this.#context.affine, contour)
    );
    if (contours.length === 0) return;
    const [left, top, right, bottom] = boundsOf(contours).map((edge) => checkedNumber("its edge in pixels", edge));
    const brush = brushOf(this.#context);
    if (left === right && top === bottom && !brush.stroke) this.#dot([left, top]);
    else this.#add(shapeMarks(contours, brush));
  }

  #recolour(alphaOnly: boolean): void {
    const [x, y] = this.#position().map(nearestPixel), method = this.#reader.choice(RECOLOUR_METHODS);
    const { fill, fillOpacity, opacity } = this.#context, paint = { source: fill, opacity: fillOpacity * opacity };
    const match = method === "filltoborder" ? this.#borderColour : undefined;
    this.#add([{ kind: "recolour", method, x, y, alphaOnly, paint, match, fuzz: this.#surroundings.fuzz }]);
  }

  #text(): void {
    const affine = movedTo(this.#context.affine, ...this.#position()), text = this.#reader.word("a text in quotes");
    this.#add(textMarks(text, textStyleOf({ ...this.#context, affine }, this.#surroundings.font)));
  }

  #image(): void {
    const reader = this.#reader, { gravity, opacity } = this.#context;
    const method = reader.choice([...Object.keys(METHODS), ...Object.keys(COMPOSE_NAMES)]);
    const affine = movedTo(this.#context.affine, ...this.#position());
    const size = [reader.number(0), reader.number(0)].map(Math.round),
      whole = this.#surroundings.image(reader.word("a file"));
    const width = size[0] || whole.width, height = size[1] || whole.height;
    checkSize(width, height, this.#surroundings.limits);
    const image = width === whole.width && height === whole.height ? whole : resize(whole, { width, height });
    this.#add([{ kind: "image", image, compose: COMPOSE_NAMES[method] ?? method, gravity, affine, opacity }]);
  }

  #stop(): void {
    if (this.#group.kind !== "gradient") throw new UsageError("it belongs between push gradient and pop gradient");
    this.#group.stops.push({ colour: parseColour(this.#reader.word("a colour")), offset: this.#reader.share() });
  }

  #push(): void {
    const reader = this.#reader, { nesting } = this.#surroundings.limits, kind = reader.choice(GROUPS);
    if (this.#groups.length > nesting) {
      throw new LimitError(`groups are nested deeper than the limit of ${nesting}; raise it with --max-nesting`);
    }
    const name = kind === "graphic-context" || kind === "defs" ? "" : reader.word("a name");
    const radial = kind === "gradient" && reader.choice(["linear", "radial"]) === "radial";
    const numbers = reader.numbers(radial ? 5 : kind === "gradient" || kind === "pattern" ? 4 : 0);
    const inherited = kind === "graphic-context" ? this.#group : { marks: [] };
    this.#groups.push({ ...inherited, kind, name, numbers, radial, stops: [], context: this.#context });
    if (kind === "pattern") this.#change({ affine: IDENTITY });
    if (kind === "clip-path") {
      this.#change({ fill: sourceOf("white"), stroke: sourceOf("none"), opacity: 1, fillOpacity: 1 });
    }
  }

  #pop(): void {
    const kind = this.#reader.choice(GROUPS),
      { name, numbers, radial, stops, marks, context: { affine } } = this.#group;
    if (this.#groups.length === 1) throw new UsageError("there is no push before it");
    if (kind !== this.#group.kind) throw new UsageError(`expected ${this.#group.kind}, got ${kind}`);
    this.#groups.pop();
    if (kind === "clip-path") this.#clips.set(name, marks);
    if (kind === "pattern") {
      const [width, height] = numbers.slice(2).map(Math.round);
      checkSize(width, height, this.#surroundings.limits);
      this.#sources.set(name, { kind, width, height, marks });
    }
    if (kind !== "gradient") return;
    if (stops.length === 0) throw new UsageError("expected a stop-color before it");
    const line = projectAll(affine, numbers.slice(0, 4)), radius = numbers[4] * scaleOf(affine);
    this.#sources.set(name, {
      kind: radial ? "radial" : "linear",
      course: radial ? [line[0], line[1], radius, radius] : line,
      stops: stops.toSorted((a, b) => a.offset - b.offset),
    });
  }
}

/** The marks that a drawing comes to. */
export function interpretDrawing(drawing: string, context: Context, surroundings: Surroundings): Mark[] {
  return new Interpreter(drawing, context, surroundings).run(drawing.trim().includes("\n"));
}
