// The files of @ndkpi/driver that say what NDKPI is.
import { CONSTANTS, FUNCTIONS, OBJECTS, objectTypeOf, STRUCTURES } from "./declarations.js";
import { PROTOTYPES } from "./prototypes.js";

const NOTICE = '// Generated from the sources of @ndkpi/types by "npm run api". Do not edit.';
const ENUMS = {
  NDK_OBJECT_TYPE: /^NdkObjectType/,
  NDK_OPERATION_TYPE: /^NdkOperationType/,
  NDK_RDMA_TECHNOLOGY: /^Ndk(?!ObjectType|OperationType)/,
};
/** The size and the alignment of each type that is not a pointer, on x64. */
const SCALARS = {
  USHORT: 2,
  ULONG: 4,
  UINT32: 4,
  NTSTATUS: 4,
  NDK_OBJECT_TYPE: 4,
  NDK_OPERATION_TYPE: 4,
  NDK_RDMA_TECHNOLOGY: 4,
};
/** The structures that the kernel reads and writes. */
const CONVERTED = [
  "NDK_VERSION",
  "NDK_OBJECT_HEADER",
  "NDK_CQ",
  "NDK_SGE",
  "NDK_RESULT",
  "NDK_RESULT_EX",
  "NDK_LOGICAL_ADDRESS_MAPPING",
  "NDK_ADAPTER_INFO",
];

const hex = (value) => `0x${value.toString(16).toUpperCase()}`;
const declare = ({ c, name, suffix = "" }) => `${c}${c.endsWith("*") ? "" : " "}${name}${suffix}`;
const constants = (pattern) => [...CONSTANTS].filter(([name]) => pattern.test(name));
const fileOf = (...parts) => `${[NOTICE, ...parts.flat(3)].join("\n")}\n`;

function layoutOf(type) {
  if (!STRUCTURES.has(type)) return { size: SCALARS[type] ?? 8, alignment: SCALARS[type] ?? 8 };
  const layout = { size: 0, alignment: 1, offsets: {} };
  const pad = (alignment) => Math.ceil(layout.size / alignment) * alignment;
  for (const { name, c, suffix, isUnion } of STRUCTURES.get(type)) {
    const { size, alignment } = layoutOf(c);
    layout.offsets[name] = isUnion ? 0 : pad(alignment);
    layout.size = layout.offsets[name] + size * Number(suffix.slice(1, -1) || 1);
    layout.alignment = Math.max(layout.alignment, alignment);
  }
  return { ...layout, size: pad(layout.alignment) };
}

function structure([name, members]) {
  const arms = members.filter(({ isUnion }) => isUnion).map((member) => `${declare(member)};`);
  const rest = members.filter(({ isUnion }) => !isUnion).map((member) => `    ${declare(member)};`);
  return [
    `struct _${name} {`,
    arms.length > 0 ? `    union { ${arms.join(" ")} };` : [],
    rest,
    "};",
  ];
}

const header = () =>
  fileOf(
    "#pragma once",
    '#include "wdm.h"',
    '#include "ws2def.h"',
    "",
    constants(/^NDK_/).map(([name, value]) => `#define ${name} ${hex(value)}`),
    "",
    Object.entries(ENUMS).map(([name, pattern]) => [
      `typedef enum _${name} {`,
      constants(pattern).map(([member, value]) => `    ${member} = ${value},`),
      `} ${name};`,
    ]),
    "",
    "typedef PHYSICAL_ADDRESS NDK_LOGICAL_ADDRESS;",
    [...STRUCTURES.keys()].map((name) => `typedef struct _${name} ${name};`),
    "",
    [...FUNCTIONS].map(
      ([name, { result, parameters }]) =>
        `typedef ${result} (*${name})(${parameters.map(declare).join(", ")});`,
    ),
    "",
    [...STRUCTURES].map(structure),
  );

const statuses = () =>
  fileOf(
    "#pragma once",
    constants(/STATUS_/).map(([name, value]) => `#define ${name} ((NTSTATUS)${hex(value)})`),
  );

const ENTRIES = OBJECTS.flatMap((object) =>
  STRUCTURES.get(`${object}_DISPATCH`).map(({ name, c }) => ({
    object,
    name,
    ...FUNCTIONS.get(c),
  })),
);

function thunk({ object, name, result, parameters }, index) {
  const words = parameters.map(
    (each) => `(ULONG64)${each.kind === "version" ? "&" : ""}${each.name}`,
  );
  return [
    `static ${result} ${object}_${name}(${parameters.map(declare).join(", ")}) {`,
    `    ${result === "VOID" ? "" : "return "}NdkpiCallProvider(${index}, (ULONG64[]){${words.join(", ")}});`,
    "}",
  ];
}

const dispatchTables = () =>
  fileOf(
    "",
    ENTRIES.map(thunk),
    "",
    OBJECTS.map((object) => [
      `static const ${object}_DISPATCH ${object}_TABLE = {`,
      ENTRIES.filter((entry) => entry.object === object).map(
        ({ name }) => `    ${object}_${name},`,
      ),
      "};",
    ]),
    "const VOID *const NdkpiDispatchTables[] = {",
    OBJECTS.map((object) => `    [${objectTypeOf(object)}] = &${object}_TABLE,`),
    "};",
    "",
    "// The kernel's TypeScript part goes by these.",
    CONVERTED.map((type) => [
      `C_ASSERT(sizeof(${type}) == ${layoutOf(type).size});`,
      Object.entries(layoutOf(type).offsets).map(
        ([name, offset]) => `C_ASSERT(FIELD_OFFSET(${type}, ${name}) == ${offset});`,
      ),
    ]),
  );

function entry({ object, name, parameters }) {
  const parameter = ({ name, kind, isOptional, object: expected }, position) => {
    const type = position === 0 ? object : expected;
    const more = `${type ? `, objectType: ${CONSTANTS.get(objectTypeOf(type))}` : ""}${isOptional ? ", isOptional: true" : ""}`;
    return `    { name: "${name}", kind: "${kind}"${more} },`;
  };
  return [`  { name: "${name}", parameters: [`, parameters.map(parameter), "  ] },"];
}

const entries = () =>
  fileOf(
    'import type { Entry } from "./entry.ts";',
    "",
    CONVERTED.map((type) => {
      const { size, offsets } = layoutOf(type);
      const members = Object.entries(offsets).map(([name, offset]) => `${name}: ${offset}`);
      return `export const ${type}_LAYOUT = { size: ${size}, offsets: { ${members.join(", ")} } } as const;`;
    }),
    "",
    "/** By the number that a thunk passes. */",
    "export const ENTRIES: readonly Entry[] = [",
    ENTRIES.map(entry),
    "];",
  );

/** Each file's text, by its path from the root. */
export const GENERATED = {
  ...PROTOTYPES,
  "packages/driver/shim/include/ndkpi.h": header(),
  "packages/driver/shim/include/generated/statuses.h": statuses(),
  "packages/driver/shim/lib/dispatch-tables.c": dispatchTables(),
  "packages/driver/src/ndk/interface.generated.ts": entries(),
};
