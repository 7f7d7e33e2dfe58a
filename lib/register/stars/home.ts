export { lookAtNight } from "./survey.ts";
