// Loaded on demand, as the browser build puts a large decoder in its place.

export { brotliDecompressSync } from "node:zlib";
