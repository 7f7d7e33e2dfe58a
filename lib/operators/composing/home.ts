export { composite } from "./composite.ts";
export { confine } from "./confine.ts";
export { displace } from "./displace.ts";
