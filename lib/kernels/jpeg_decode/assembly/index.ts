export { convertRows, shrinkPlane } from "./colour";
export { decodeUnits, unstuff } from "./entropy";
export { inverseDct } from "./idct";
export { quarterDct } from "./quarter";
