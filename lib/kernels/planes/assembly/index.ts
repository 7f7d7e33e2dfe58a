export { mixChannels, sumCells } from "./means";
export { chamferDistance, greatestAround } from "./neighbours";
