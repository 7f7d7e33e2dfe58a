export { countBright, mixChannels, subtractFromScaled, sumCells } from "./measure";
export { addWeighted, fadeOutside, snapToDrops, spreadGrid } from "./gather";
