export { fromFloats, premultiply, toFloats, unpremultiply } from "./convert";
export { resampleRow, weighBytes, weighFloats } from "./weigh";
