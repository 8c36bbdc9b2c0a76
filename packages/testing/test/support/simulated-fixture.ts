import { Simulation } from "@ndkpi/provider";
import { simulatedProvider } from "@ndkpi/testing";

/** Two simulated hosts; the second is like the first unless it has options of its own. */
export function simulatedFixture(options = {}, secondOptions = options) {
  const simulation = new Simulation();
  const hosts = [simulation.addHost(options), simulation.addHost(secondOptions)];
  return {
    simulation,
    hosts,
    run: (main) => simulation.run(main),
    toleranceNs: 20_000,
    settleNs: Math.max(...hosts.map(({ profile }) => profile.applyDelayNs)),
  };
}

/**
 * The simulated provider, with each call through a dispatch table made by
 * `intercept({ name, args, real, host })` instead. The adapter's opening and closing count as calls.
 */
export function interceptedProvider(intercept, adapter) {
  return (run) => {
    const fixture = simulatedProvider(adapter)(run);
    for (const host of fixture.hosts) interceptHost(host, intercept);
    return fixture;
  };
}

function interceptHost(host, intercept) {
  const seen = new WeakSet();
  // Objects reach a consumer through an out parameter or through a callback.
  const watchCallback = (argument) =>
    typeof argument === "function"
      ? (...given) => {
          given.forEach(watch);
          argument(...given);
        }
      : argument;
  const intercepted = (name, entry) => {
    const real = (...args) => {
      const returned = entry(...args.map(watchCallback));
      watch(args.at(-1)?.value);
      return returned;
    };
    return (...args) => intercept({ name, args, real, host });
  };
  function watch(object) {
    if (!object?.Dispatch || seen.has(object)) return;
    seen.add(object);
    object.Dispatch = Object.fromEntries(
      Object.entries(object.Dispatch).map(([name, entry]) => [name, intercepted(name, entry)]),
    );
  }
  for (const name of ["openAdapter", "closeAdapter"])
    host[name] = intercepted(name, host[name].bind(host));
}

/** The simulated provider, with some entries replaced. Each gets `{ real, host }`, then its arguments. */
export function alteredProvider(entries, adapter) {
  return interceptedProvider(
    ({ name, args, real, host }) =>
      entries[name] ? entries[name]({ real, host }, ...args) : real(...args),
    adapter,
  );
}
