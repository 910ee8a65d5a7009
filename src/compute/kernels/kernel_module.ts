/** A generated WebAssembly module whose exports have the type `Kernels`. */
export interface KernelModule<Kernels> {
  readonly names: readonly (keyof Kernels & string)[];
  /** Base64 of the build that uses relaxed SIMD: fused multiply-add, 8-bit dots. */
  readonly relaxed: string;
  /** Base64 of the build for engines without it, such as Node 20. */
  readonly portable: string;
}
