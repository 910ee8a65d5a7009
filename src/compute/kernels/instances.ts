import type { Heap } from "../memory/heap.ts";
import type { KernelModule } from "./kernel_module.ts";
import { MODULES } from "./modules.ts";

type Kernel = (...args: number[]) => number | void;

const compiled = new Map<number, WebAssembly.Module>();
const byHeap = new WeakMap<Heap, Instances>();

function compile(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

function compileBest(moduleId: number): WebAssembly.Module {
  const { relaxed, portable } = MODULES[moduleId];
  try {
    return compile(relaxed);
  } catch (error) {
    if (!(error instanceof WebAssembly.CompileError)) throw error;
    return compile(portable);
  }
}

/** One thread's instances of the kernel modules, on one heap. */
export class Instances {
  readonly #heap: Heap;
  readonly #exports: Record<string, Kernel>[] = [];

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** Those of this thread, which outlive a run if its heap does. */
  static on(heap: Heap): Instances {
    if (!byHeap.has(heap)) byHeap.set(heap, new Instances(heap));
    return byHeap.get(heap)!;
  }

  idOf<Kernels>(module: KernelModule<Kernels>): number {
    return (MODULES as readonly object[]).indexOf(module);
  }

  of<Kernels>(module: KernelModule<Kernels>): Kernels {
    return this.#byId(this.idOf(module)) as Kernels;
  }

  kernel(moduleId: number, kernelId: number): Kernel {
    return this.#byId(moduleId)[MODULES[moduleId].names[kernelId]];
  }

  #byId(moduleId: number): Record<string, Kernel> {
    return this.#exports[moduleId] ??= this.#instantiate(moduleId);
  }

  #instantiate(moduleId: number): Record<string, Kernel> {
    const module = compiled.get(moduleId) ?? compileBest(moduleId);
    compiled.set(moduleId, module);
    const env = { memory: this.#heap.memory };
    const { exports } = new WebAssembly.Instance(module, { env });
    return exports as Record<string, Kernel>;
  }
}
