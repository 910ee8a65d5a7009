// What a worker offers. No module it imports may await at the top level, or
// comlink would miss the first calls.
import { DualmeansError, type ErrorCode } from "../../base/errors.ts";
import { Instances } from "../kernels/instances.ts";
import { Heap } from "../memory/heap.ts";
import { locks } from "./host.ts";
import { Mailbox } from "./mailbox.ts";
import type { TaskTable } from "./task.ts";
import { Team } from "./team.ts";

/** The memory that a call works in, and how many threads share the call. */
export interface Workplace {
  readonly heapId: number;
  /** Left out if it is that of the last call, as each copy starts a garbage collection. */
  readonly memory?: WebAssembly.Memory;
  readonly lanes: number;
}

/** comlink would drop an error's code, so a refusal travels as data. */
export type Outcome =
  | { readonly value: unknown }
  | { readonly code: ErrorCode; readonly message: string };

/** Only the latest heap is kept, so that a finished run's memory can go. */
let latest: { heapId: number; heap: Heap; instances: Instances } | undefined;

function join({ heapId, memory, lanes }: Workplace): Team {
  if (latest?.heapId !== heapId) {
    const heap = new Heap(memory);
    latest = { heapId, heap, instances: new Instances(heap) };
  }
  return new Team(latest.heap, lanes, latest.instances);
}

/** The calls that a worker answers. */
export interface Service {
  /** Resolves once the worker holds this Web Lock, which it does for life. */
  holdLock(name: string): Promise<void>;
  /** Runs the task of this name. */
  lead(workplace: Workplace, task: string, args: unknown[]): Promise<Outcome>;
  /** Helps with the leader's loops until its task ends. */
  help(workplace: Workplace, lane: number): void;
}

export function createService(tasks: TaskTable): Service {
  return {
    holdLock: (name) =>
      new Promise((held) => {
        locks?.request(name, () => {
          held();
          return new Promise(() => {});
        });
      }),

    async lead(workplace, task, args) {
      const team = join(workplace);
      try {
        const value = tasks[task](team, ...args as never);
        // Most tasks never wait, and send their helpers home before the next call.
        return { value: value instanceof Promise ? await value : value };
      } catch (error) {
        if (!(error instanceof DualmeansError)) throw error;
        return { code: error.code, message: error.message };
      } finally {
        if (team.lanes > 1) new Mailbox(team.heap).close();
      }
    },

    help: (workplace, lane) => join(workplace).help(lane),
  };
}
