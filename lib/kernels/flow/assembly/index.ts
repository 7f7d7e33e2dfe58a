export { markSound, padLevels } from "./pixels";
export { searchPatches, spreadPatches } from "./patches";
