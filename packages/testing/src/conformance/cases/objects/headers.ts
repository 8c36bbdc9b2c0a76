import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import type { Closable } from "../../harness/closing.ts";
import { defineCase, deliver, part } from "../../harness/scene.ts";
import { IMPLEMENTING } from "../pages.ts";
import { everyObject } from "./every-object.ts";

const COMMON = "NdkQueryExtension";
/** The entries of each table besides the common one, by ObjectType. */
const ENTRIES: Readonly<Record<number, string>> = {
  [ndk.NdkObjectTypeAdapter]: `NdkQueryAdapterInfo NdkCreateCq NdkCreatePd NdkCreateSharedEndpoint
    NdkCreateConnector NdkCreateListener NdkBuildLAM NdkReleaseLAM`,
  [ndk.NdkObjectTypeConnector]: `NdkCloseConnector NdkConnect NdkConnectWithSharedEndpoint
    NdkCompleteConnect NdkAccept NdkReject NdkGetConnectionData NdkGetLocalAddress
    NdkGetPeerAddress NdkDisconnect NdkCompleteConnectEx NdkAcceptEx`,
  [ndk.NdkObjectTypeCq]: `NdkCloseCq NdkResizeCq NdkArmCq NdkGetCqResults
    NdkControlCqInterruptModeration NdkGetCqResultsEx`,
  [ndk.NdkObjectTypeListener]:
    "NdkCloseListener NdkListen NdkGetLocalAddress NdkControlConnectEvents",
  [ndk.NdkObjectTypeMr]: `NdkCloseMr NdkRegisterMr NdkDeregisterMr NdkInitializeFastRegisterMr
    NdkGetRemoteTokenFromMr NdkGetLocalTokenFromMr`,
  [ndk.NdkObjectTypeMw]: "NdkCloseMw NdkGetRemoteTokenFromMw",
  [ndk.NdkObjectTypePd]: `NdkClosePd NdkCreateMr NdkCreateMw NdkCreateSrq NdkCreateQp
    NdkCreateQpWithSrq NdkGetPrivilegedMemoryRegionToken`,
  [ndk.NdkObjectTypeQp]: `NdkCloseQp NdkFlush NdkSend NdkReceive NdkBind NdkFastRegister
    NdkInvalidate NdkRead NdkWrite NdkSendAndInvalidate`,
  [ndk.NdkObjectTypeSharedEndpoint]: "NdkCloseSharedEndpoint NdkGetLocalAddress",
  [ndk.NdkObjectTypeSrq]: "NdkCloseSrq NdkModifySrq NdkSrqReceive",
};

export const HEADER_CASES: readonly ConformanceCase[] = [
  defineCase(
    "every object states the adapter's version",
    "OPEN_NDK_ADAPTER_HANDLER; NDK_OBJECT_HEADER",
    async ({ a, b }) => {
      const text = ({ Major, Minor }: ndk.NDK_VERSION): string => `${Major}.${Minor}`;
      const versions = [a, b].map(({ info }) => text(info.Version));
      for (const [{ Header }, type] of (await everyObject(a, b)).objects)
        assert.ok(
          versions.includes(text(Header.Version)),
          `An object of type ${type} states version ${text(Header.Version)}, and its adapter another.`,
        );
    },
  ),

  defineCase(
    "an object's reserved block is zero, and stays so",
    "NDK_OBJECT_HEADER",
    async ({ a, b }) => {
      const { pair, objects } = await everyObject(a, b);
      const assertZero = (): void => {
        for (const [{ Header }, type] of objects)
          assert.ok(
            !Header.NdkReserved.rf.some(Boolean),
            `An object of type ${type} has something in NdkReserved.`,
          );
      };
      assertZero();
      pair.client.requests.arm();
      await deliver(pair.client, pair.server);
      await part(pair.client, pair.server);
      assertZero();
    },
  ),

  defineCase("every dispatch table has all of its entries", IMPLEMENTING, async ({ a, b }) => {
    for (const [{ Dispatch }, type] of (await everyObject(a, b)).objects)
      for (const name of `${COMMON} ${ENTRIES[type]}`.split(/\s+/))
        assert.ok(
          typeof Reflect.get(Dispatch, name) === "function",
          `An object of type ${type} lacks ${name}.`,
        );
  }),

  defineCase(
    "the provider does not use an object's Dispatch",
    "NDK_QP and the other objects",
    async ({ a, b, waiting }) => {
      const {
        pair: { client, server, listening },
        objects,
      } = await everyObject(a, b);
      const watch = new DispatchWatch(objects.map(([object]) => object));
      const steps = [
        () => client.receive(),
        () => server.receive(),
        () => client.requests.arm(),
        () => client.send(),
        () => client.requests.poll(),
        () => client.handshake.disconnect(),
        () => server.handshake.disconnect(),
        () => b.close(server.handshake.connector),
        () => b.close(listening.listener),
        () => a.close(client.handshake.connector),
        () => a.close(client.qp),
        () => a.close(client.requests.cq),
      ];
      for (const step of steps) {
        watch.excusingOneRead(step);
        await waiting.quiet();
      }
      assert.ok(
        watch.usedTypes.length === 0,
        `The provider read the Dispatch of an object of type ${watch.usedTypes[0]}.`,
      );
    },
  ),
];

/** Notes who else reads the `Dispatch` of these objects. */
class DispatchWatch {
  readonly usedTypes: number[] = [];
  #isExcused = false;

  constructor(objects: readonly (Closable | ndk.NDK_ADAPTER)[]) {
    for (const object of objects) {
      const table = object.Dispatch;
      const get = (): unknown => {
        if (!this.#isExcused) this.usedTypes.push(object.Header.ObjectType);
        this.#isExcused = false;
        return table;
      };
      Object.defineProperty(object, "Dispatch", { get });
    }
  }

  /** For one call of the case's own, which reads a table before the provider runs. */
  excusingOneRead(call: () => unknown): void {
    this.#isExcused = true;
    call();
    this.#isExcused = false;
  }
}
