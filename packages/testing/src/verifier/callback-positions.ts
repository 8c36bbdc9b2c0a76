import { isClose } from "./rules/check.ts";

/** Where a call's callbacks are among its arguments. A context may be a function too, so they cannot be guessed. */
export interface CallbackPositions {
  readonly completion: number;
  readonly event?: number;
}

const POSITIONS: Readonly<Record<string, CallbackPositions>> = {
  NdkAccept: { event: 6, completion: 8 },
  NdkAcceptEx: { event: 6, completion: 8 },
  NdkBuildLAM: { completion: 3 },
  NdkCompleteConnect: { event: 1, completion: 3 },
  NdkCompleteConnectEx: { event: 1, completion: 3 },
  NdkConnect: { completion: 10 },
  NdkConnectWithSharedEndpoint: { completion: 9 },
  NdkCreateConnector: { completion: 1 },
  NdkCreateCq: { event: 2, completion: 5 },
  NdkCreateListener: { event: 1, completion: 3 },
  NdkCreateMr: { completion: 2 },
  NdkCreateMw: { completion: 1 },
  NdkCreatePd: { completion: 1 },
  NdkCreateQp: { completion: 9 },
  NdkCreateQpWithSrq: { completion: 8 },
  NdkCreateSharedEndpoint: { completion: 3 },
  NdkCreateSrq: { event: 4, completion: 7 },
  NdkDeregisterMr: { completion: 1 },
  NdkDisconnect: { completion: 1 },
  NdkInitializeFastRegisterMr: { completion: 3 },
  NdkListen: { completion: 3 },
  NdkModifySrq: { completion: 3 },
  NdkRegisterMr: { completion: 4 },
  NdkResizeCq: { completion: 2 },
};

export function callbackPositions(name: string): CallbackPositions | undefined {
  return isClose(name) ? { completion: 1 } : POSITIONS[name];
}
