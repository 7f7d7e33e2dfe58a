/** The syntaxes that the page knows more about than their text, whoever declares them. */
export const SYNTAX = {
  threshold: "abs|rel/MIN[/MAX]",
  weights: "R G B A",
  fade: "clamp|repeat/abs|rel/F,V/F,V…",
  frame: "FRAME",
  frameList: "F,F…",
  spans: "N,N-N",
  points: "X/Y…",
  pointers: "X/Y@FRAME",
  strokes: "in|out/R@FRAME:X/Y,…",
  area: "WxH+X+Y",
  radii: "RADIUS/SEARCH",
  trail: "0.7s|20f|all",
  ramp: "X[..X]",
  colourRamp: "COLOUR[..COLOUR]",
} as const;
