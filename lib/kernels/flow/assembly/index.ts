export { padLevels, warpErrors } from "./pixels";
export { searchPatches, spreadPatches } from "./patches";
