import type { SimulatedHost } from "@ndkpi/provider";
import type { NdkHost } from "@ndkpi/types";
import * as z from "zod";
import { checksFor } from "./checks/checks.ts";
import { EventLog } from "./event-log.ts";
import type { Finding } from "./finding.ts";
import { HostWatch } from "./host-watch.ts";
import { checked } from "./options.ts";
import type { CallSite, Watch } from "./rules/check.ts";
import { RULES } from "./rules/rules.ts";

export interface VerifierOptions {
  /** How long a call is taken to last on its CPU, so that one from another CPU can overlap it. Default 100. */
  readonly callDurationNs?: number;
}

/** Whoever runs consumer code that the verifier cannot see into, such as a C driver. */
export interface Locator {
  /** Where the call that is being made comes from. */
  locate(): CallSite | undefined;
  /** Hears of each finding at once. `site` is the call at fault. */
  onFinding(finding: Finding, site: CallSite | undefined): void;
}

const optionsSchema = z.strictObject({ callDurationNs: z.int().min(0).default(100) });

const keyOf = (rule: string, object: string): string => `${rule} ${object}`;

/** Stands between consumers and providers, and holds both to the contract. */
export class Verifier {
  /** @internal */
  readonly log = new EventLog();
  readonly #callDurationNs: number;
  readonly #watches: HostWatch[] = [];
  readonly #findings = new Map<string, Finding>();

  constructor(options: VerifierOptions = {}) {
    this.#callDurationNs = checked(optionsSchema, options, "Verifier").callDurationNs;
  }

  /** What has been found so far, in order. */
  get findings(): Finding[] {
    return [...this.#findings.values()];
  }

  /** Returns the host to give to the consumer. Whatever else `host` can do, it can too. */
  wrap<Host extends NdkHost>(host: Host): Host {
    return this.wrapLocated(host, null);
  }

  /** @internal */
  wrapLocated<Host extends NdkHost>(host: Host, locator: Locator | null): Host {
    const name =
      "name" in host && typeof host.name === "string"
        ? host.name
        : `host${this.#watches.length + 1}`;
    const locate = (): CallSite | undefined => locator?.locate();
    const report: Watch["report"] = (rule, { label: object }, message, { revises, site } = {}) => {
      const key = keyOf(rule, object);
      if (!revises && this.#findings.has(key)) return;
      const finding = {
        rule,
        ...RULES[rule],
        object,
        atNs: host.nowNs,
        message: `${message}.`,
        recentCalls: this.log.lines(),
      };
      this.#findings.set(key, finding);
      locator?.onFinding(finding, site ?? locate());
    };
    const withdraw: Watch["withdraw"] = (rule, { label }) =>
      void this.#findings.delete(keyOf(rule, label));
    const watch = new HostWatch(host, name, this.log, { report, withdraw }, locate, (watching) =>
      checksFor(watching, this.#callDurationNs),
    );
    this.#watches.push(watch);

    const { addAdapter } = host as Partial<SimulatedHost>;
    const hooks: Partial<SimulatedHost> = {
      ...watch.hooks,
      freeMdl: (mdl) => {
        // Any adapter of the host may be using it.
        for (const each of this.#watches) each.onFreeing(mdl);
        host.freeMdl(mdl);
      },
      addAdapter: addAdapter && ((options) => this.wrap(addAdapter.call(host, options))),
    };
    return new Proxy(host, {
      get(target, key) {
        const member: unknown = Object.hasOwn(hooks, key)
          ? Reflect.get(hooks, key)
          : Reflect.get(target, key);
        return typeof member === "function" ? member.bind(target) : member;
      },
    });
  }

  /**
   * Makes the checks that need the run to be over, and returns all findings. With `hung`, nothing
   * is left to happen: open objects are then no fault, and unfinished requests are.
   */
  finish(options: { readonly hung?: boolean } = {}): Finding[] {
    for (const watch of this.#watches) watch.finish(options.hung ?? false);
    return this.findings;
  }
}
