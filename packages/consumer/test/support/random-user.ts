import { Adapter, NdkError } from "@ndkpi/consumer";

const KINDS = [
  "cq",
  "pd",
  "qp",
  "srq",
  "region",
  "mapping",
  "fast",
  "window",
  "listener",
  "endpoint",
  "connection",
];

/** Does anything that the API's types allow, in any order, and often does not wait for it. */
export class RandomUser {
  /** Every promise that the API has given. None may be left unsettled. */
  waits = [];
  /** Whatever was thrown that is no NdkError. */
  crashes = [];
  made = Object.fromEntries(KINDS.map((kind) => [kind, []]));
  remotes = [{ address: 0n, token: 1 }];

  constructor(host, random, tally) {
    Object.assign(this, { host, random, tally });
  }

  async open(peer) {
    this.peer = peer;
    this.adapter = await Adapter.open(this.host);
    for (const step of [
      "cq",
      "pd",
      "qp",
      "region",
      "region",
      "mapping",
      "fast",
      "window",
      "listener",
    ])
      await this.attempt(step);
  }

  pick = (items) => items[this.random.below(items.length)];
  coin = () => this.random.below(2) === 0;
  /** Mostly the newest, so that steps build on each other. */
  some = (kind) => (this.random.below(4) > 0 ? this.made[kind].at(-1) : this.pick(this.made[kind]));
  keep = (kind) => (object) => this.made[kind].push(object);
  bytes = () => new Uint8Array(this.pick([1, 64, 300, 5000]));
  buffer = () => this.some(this.pick(["region", "region", "mapping"])) ?? [];
  options = () => ({ silent: this.coin(), defer: this.random.below(4) === 0, fence: this.coin() });
  access = () => ({ remoteRead: this.coin(), remoteWrite: this.coin() });

  /** A step is skipped if it lacks an object. */
  with(kinds, step) {
    const objects = kinds.split(" ").map(this.some);
    return objects.includes(undefined) ? "skipped" : step(...objects);
  }

  steps = {
    cq: () => this.adapter.createCq({ depth: this.pick([2, 64, 64, 64]) }).then(this.keep("cq")),
    pd: () => this.adapter.createPd().then(this.keep("pd")),
    srq: () => this.with("pd", (pd) => pd.createSrq({ depth: 4 }).then(this.keep("srq"))),
    qp: () =>
      this.with("pd cq", (pd, cq) =>
        pd
          .createQp({
            cq,
            srq: this.coin() ? this.some("srq") : undefined,
            initiatorDepth: this.pick([2, 16]),
          })
          .then(this.keep("qp")),
      ),
    region: () =>
      this.with("pd", (pd) =>
        pd.register(this.bytes(), this.access()).then((region) => {
          this.keep("region")(region);
          this.peer.remotes.push(region.remote);
        }),
      ),
    mapping: () => this.with("pd", (pd) => pd.map(this.bytes()).then(this.keep("mapping"))),
    fast: () =>
      this.with("pd", (pd) =>
        pd.createFastRegion({ maxPages: this.pick([1, 4]) }).then(this.keep("fast")),
      ),
    window: () => this.with("pd", (pd) => pd.createWindow().then(this.keep("window"))),
    listener: () => this.adapter.listen().then(this.keep("listener")),
    endpoint: () => this.adapter.createSharedEndpoint().then(this.keep("endpoint")),
    connect: () =>
      this.with("qp", (qp) =>
        this.peer.with("listener", ({ endpoint: to }) =>
          this.adapter
            .connect(qp, {
              to,
              from: this.some("endpoint"),
              confirm: () => this.random.below(8) > 0,
            })
            .then(this.#onConnected),
        ),
      ),
    accept: () =>
      this.with("listener qp", (listener, qp) => listener.accept(qp).then(this.#onConnected)),
    reject: () =>
      this.with("listener", async (listener) => (await listener.requests().next()).value?.reject()),
    disconnect: () => this.with("connection", (connection) => connection.disconnect()),
    receive: () => this.with("qp", (qp) => qp.receive(this.buffer())),
    sharedReceive: () => this.with("srq", (srq) => srq.receive(this.buffer())),
    modify: () => this.with("srq", (srq) => srq.modify({ depth: this.pick([2, 8]), threshold: 1 })),
    send: () =>
      this.with("qp", (qp) =>
        qp.send(this.coin() ? this.bytes() : this.buffer(), {
          ...this.options(),
          invalidateToken: this.random.below(4) === 0 ? this.remotes.at(-1).token : undefined,
        }),
      ),
    write: () =>
      this.with("qp", (qp) => qp.write(Uint8Array.of(1), this.remotes.at(-1), this.options())),
    read: () =>
      this.with("qp", (qp) =>
        qp.read(this.coin() ? [] : this.buffer(), this.remotes.at(-1), this.options()),
      ),
    bind: () =>
      this.with("qp window", (qp, window) =>
        this.with("region", () =>
          this.peer.remotes.push(
            qp.bind(window, this.pick(this.made.region), {
              ...this.options(),
              ...this.access(),
              byteLength: this.pick([1, 1, 9999]),
            }),
          ),
        ),
      ),
    fastRegister: () =>
      this.with("qp fast mapping", (qp, fast, mapping) =>
        this.peer.remotes.push(
          qp.fastRegister(fast, mapping, { ...this.options(), ...this.access() }).remote,
        ),
      ),
    invalidate: () =>
      this.with(`qp ${this.pick(["window", "fast"])}`, (qp, key) =>
        qp.invalidate(key, this.options()),
      ),
    flush: () => this.with("qp", (qp) => qp.flush()),
    poll: () => this.with("cq", (cq) => cq.poll()),
    next: () => this.with("cq", (cq) => cq.next()),
    arm: () => this.with("cq", (cq) => cq.arm()),
    resize: () => this.with("cq", (cq) => cq.resize(this.pick([4, 128]))),
    close: () =>
      this.with(this.pick([...KINDS, "region", "region"]), (object) => {
        const closed = object.close();
        this.closes.push(closed);
        return closed;
      }),
  };
  /** Each must end by itself, before the adapter is closed. */
  closes = [];

  #onConnected = (connection) => {
    this.keep("connection")(connection);
    this.waits.push(connection.disconnected);
  };

  /** Resolves once the step has ended, whether or not it failed. */
  attempt(name) {
    const count = (outcome) => this.tally.add(`${name} ${outcome}`);
    const wait = (async () => this.steps[name]())().then(
      (result) => count(result === "skipped" ? "skipped" : "succeeded"),
      (error) => (error instanceof NdkError ? count("failed") : this.crashes.push(error)),
    );
    this.waits.push(wait);
    return wait;
  }
}
