import type { Address, Heap } from "./heap.ts";

/** Where the fields of a kernel's class lie; generated from its source. */
export interface StructLayout<Field extends string> {
  readonly bytes: number;
  readonly fields: Readonly<
    Record<Field, readonly [offset: number, type: "u32" | "f64"]>
  >;
}

/**
 * The fields a struct was written with, and its address. It is plain data, so
 * it can be sent to a worker. It does not follow a kernel's changes.
 */
export type Struct<Layout extends StructLayout<string>> = Readonly<
  Record<keyof Layout["fields"] | "address", number>
>;

/**
 * Allocations that are freed together, by `using`. One that is never disposed
 * lives until the run ends. Contents start undefined.
 */
export class Scope implements Disposable {
  readonly heap: Heap;
  readonly #owned: Address[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
  }

  bytes(length: number): Address {
    const address = this.heap.allocate(length);
    this.#owned.push(address);
    return address;
  }

  /** Room for `length` float64 values, each set to `fill` if given. */
  f64(length: number, fill?: number): Address {
    const address = this.bytes(8 * length);
    if (fill !== undefined) this.heap.f64(address, length).fill(fill);
    return address;
  }

  /** Room for `length` float32 values, each set to `fill` if given. */
  f32(length: number, fill?: number): Address {
    const address = this.bytes(4 * length);
    if (fill !== undefined) this.heap.f32(address, length).fill(fill);
    return address;
  }

  /** Room for `length` int32 values, each set to `fill` if given. */
  i32(length: number, fill?: number): Address {
    const address = this.bytes(4 * length);
    if (fill !== undefined) this.heap.i32(address, length).fill(fill);
    return address;
  }

  /** A float64 copy of `values`. */
  copyOf(values: ArrayLike<number>): Address {
    const address = this.f64(values.length);
    this.heap.f64(address, values.length).set(values);
    return address;
  }

  /** An int32 copy of `values`. */
  intsOf(values: ArrayLike<number>): Address {
    const address = this.i32(values.length);
    this.heap.i32(address, values.length).set(values);
    return address;
  }

  struct<Field extends string>(
    layout: StructLayout<Field>,
    values: Readonly<Record<NoInfer<Field>, number>>,
  ): Struct<StructLayout<Field>> {
    const address = this.bytes(layout.bytes);
    const view = new DataView(this.heap.buffer, address, layout.bytes);
    for (const name in layout.fields) {
      const [offset, type] = layout.fields[name];
      if (type === "f64") view.setFloat64(offset, values[name], true);
      else view.setUint32(offset, values[name], true);
    }
    return { ...values, address };
  }

  [Symbol.dispose](): void {
    for (const address of this.#owned.splice(0)) this.heap.free(address);
  }
}
