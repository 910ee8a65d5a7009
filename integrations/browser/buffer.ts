// Stands in for node:buffer.

export { Buffer } from "npm:buffer@6.0.3";
