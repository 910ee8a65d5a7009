// This build never looks for a native canvas, so it needs no permission.
export { DOMParser } from "npm:linkedom@0.18.15/worker";
