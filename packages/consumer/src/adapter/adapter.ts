import {
  NDIS_STATUS_ADAPTER_NOT_READY,
  type NDK_ADAPTER,
  NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED,
  NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED,
  type NDK_ADAPTER_INFO,
  type NdkHost,
  type Out,
  SIZEOF_NDK_ADAPTER_INFO,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { CompletionQueue, type CqOptions } from "../completions/completion-queue.ts";
import { Connection, type ConnectOptions } from "../connections/connection.ts";
import type { Endpoint } from "../connections/endpoint.ts";
import { Listener } from "../connections/listener.ts";
import { SharedEndpoint } from "../connections/shared-endpoint.ts";
import type { QueuePair } from "../requests/queue-pair.ts";
import { ClosingQueues } from "../resources/closing-queues.ts";
import { expectSuccess, NdkError } from "../resources/ndk-error.ts";
import { Resource } from "../resources/resource.ts";
import { ProtectionDomain } from "./protection-domain.ts";

/** An open adapter. Closing it closes everything that was made from it, as disabling NDK does. */
export class Adapter extends Resource {
  /** @internal */
  protected override readonly kind = "adapter";
  readonly host: NdkHost;
  /** The interface-level object. */
  readonly ndk: NDK_ADAPTER;
  readonly info: NDK_ADAPTER_INFO;
  /** @internal */
  readonly closingQueues = new ClosingQueues();
  /** @internal */
  readonly revocations = new Map<number, () => void>();
  readonly #stopListening: (() => void) | undefined;

  private constructor(host: NdkHost, ndk: NDK_ADAPTER, info: NDK_ADAPTER_INFO) {
    super();
    this.host = host;
    this.ndk = ndk;
    this.info = info;
    this.#stopListening = host.onNdkDisable?.(() =>
      this.abandon(
        new NdkError(NDIS_STATUS_ADAPTER_NOT_READY, "NDK was disabled, so the adapter was closed"),
      ),
    );
  }

  static async open(host: NdkHost): Promise<Adapter> {
    const opened: Out<NDK_ADAPTER> = {};
    expectSuccess(host.openAdapter(opened), "Opening the adapter");
    const ndk = opened.value as NDK_ADAPTER;

    const info: Out<NDK_ADAPTER_INFO> = {};
    const status = ndk.Dispatch.NdkQueryAdapterInfo(ndk, info, { value: SIZEOF_NDK_ADAPTER_INFO });
    if (status !== STATUS_SUCCESS) await host.closeAdapter(ndk);
    expectSuccess(status, "NdkQueryAdapterInfo");
    return new Adapter(host, ndk, info.value as NDK_ADAPTER_INFO);
  }

  /** Whether `cq.moderate` may be called. */
  get supportsModeration(): boolean {
    return (this.info.AdapterFlags & NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED) !== 0;
  }

  /** Whether `cq.resize` may be called. */
  get supportsCqResize(): boolean {
    return (this.info.AdapterFlags & NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED) !== 0;
  }

  /** Whether `pd.createSrq` may be called. */
  get supportsSrq(): boolean {
    return this.info.MaxSrqDepth > 0;
  }

  async createCq(options: CqOptions): Promise<CompletionQueue> {
    return CompletionQueue.create(this.checkOpen(), options);
  }

  async createPd(): Promise<ProtectionDomain> {
    return ProtectionDomain.create(this.checkOpen());
  }

  /** Listens on the host's first address and a free port, unless `at` says otherwise. */
  async listen(at: Partial<Endpoint> = {}): Promise<Listener> {
    return Listener.create(this.checkOpen(), at);
  }

  /** Connects `qp`. Post its first receives before this: the peer may send at once. */
  async connect(qp: QueuePair, options: ConnectOptions): Promise<Connection> {
    return Connection.connect(this.checkOpen(), qp, options);
  }

  async createSharedEndpoint(at: Partial<Endpoint> = {}): Promise<SharedEndpoint> {
    return SharedEndpoint.create(this.checkOpen(), at);
  }

  /** @internal */
  protected release(): Promise<void> {
    this.#stopListening?.();
    return this.host.closeAdapter(this.ndk);
  }
}
