import {
  type NDK_LOGICAL_ADDRESS_MAPPING,
  NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE,
  type NDK_RESULT,
  type NDK_RESULT_EX,
  NdkOperationTypeReceiveAndInvalidate,
  STATUS_ACCESS_VIOLATION,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import type { Connections } from "../ledgers/connections.ts";
import type { Mapping, Memory, Region } from "../ledgers/memory.ts";
import type { Request } from "../ledgers/request.ts";
import { type Call, type Check, hasBits, type Tracked, type Watch } from "../rules/check.ts";
import { checkedSges } from "./buffers.ts";
import { grantsRemoteAccess } from "./regions.ts";

/** A fast registration that a peer can reach. */
interface Exposure {
  readonly qp: Tracked;
  readonly pages: readonly bigint[];
  remoteToken?: unknown;
}

/** When a mapping may be released. It fires only where the consumer cannot know that a use is over. */
export class MappingCheck implements Check {
  readonly #watch: Watch;
  readonly #memory: Memory;
  readonly #connections: Connections;
  readonly #uses = new Map<Request, { readonly pages: readonly bigint[]; released?: Mapping }>();
  readonly #exposures = new Map<Region, Exposure>();

  constructor(watch: Watch, memory: Memory, connections: Connections) {
    this.#watch = watch;
    this.#memory = memory;
    this.#connections = connections;
  }

  /** The provider has accepted a request. */
  onPosted(request: Request, call: Call): void {
    const { name, object, args } = call;
    const sgl = checkedSges(call);
    const pages = this.#memory.pagesOf(call, sgl);
    if (pages.length > 0) this.#uses.set(request, { pages });

    const invalidatesSink =
      name === "NdkRead" && hasBits(args[6], NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE);
    const region =
      invalidatesSink && sgl[0] ? this.#memory.regionFor(sgl[0]) : this.#memory.regionOf(args[2]);
    if (region) this.#exposures.delete(region);
    if (region && name === "NdkFastRegister" && grantsRemoteAccess(args[8]))
      this.#exposures.set(region, { qp: object, pages });
  }

  /** The consumer has polled a completion; through NdkGetCqResultsEx if `isExtended`. */
  onPolled(request: Request, result: NDK_RESULT, isExtended: boolean): void {
    const released = this.#uses.get(request)?.released;
    if (released && result.Status === STATUS_ACCESS_VIOLATION) this.#reportUse(released, request);
    const isMessage = request.isReceive && result.Status === STATUS_SUCCESS;
    for (const other of this.#uses.keys()) {
      // A message may be the peer's word that it has all that was sent.
      const isOver = other.isReceive
        ? other === request
        : isMessage || (other.queue === request.queue && other.number <= request.number);
      if (isOver) this.#uses.delete(other);
    }
    if (!isMessage) return;
    const { Type, TypeSpecificCompletionOutput } = result as NDK_RESULT_EX;
    for (const [region, { remoteToken }] of this.#exposures) {
      // The plain poll does not say whether a message invalidated anything.
      const isNamed =
        Type === NdkOperationTypeReceiveAndInvalidate &&
        TypeSpecificCompletionOutput === remoteToken;
      if (!isExtended || isNamed) this.#exposures.delete(region);
    }
  }

  before({ name, object, args }: Call): void {
    if (name !== "NdkReleaseLAM") return;
    const { report } = this.#watch;
    const lam = args[1] as NDK_LOGICAL_ADDRESS_MAPPING;
    const mapping = this.#memory.mappingIn(lam);
    if (mapping?.state === "released") report("use-after-close", mapping, "It was released twice");
    else if (mapping?.state !== "built")
      report(
        "call-out-of-order",
        mapping ?? object,
        "NdkReleaseLAM was called before NdkBuildLAM had succeeded",
      );
    else if (mapping.context !== lam.AdapterContext)
      report(
        "invalid-argument",
        mapping,
        "Its AdapterContext, which is the provider's, was changed",
      );
    else this.#checkUnused(mapping);
  }

  after({ name, object }: Call, returned: unknown): void {
    const region = name === "NdkGetRemoteTokenFromMr" && this.#memory.regionOf(object.ndk);
    const exposure = region && this.#exposures.get(region);
    if (exposure) exposure.remoteToken = returned;
  }

  finish(hung: boolean): void {
    for (const mapping of hung ? [] : this.#memory.mappings)
      this.#watch.report(
        "object-never-closed",
        mapping,
        "The mapping was never passed to NdkReleaseLAM",
        { site: mapping.site },
      );
  }

  #checkUnused(mapping: Mapping): void {
    const { report } = this.#watch;
    const dependsOnIt = (pages: readonly bigint[]): boolean =>
      pages.some(
        (page) =>
          this.#memory.mappingsAt(page).every((each) => each === mapping) &&
          mapping.pages.includes(page),
      );

    for (const [request, use] of this.#uses) {
      if (this.#connections.isOver(request.queue.owner)) this.#uses.delete(request);
      else if (!dependsOnIt(use.pages)) continue;
      // Only its failure could show that a silent request was not over.
      else if (request.silent) use.released = mapping;
      else this.#reportUse(mapping, request);
    }
    for (const [{ object }, { qp, pages }] of this.#exposures) {
      if (object.state === "open" && this.#connections.isConnected(qp) && dependsOnIt(pages))
        report(
          "mapping-still-registered",
          mapping,
          `It was released while the peer of ${qp.label} could still reach it through ${object.label}`,
        );
    }
  }

  #reportUse(mapping: Mapping, { name, number, queue }: Request): void {
    const message = `It was released before ${name}, request ${number} of ${queue.owner.label}, was known to have completed`;
    this.#watch.report("memory-released-in-use", mapping, message);
  }
}
