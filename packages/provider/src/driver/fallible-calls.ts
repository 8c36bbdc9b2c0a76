/** The calls that Microsoft allows to return STATUS_INSUFFICIENT_RESOURCES. */
export const FALLIBLE_CALLS = [
  "NdkBuildLAM",
  "NdkConnect",
  "NdkConnectWithSharedEndpoint",
  "NdkControlCqInterruptModeration",
  "NdkCreateConnector",
  "NdkCreateCq",
  "NdkCreateListener",
  "NdkCreateMr",
  "NdkCreateMw",
  "NdkCreatePd",
  "NdkCreateQp",
  "NdkCreateQpWithSrq",
  "NdkCreateSharedEndpoint",
  "NdkCreateSrq",
  "NdkListen",
  "NdkRegisterMr",
  "NdkResizeCq",
] as const;
export type FallibleCall = (typeof FALLIBLE_CALLS)[number];
