export { padLevels } from "./pixels";
export { searchPatches, spreadPatches } from "./patches";
