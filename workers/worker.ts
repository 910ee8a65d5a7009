import { expose } from "../src/deps/comlink.ts";
import { service } from "../src/pool/service.ts";

expose(service);
