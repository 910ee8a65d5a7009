// The version that linkedom brings along, so that it takes no more room.
export { Parser } from "npm:htmlparser2@10.1.0";
