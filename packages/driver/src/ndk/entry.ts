/** How an argument crosses from C. Those that end in "Out" come back when the call has ended. */
export type ParameterKind =
  | "ulong"
  | "size"
  | "boolean"
  | "word"
  | "object"
  | "completion"
  | "event"
  | "guid"
  | "version"
  | "mdl"
  | "affinity"
  | "sockaddr"
  | "bytes"
  | "sgl"
  | "pages"
  | "results"
  | "resultsEx"
  | "mapping"
  | "ulongOut"
  | "ulongInOut"
  | "objectOut"
  | "sockaddrOut"
  | "bytesOut"
  | "infoOut"
  | "extensionOut";

export interface Parameter {
  readonly name: string;
  readonly kind: ParameterKind;
  /** The NdkObjectType that it must have. */
  readonly objectType?: number;
  readonly isOptional?: boolean;
}

/** One entry of a dispatch table. */
export interface Entry {
  readonly name: string;
  readonly parameters: readonly Parameter[];
}
