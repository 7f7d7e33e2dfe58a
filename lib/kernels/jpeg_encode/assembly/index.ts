export { tokenise, writeTokens } from "./entropy";
export { forwardDct, splitColours } from "./transform";
