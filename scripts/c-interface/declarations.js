// Reads NDKPI from the sources of @ndkpi/types, and gives each part its type in C.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../workspaces.js";

const SOURCES = join(ROOT, "packages/types/src");

/** TypeScript's `number` is ULONG, and its `bigint` a PVOID, but under these names. */
const WIDTHS = {
  USHORT: /^(Major|Minor)$/,
  SIZE_T: /^(MaxRegistrationSize|MaxWindowSize|NDK_FN_\w+\.Length)$/,
  ULONG_PTR: /^TypeSpecificCompletionOutput$/,
  UINT32: /^(VendorId|DeviceId|\w*Token|NDK_FN_GET_\w+_TOKEN_FROM_M[RW])$/,
  UINT64: /^RemoteAddress$/,
  NDK_LOGICAL_ADDRESS: /^LogicalAddress$/,
  NDK_OBJECT_TYPE: /^ObjectType$/,
  NDK_OPERATION_TYPE: /^NDK_RESULT_EX\.Type$/,
  NDK_RDMA_TECHNOLOGY: /^RdmaTechnology$/,
};

/** By TypeScript type: the C type, and the kind under which the kernel converts an argument. */
const TYPES = {
  void: ["VOID"],
  NTSTATUS: ["NTSTATUS", "ulong"],
  boolean: ["BOOLEAN", "boolean"],
  unknown: ["PVOID", "word"],
  string: ["GUID *", "guid"],
  NDK_VERSION: ["NDK_VERSION", "version"],
  NDK_OBJECT: ["NDK_OBJECT_HEADER *", "object"],
  Created: ["NDK_OBJECT_HEADER *"],
  "NDK_MR | NDK_MW": ["NDK_OBJECT_HEADER *", "object"],
  MDL: ["MDL *", "mdl"],
  GROUP_AFFINITY: ["GROUP_AFFINITY *", "affinity"],
  SOCKADDR: ["const SOCKADDR *", "sockaddr"],
  Uint8Array: ["const VOID *", "bytes"],
  "readonly NDK_SGE[]": ["const NDK_SGE *", "sgl"],
  "readonly bigint[]": ["const NDK_LOGICAL_ADDRESS *", "pages"],
  "NDK_RESULT[]": ["NDK_RESULT *", "results"],
  "NDK_RESULT_EX[]": ["NDK_RESULT_EX *", "resultsEx"],
  NDK_LOGICAL_ADDRESS_MAPPING: ["NDK_LOGICAL_ADDRESS_MAPPING *", "mapping"],
  "Out<number>": ["ULONG *", "ulongOut"],
  "InOut<number>": ["ULONG *", "ulongInOut"],
  "Out<SOCKADDR>": ["SOCKADDR *", "sockaddrOut"],
  "Out<NDK_ADAPTER_INFO>": ["NDK_ADAPTER_INFO *", "infoOut"],
  "Out<NDK_EXTENSION_INTERFACE>": ["NDK_EXTENSION_INTERFACE *", "extensionOut"],
};

const statements = [
  ...readdirSync(join(SOURCES, "interface"))
    .filter((name) => name !== "management.ts")
    .map((name) => `interface/${name}`),
  "windows/statuses.ts",
].flatMap((path) => {
  const text = readFileSync(join(SOURCES, path), "utf8");
  return [...ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).statements];
});
const interfaces = new Map(
  statements.filter(ts.isInterfaceDeclaration).map((node) => [node.name.text, node]),
);
const parentOf = (node) => node.heritageClauses?.[0].types[0].expression.text;

/** The objects, such as NDK_CQ. */
export const OBJECTS = [...interfaces]
  .filter(([, node]) => parentOf(node) === "NDK_OBJECT")
  .map(([name]) => name);

/** Each name with its number. */
export const CONSTANTS = new Map(
  statements
    .filter(ts.isVariableStatement)
    .map(({ declarationList }) => declarationList.declarations[0])
    .map(({ name, initializer }) => [name.text, Number(initializer.getText())]),
);

/** The NdkObjectType constant of an object, such as NdkObjectTypeCq. */
export function objectTypeOf(object) {
  const wanted = `ndkobjecttype${object.slice(4).replaceAll("_", "").toLowerCase()}`;
  return [...CONSTANTS.keys()].find((name) => name.toLowerCase() === wanted);
}

function scalar(type, ...names) {
  const stated = Object.keys(WIDTHS).find((width) =>
    names.some((name) => WIDTHS[width].test(name)),
  );
  return stated ?? (type === "bigint" ? "PVOID" : "ULONG");
}

function typed(node, owner, name = "") {
  const isOptional = / \| null$/.test(node.getText());
  const type = node
    .getText()
    .replace(/ \| null$/, "")
    .replace(/^(NDK_FN_\w+)<.*>$/, "$1");
  const made = /^Out<(\w+)>$/.exec(type)?.[1];
  const as = (c, kind, object) => ({ name, c, kind, isOptional, object });
  if (type === "number" || type === "bigint") {
    const c = scalar(type, name, name ? `${owner}.${name}` : owner);
    return as(c, type === "bigint" ? "word" : c === "SIZE_T" ? "size" : "ulong");
  }
  if (OBJECTS.includes(type)) return as(`${type} *`, "object", type);
  if (OBJECTS.includes(made)) return as(`${made} **`, "objectOut");
  if (type.startsWith("NDK_FN_"))
    return as(type, type.endsWith("_COMPLETION") ? "completion" : "event");
  // The one buffer that the provider fills.
  if (type === "Uint8Array" && owner === "NDK_FN_GET_CONNECTION_DATA")
    return as("PVOID", "bytesOut");
  if (!TYPES[type]) throw new Error(`${owner} has the type ${type}, which has none in C.`);
  return as(...TYPES[type]);
}

/** By name, with their results and parameters. */
export const FUNCTIONS = new Map(
  statements.filter(ts.isTypeAliasDeclaration).map(({ name: { text: owner }, type }) => [
    owner,
    {
      result: typed(type.type, owner).c,
      parameters: type.parameters.map((each) => typed(each.type, owner, each.name.text)),
    },
  ]),
);

function membersOf(owner, node = interfaces.get(owner)) {
  const inherited = parentOf(node) ? membersOf(owner, interfaces.get(parentOf(node))) : [];
  const own = node.members.map(({ name: { text: name }, type, questionToken }) => {
    const text = type.getText();
    // Optional members are the arms of a union.
    const member = { name, isUnion: Boolean(questionToken), suffix: "" };
    if (text === "readonly unknown[]") return { ...member, c: "PVOID", suffix: "[4]" };
    if (text === "bigint[]") return { ...member, c: "NDK_LOGICAL_ADDRESS", suffix: "[1]" };
    if (name === "Dispatch")
      return { ...member, c: `const ${text === "unknown" ? "VOID" : text} *` };
    return { ...member, c: interfaces.has(text) ? text : typed(type, owner, name).c };
  });
  return [...inherited, ...own];
}

/** By name, each after those that it holds. */
export const STRUCTURES = new Map(
  [...interfaces.keys()]
    .filter((name) => name !== "NDK_OBJECT")
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map((name) => [name, membersOf(name)]),
);

function rankOf(name) {
  return OBJECTS.includes(name) ? 2 : Number(name.endsWith("_DISPATCH"));
}
