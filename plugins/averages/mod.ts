export { mean, median, sigma } from "./averages.ts";
export { max, min } from "./bounds.ts";
export { trails } from "./trails.ts";
export { nightscape } from "./nightscape.ts";
