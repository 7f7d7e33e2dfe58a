// What each cue counts for, in logarithmic odds. `deno task quality --fit` prints these tables: logistic regressions on
// the 27 clips of DAVIS 2016 that docs/quality.md names, which also gives the score on clips left out of the fit.

/** The cues of the first round. */
export type FirstCue =
  | "speedShare"
  | "speedRatio"
  | "lastingSpeed"
  | "lastingEnclosure"
  | "offCentre"
  | "age"
  | "colour"
  | "unseen"
  | "gap"
  | "unshadedGap"
  | "leastGap";

/** The cues of the later rounds. */
export type LaterCue =
  | "speedShare"
  | "speedRatio"
  | "lastingEnclosure"
  | "offCentre"
  | "age"
  | "odds"
  | "share"
  | "vicinity"
  | "below"
  | "sameColourShare"
  | "lastingShare"
  | "side"
  | "lastingSurprise"
  | "colour"
  | "unseen"
  | "gap"
  | "unshadedGap"
  | "lastingGap";

export const FIRST_WEIGHTS: Readonly<Record<FirstCue | "bias", number>> = {
  bias: -4.39,
  speedShare: -1.12,
  speedRatio: 1.11,
  lastingSpeed: 0.75,
  lastingEnclosure: 1.17,
  offCentre: -4.83,
  age: 1.71,
  colour: 0.64,
  unseen: 0.58,
  gap: 0.51,
  unshadedGap: 0.35,
  leastGap: 1.07,
};

export const LATER_WEIGHTS: readonly Readonly<Record<LaterCue | "bias", number>>[] = [{
  bias: -0.62,
  speedShare: -1.1,
  speedRatio: 0.37,
  lastingEnclosure: -1.15,
  offCentre: -1.3,
  age: 0.99,
  odds: 0.53,
  share: -2.76,
  vicinity: 0.66,
  below: -1.34,
  sameColourShare: 1.24,
  lastingShare: 0.17,
  side: 0.2,
  lastingSurprise: 1,
  colour: 0.35,
  unseen: 1.36,
  gap: 0.57,
  unshadedGap: 0.23,
  lastingGap: 0.71,
}, {
  bias: -0.46,
  speedShare: -1.03,
  speedRatio: 0.45,
  lastingEnclosure: -0.36,
  offCentre: -1.21,
  age: 0.59,
  odds: 0.68,
  share: -2.62,
  vicinity: 0.52,
  below: -0.99,
  sameColourShare: 0.83,
  lastingShare: 0.23,
  side: 0.55,
  lastingSurprise: 0.27,
  colour: 0.33,
  unseen: 1.13,
  gap: 0.37,
  unshadedGap: 0.21,
  lastingGap: 0.65,
}];
