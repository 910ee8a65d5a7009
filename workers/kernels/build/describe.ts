// Reads signatures and struct layouts off the compiler's own model, so the
// TypeScript side cannot drift from the kernels.

interface Element {
  readonly name: string;
  readonly instances?: Map<string, Element> | null;
  readonly members?: Map<string, Element> | null;
  readonly instance?: Element | null;
  readonly memoryOffset?: number;
  readonly nextMemoryOffset?: number;
  readonly type?: object;
  readonly signature?: { parameterTypes: object[]; returnType: object };
  getParameterName?(index: number): string;
}

interface SourceFile {
  readonly exports: Map<string, Element> | null;
  readonly exportsStar: SourceFile[] | null;
}

/** The part of the AssemblyScript compiler's program that is read here. */
export interface Program {
  readonly filesByName: Map<string, SourceFile>;
}

export interface KernelSignature {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly returnsValue: boolean;
}

export interface StructDescription {
  readonly name: string;
  readonly bytes: number;
  readonly fields: Record<string, [number, string]>;
}

export interface Description {
  readonly kernels: readonly KernelSignature[];
  readonly structs: readonly StructDescription[];
}

function exportsOf(file: SourceFile): Element[] {
  return [
    ...file.exports?.values() ?? [],
    ...file.exportsStar?.flatMap(exportsOf) ?? [],
  ];
}

function describeStruct(struct: Element): StructDescription {
  const fields: StructDescription["fields"] = {};
  for (const [name, { instance }] of struct.members ?? []) {
    if (instance?.memoryOffset === undefined) continue;
    if (instance.memoryOffset < 0) continue;
    const type = String(instance.type);
    if (/^(f32|[iu](8|16|64)|bool|v128)$/.test(type)) {
      throw new Error(`${struct.name}.${name} must be f64, i32 or a pointer`);
    }
    fields[name] = [instance.memoryOffset, type === "f64" ? "f64" : "u32"];
  }
  return { name: struct.name, bytes: struct.nextMemoryOffset!, fields };
}

/** Lists the functions and classes that `entry` exports. */
export function describe(program: Program, entry: string): Description {
  const file = program.filesByName.get(entry.replace(/\.ts$/, ""))!;
  const kernels: KernelSignature[] = [];
  const structs: StructDescription[] = [];
  for (const prototype of exportsOf(file)) {
    const element = prototype.instances?.get("");
    if (element?.signature) {
      const { parameterTypes, returnType } = element.signature;
      kernels.push({
        name: element.name,
        parameters: parameterTypes.map((_, i) => element.getParameterName!(i)),
        returnsValue: String(returnType) !== "void",
      });
    } else if (element?.nextMemoryOffset) {
      structs.push(describeStruct(element));
    }
  }
  return { kernels, structs };
}
