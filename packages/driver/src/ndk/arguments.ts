import {
  type InOut,
  MAXULONG,
  type NDK_ADAPTER_INFO,
  type NDK_OBJECT,
  NDK_OP_FLAG_INLINE,
  type NDK_RESULT_EX,
  type NDK_SGE,
  type NTSTATUS,
  type Out,
  type SOCKADDR,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { Memory } from "../machine/memory.ts";
import { readSockaddr, writeSockaddr } from "../services/addresses.ts";
import type { ParameterKind } from "./entry.ts";
import {
  NDK_ADAPTER_INFO_LAYOUT,
  NDK_RESULT_EX_LAYOUT,
  NDK_RESULT_LAYOUT,
  NDK_SGE_LAYOUT,
  NDK_VERSION_LAYOUT,
} from "./interface.generated.ts";
import { emptyMapping } from "./mappings.ts";
import type { ProviderCall } from "./provider-call.ts";

/** Makes the provider's argument from the driver's. An array's length is the argument after it. */
type Convert = (call: ProviderCall, position: number, memory: Memory) => unknown;

/** More than any adapter's private data. */
const MOST_PRIVATE_BYTES = 65_536;
const GUID_BYTES = 16;

export const CONVERSIONS: Readonly<Record<ParameterKind, Convert>> = {
  ulong: (call, position) => call.ulongAt(position),
  size: (call, position) => Number(call.wordAt(position)),
  boolean: (call, position) => call.ulongAt(position) !== 0,
  word: (call, position) => call.wordAt(position),
  object: (call, position) => call.objectAt(position).ndk,
  completion: (call, position) => call.completionAt(position),
  event: (call, position) => call.eventAt(position),
  guid: (call, position, memory) =>
    Buffer.from(memory.view(call.pointerAt(position), GUID_BYTES, "read")).toString("hex"),
  version: (call, position, memory) => ({
    Major: memory.uint16(call.pointerAt(position) + NDK_VERSION_LAYOUT.offsets.Major),
    Minor: memory.uint16(call.pointerAt(position) + NDK_VERSION_LAYOUT.offsets.Minor),
  }),
  affinity: (call, position, memory) => ({
    Mask: memory.uint64(call.pointerAt(position)),
    Group: memory.uint16(call.pointerAt(position) + 8),
  }),
  mdl: (call, position) =>
    call.bridge.mdls.lend(
      call.pointerAt(position),
      call.object.network.verified,
      call.site.trace,
      call.lent,
    ),
  sockaddr: (call, position, memory) =>
    readSockaddr(memory, call.pointerAt(position), call.ulongAt(position + 1)),
  bytes: (call, position, memory) =>
    memory.view(call.pointerAt(position), call.ulongAt(position + 1), "read"),
  sgl: readSgl,
  pages(call, position, memory) {
    const [address, count] = [call.pointerAt(position), call.ulongAt(position - 1)];
    memory.check(address, 8 * count, "read");
    return Array.from({ length: count }, (_, index) => memory.uint64(address + 8 * index));
  },
  results: (call, position, memory) => results(call, position, memory, NDK_RESULT_LAYOUT.size),
  resultsEx: (call, position, memory) => results(call, position, memory, NDK_RESULT_EX_LAYOUT.size),

  mapping(call, position) {
    const { mappings, mdls } = call.bridge;
    const address = call.pointerAt(position);
    if (call.entry.name !== "NdkBuildLAM") return mappings.read(address);
    const lam = emptyMapping();
    call.outputs.push((status) => {
      if (status === STATUS_SUCCESS) mappings.write(address, lam);
      mdls.onMapped(call.lent.values());
    });
    return lam;
  },
  ulongOut: (call, position, memory) =>
    output<number>(call, position, (address, value) => memory.setUint32(address, value)),
  ulongInOut(call, position, memory) {
    const box = output<number>(call, position, (address, value) =>
      memory.setUint32(address, value),
    );
    box.value = memory.uint32(call.pointerAt(position));
    return box as InOut<number>;
  },
  sockaddrOut: (call, position, memory) =>
    output<SOCKADDR>(call, position, (address, value) => writeSockaddr(memory, address, value)),
  infoOut: (call, position, memory) =>
    output<NDK_ADAPTER_INFO>(call, position, (address, info) => writeInfo(memory, address, info)),
  // The provider has no extension to give.
  extensionOut: () => ({}),
  objectOut(call, position, memory) {
    const [address, box] = [call.pointerAt(position), {} as Out<NDK_OBJECT>];
    call.outputs.push(() => {
      if (!call.hasPended && box.value) memory.setUint64(address, call.adopt(box.value));
    });
    return box;
  },
  bytesOut(call, position, memory) {
    const address = call.pointerAt(position);
    const offered = memory.uint32(call.pointerAt(position + 1));
    const buffer = new Uint8Array(Math.min(offered, MOST_PRIVATE_BYTES));
    call.outputs.push((status) => {
      if (status !== STATUS_SUCCESS && status !== STATUS_BUFFER_TOO_SMALL) return;
      const data = buffer.subarray(0, (call.args[position + 1] as InOut<number>).value);
      memory.view(address, data.length, "write").set(data);
    });
    return buffer;
  },
};

function output<T>(
  call: ProviderCall,
  position: number,
  write: (address: number, value: T) => void,
): Out<T> {
  const [address, box] = [call.pointerAt(position), {} as Out<T>];
  call.outputs.push(() => box.value !== undefined && write(address, box.value));
  return box;
}

function readSgl(call: ProviderCall, position: number, memory: Memory): NDK_SGE[] {
  const { size, offsets } = NDK_SGE_LAYOUT;
  const { name, parameters } = call.entry;
  const [start, count] = [call.pointerAt(position), call.ulongAt(position + 1)];
  const flags = parameters.findIndex((parameter) => parameter.name === "Flags");
  const isInline =
    flags > 0 && name !== "NdkRead" && (call.ulongAt(flags) & NDK_OP_FLAG_INLINE) !== 0;
  const sgl: NDK_SGE[] = [];
  for (let address = start; sgl.length < count; address += size) {
    const [word, Length] = [memory.uint64(address), memory.uint32(address + offsets.Length)];
    if (isInline) memory.check(Number(word), Length, "read");
    sgl.push({
      // It serves for the logical address too, as in C's union.
      VirtualAddress: isInline ? call.bridge.inlineBase + word : word,
      Length,
      MemoryRegionToken: memory.uint32(address + offsets.MemoryRegionToken),
    });
  }
  return sgl;
}

function results(
  call: ProviderCall,
  position: number,
  memory: Memory,
  size: number,
): NDK_RESULT_EX[] {
  const { offsets } = NDK_RESULT_EX_LAYOUT;
  const [start, spare] = [call.pointerAt(position), call.bridge.spareResults];
  // The array must have all the room that the driver claims, whatever this poll finds.
  memory.check(start, size * call.ulongAt(position + 1), "write");
  while (spare.length < call.ulongAt(position + 1))
    spare.push({
      Status: 0,
      BytesTransferred: 0,
      QPContext: 0n,
      RequestContext: 0n,
      Type: 0,
      ProviderErrorCode: 0,
      TypeSpecificCompletionOutput: 0,
    });
  call.outputs.push((count) => {
    for (let index = 0, address = start; index < count; index++, address += size) {
      const result = spare[index] as NDK_RESULT_EX;
      if (result.Status !== STATUS_SUCCESS) noteFailure(call, result.Status);
      memory.setUint32(address + offsets.Status, result.Status);
      memory.setUint32(address + offsets.BytesTransferred, result.BytesTransferred);
      memory.setUint64(address + offsets.QPContext, contextOf(result.QPContext));
      memory.setUint64(address + offsets.RequestContext, contextOf(result.RequestContext));
      if (size === NDK_RESULT_LAYOUT.size) continue;
      memory.setUint32(address + offsets.Type, result.Type);
      memory.setUint32(address + offsets.ProviderErrorCode, result.ProviderErrorCode);
      memory.setUint64(
        address + offsets.TypeSpecificCompletionOutput,
        result.TypeSpecificCompletionOutput,
      );
    }
  });
  return spare;
}

function noteFailure({ bridge, site }: ProviderCall, status: NTSTATUS): void {
  bridge.kernel.refuse(status, `a request completed with ${statusName(status)}`, site.trace);
  if (!bridge.failedRequests.has(status)) bridge.failedRequests.set(status, site.trace);
}

/** The simulator gives a completion that no request of the driver's caused some other value. */
const contextOf = (context: unknown): bigint => (typeof context === "bigint" ? context : 0n);

function writeInfo(
  memory: Memory,
  address: number,
  { Version, ...numbers }: NDK_ADAPTER_INFO,
): void {
  const { size, offsets } = NDK_ADAPTER_INFO_LAYOUT;
  memory.view(address, size, "write").fill(0);
  memory.setUint16(address + NDK_VERSION_LAYOUT.offsets.Major, Version.Major);
  memory.setUint16(address + NDK_VERSION_LAYOUT.offsets.Minor, Version.Minor);
  for (const [name, value] of Object.entries(numbers)) {
    const at = address + offsets[name as keyof typeof numbers];
    // Only a SIZE_T can be so large.
    if (value > MAXULONG) memory.setUint64(at, value);
    else memory.setUint32(at, value);
  }
}
