export { adler32, inflateSymbols } from "./inflate";
export { decodeLzw } from "./lzw";
export { decodePackBits } from "./packbits";
