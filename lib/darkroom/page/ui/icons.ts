// The icons, as strokes on a grid of 20 by 20.

const RING = "M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 0 0 0-15z";

const PATHS = {
  play: "M6.5 4v12l9.5-6z",
  pause: "M6 4.5h1.5v11H6zM12.5 4.5H14v11h-1.5z",
  previous: "M5 5v10M15 5v10l-7-5z",
  next: "M15 5v10M5 5v10l7-5z",
  repeat: "M3.5 9.5V9a3 3 0 0 1 3-3H16M13.5 3.5 16 6l-2.5 2.5M16.5 10.5v.5a3 3 0 0 1-3 3H4M6.5 16.5 4 14l2.5-2.5",
  bounce: "M3 4.5v11M17 4.5v11M6 10h8M8 7.5 5.5 10 8 12.5M12 7.5l2.5 2.5-2.5 2.5",
  backwards: "M16 10H4M8.5 5.5 4 10l4.5 4.5",
  plus: "M10 5v10M5 10h10",
  minus: "M5 10h10",
  fit: "M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4",
  info: `${RING}M10 9.5v4M10 6.6v.1`,
  keys:
    "M3.5 5h13a1 1 0 0 1 1 1v8a1 1 0 0 1-1 1h-13a1 1 0 0 1-1-1V6a1 1 0 0 1 1-1zM5.8 8.3h.1M8.6 8.3h.1M11.4 8.3h.1M14.2 8.3h.1M7 12h6",
  theme: `${RING}M10 2.5v15M10 7.5l3.6-3.6M10 11.5l6-6M10 15.5l7.2-7.2`,
  open: "M2.5 14.5v-9a1 1 0 0 1 1-1h4l2 2h7a1 1 0 0 1 1 1v7a1 1 0 0 1-1 1h-13a1 1 0 0 1-1-1z",
  save: "M10 3v9.5M6 8.5l4 4 4-4M3.5 13.5v2a1 1 0 0 0 1 1h11a1 1 0 0 0 1-1v-2",
  copy:
    "M8 7h7.5a1 1 0 0 1 1 1v7.5a1 1 0 0 1-1 1H8a1 1 0 0 1-1-1V8a1 1 0 0 1 1-1zM4.5 13a1 1 0 0 1-1-1V4.5a1 1 0 0 1 1-1H12a1 1 0 0 1 1 1",
  done: "M4.5 10.5l3.5 3.5 7.5-8",
  close: "M5.5 5.5l9 9M14.5 5.5l-9 9",
  reset: "M4 4v4h4M4.3 8a6 6 0 1 1-.2 3.2",
  anchor: "M10 5a5 5 0 1 0 0 10a5 5 0 0 0 0-10zM10 2.5v5M10 12.5v5M2.5 10h5M12.5 10h5",
  region: "M5.5 2.5v12h12M2.5 5.5h12v12",
  undo: "M7.5 4.5 4 8l3.5 3.5M4 8h8a4 4 0 0 1 0 8H9",
  redo: "M12.5 4.5 16 8l-3.5 3.5M16 8H8a4 4 0 0 0 0 8h3",
  brush: "M16.5 3.5c-2.5 1-6 4.5-7.5 7l1.5 1.5c2.5-1.5 5.5-5.5 6-8.5zM8 12c-3-.5-2 3-4.5 4 3 1 6.5-.5 5.5-3z",
  reject: `${RING}M4.8 4.8l10.4 10.4`,
  project: "M4.5 3.5h9l3 3v9a1 1 0 0 1-1 1h-11a1 1 0 0 1-1-1v-11a1 1 0 0 1 1-1zM6.5 3.5v4h6v-4M6.5 16.5v-5h7v5",
  file: "M5.5 2.5h6l4 4v10a1 1 0 0 1-1 1h-9a1 1 0 0 1-1-1v-13a1 1 0 0 1 1-1zM11.5 2.5v4h4",
  warning: "M10 3.5l7.5 13h-15zM10 8.5v3.5M10 14.3v.1",
} as const;

const SOLID: readonly string[] = ["play", "pause", "previous", "next"];

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 20 20");
  svg.setAttribute("aria-hidden", "true");
  svg.setAttribute("class", SOLID.includes(name) ? "icon solid" : "icon");
  path.setAttribute("d", PATHS[name]);
  svg.append(path);
  return svg;
}
