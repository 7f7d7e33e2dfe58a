// Editors for values of several parts. They are chosen by syntax, so a plug-in that declares one gets them too.
import { button } from "../ui/actions.ts";
import { box, element } from "../ui/dom.ts";
import { menu, type Scale, segments, slider, textField } from "../ui/widgets.ts";
import { type Editing, type Editor, part } from "./field.ts";
import { SYNTAX } from "./syntax.ts";

/** The distances of a threshold: in shares of white, or in interquartile ranges. */
const THRESHOLDS = {
  abs: { scale: { min: 0, max: 0.6, step: 0.005 }, usual: "abs/0.05/0.2" },
  rel: { scale: { min: 0, max: 15, step: 0.1 }, usual: "rel/3/5" },
};

function thresholdEditor({ label, set }: Editing): Editor {
  let kind: keyof typeof THRESHOLDS = "abs", min = 0, max = 0;
  const scale = (): Scale => THRESHOLDS[kind].scale;
  const kinds = segments(`${label}, kind`, [
    ["abs", "absolute", "In shares of white"],
    ["rel", "relative", "In multiples of each pixel's own spread"],
  ], (chosen) => set(THRESHOLDS[chosen as typeof kind].usual));
  const start = part("Starts", `${label}, start`, scale, (value) => set(`${kind}/${value}/${Math.max(value, max)}`));
  const full = part("Full", `${label}, full`, scale, (value) => set(`${kind}/${Math.min(value, min)}/${value}`));
  return {
    beside: kinds.node,
    below: [start.node, full.node],
    show(value = THRESHOLDS.abs.usual): void {
      const [word, first, second = first] = value.split("/");
      [kind, min, max] = [/^rel/i.test(word) ? "rel" : "abs", Number(first), Number(second)];
      kinds.show(kind);
      start.show(min);
      full.show(max);
    },
  };
}

/** Sliders for the numbers of a value. They hide while it has none. */
function partsEditor(names: readonly string[], separator: string, scale: Scale): (editing: Editing) => Editor {
  return ({ label, set }) => {
    let numbers: number[] = [];
    const parts = names.map((name, at) =>
      part(
        name,
        `${label}, ${name.toLowerCase()}`,
        () => scale,
        (value) => set(numbers.with(at, value).join(separator)),
      )
    );
    return {
      below: parts.map(({ node }) => node),
      show(value): void {
        numbers = value?.trim().split(/[\s,/]+/).map(Number) ?? [];
        parts.forEach((one, at) => one.show(numbers[at] ?? 0));
        parts[0].node.closest<HTMLElement>(".field")!.hidden = value === undefined;
      },
    };
  };
}

function fadeEditor({ control, label, session, set }: Editing): Editor {
  const presets = (): Record<string, string> => {
    const last = Math.max(1, session.used.length - 1);
    return { none: "", in: `clamp/rel/0,1/${last},0.15`, out: `clamp/rel/0,0.15/${last},1` };
  };
  const choices = [["none", "none"], ["in", "rising"], ["out", "falling"], ["own", "custom"]] as const;
  const chooser = menu(label, choices, (name) => {
    if (name !== "own") return set(presets()[name]);
    typed.node.hidden = false;
    typed.node.focus();
  });
  const typed = textField(`${label}, as text`, control.syntax, set);
  return {
    beside: chooser.node,
    below: [typed.node],
    show(value = ""): void {
      const isTyping = document.activeElement === typed.node;
      chooser.show(Object.entries(presets()).find(([, text]) => text === value && !isTyping)?.[0] ?? "own");
      typed.node.hidden = value === "" && !isTyping;
      typed.show(value);
    },
  };
}

/** A text, with a button to mark its value on the picture. */
function markEditor({ control, label, session, set }: Editing): Editor {
  const typed = textField(label, control.syntax, set), isArea = control.syntax === SYNTAX.area;
  const isBrush = control.syntax === SYNTAX.strokes;
  const isMarking = (): boolean => session.state.marking?.key === control.key;
  const mark = button(
    {
      label: `${isArea ? "Draw" : isBrush ? "Use" : "Place"} the ${label.toLowerCase()}`,
      icon: isArea ? "region" : isBrush ? "brush" : "anchor",
      run: () => session.mark(isMarking() ? undefined : control),
    },
    undefined,
    "plain",
  );
  return {
    beside: box("slide", typed.node, mark),
    show(value): void {
      typed.show(value ?? "");
      mark.ariaPressed = String(isMarking());
    },
  };
}

function rampText(first: string | number, last: string | number): string {
  return first === last ? String(first) : `${first}..${last}`;
}

/** One slider for all poses. Once it has a value, a second one takes the last pose elsewhere. */
function rampEditor({ control: { min = 0, max = 1 }, label, set }: Editing): Editor {
  let first = min, last = min;
  const scale = (): Scale => ({ min, max, step: max - min > 4 ? 0.1 : 0.01 });
  const start = part("", label, scale, (value) => set(rampText(value, first === last ? value : last)));
  const end = part("Last pose", `${label}, last pose`, scale, (value) => set(rampText(first, value)));
  return {
    beside: start.node,
    below: [end.node],
    show(value): void {
      [first, last = first] = value?.split("..").map(Number) ?? [min];
      start.show(value === undefined ? undefined : first);
      end.show(last);
      end.node.hidden = value === undefined;
    },
  };
}

/** A colour's name or code as `#rrggbb`, which is all that a colour well takes. */
function hexOf(colour: string): string {
  return Object.assign(element("canvas").getContext("2d")!, { fillStyle: colour }).fillStyle.replace(
    /^[^#].*/,
    "#000000",
  );
}

function colourRampEditor({ label, set }: Editing): Editor {
  const typed = textField(label, "auto", set);
  let shown: string | undefined, ends = ["white", "white"];
  const wells = ["first", "last"].map((which, at) => {
    const well = element("input", {
      type: "color",
      "aria-label": `${label}, ${which} pose`,
      title: `The ${which} pose`,
    });
    well.oninput = () => {
      const [first, last] = at === 0 && ends[0] === ends[1] ? [well.value, well.value] : ends.with(at, well.value);
      set(rampText(first, last));
    };
    return well;
  });
  return {
    beside: box("slide", typed.node, ...wells),
    show(value = ""): void {
      if (shown === (shown = value)) return;
      const [first, last = first] = (value || "white").split("..");
      ends = [first, last];
      wells.forEach((well, at) => well.value = hexOf(ends[at]));
      typed.show(value);
    },
  };
}

const USUAL_TRAIL = "0.7s", TRAIL_SECONDS: Scale = { min: 0.1, max: 4, step: 0.1 };

/** A trail makes a video of the still. */
function trailEditor({ control, label, set }: Editing): Editor {
  const product = segments("What to make", [
    ["still", "Still", "One picture"],
    ["video", "Video", "The clip, in which the subject leaves a trail"],
  ], (chosen) => set(chosen === "video" ? USUAL_TRAIL : ""));
  const moved = slider(`${label}, in seconds`, () => TRAIL_SECONDS, (seconds) => set(`${seconds}s`));
  const typed = textField(`${label}, as text`, "", set);
  Object.assign(typed.node, { className: "number", title: control.syntax.replaceAll("|", " or ") });
  const length = box("part", element("span", {}, "Length"), moved.node, typed.node);
  return {
    beside: product.node,
    below: [length],
    show(value): void {
      product.show(value === undefined ? "still" : "video");
      length.hidden = value === undefined;
      moved.show(/^[\d.]+s?$/.test(value ?? "") ? parseFloat(value!) : undefined);
      typed.show(value ?? "");
    },
  };
}

export const COMPOUND_EDITORS: Readonly<Record<string, (editing: Editing) => Editor>> = {
  [SYNTAX.threshold]: thresholdEditor,
  [SYNTAX.weights]: partsEditor(["Red", "Green", "Blue", "Alpha"], " ", { min: -1, max: 2, step: 0.05 }),
  [SYNTAX.radii]: partsEditor(["Window", "Search"], "/", { min: 1, max: 100, step: 1 }),
  [SYNTAX.fade]: fadeEditor,
  [SYNTAX.points]: markEditor,
  [SYNTAX.pointers]: markEditor,
  [SYNTAX.strokes]: markEditor,
  [SYNTAX.area]: markEditor,
  [SYNTAX.trail]: trailEditor,
  [SYNTAX.ramp]: rampEditor,
  [SYNTAX.colourRamp]: colourRampEditor,
};
