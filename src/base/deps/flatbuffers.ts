export { Builder, ByteBuffer } from "npm:flatbuffers@25.9.23";
