import { STATUS_PENDING, STATUS_SUCCESS } from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";

/** Longer than a small request takes. */
export const LATE_NS = 10_000;

/** What a wrong provider remembers about an object. */
const notes = new WeakMap();
export const notesOn = (object) => notes.get(object) ?? notes.set(object, {}).get(object);

/** Hands out `change(entries)` in place of the entries that a poll took. */
export const polling = (change, adapter) =>
  alteredProvider(
    {
      NdkGetCqResultsEx({ real }, cq, results, limit) {
        const changed = change(
          results.slice(0, real(cq, results, limit)).map((each) => ({ ...each })),
        );
        Object.assign(results, changed);
        return changed.length;
      },
    },
    adapter,
  );
/** Changes the flags, which are the last argument of the call. */
export const flagged = (name, change, adapter) => misreadingArgument(name, -1, change, adapter);

export const misreadingArgument = (name, position, change, adapter) =>
  alteredProvider(
    { [name]: ({ real }, ...args) => real(...args.with(position, change(args.at(position)))) },
    adapter,
  );

/** Does nothing, and returns `status`. */
export const answering = (name, status, adapter) =>
  alteredProvider({ [name]: () => status }, adapter);

/** Makes the call, and returns `change(status)`. */
export const returning = (name, change, adapter) =>
  alteredProvider({ [name]: ({ real }, ...args) => change(real(...args)) }, adapter);

/** Ends a call with `change(status)`, inline or through the routine that is its last argument but one. */
export const ending = (name, change, adapter) =>
  alteredProvider(
    {
      [name]({ real }, ...args) {
        const status = real(
          ...args.with(-2, (context, final) => args.at(-2)(context, change(final))),
        );
        return status === STATUS_PENDING ? status : change(status);
      },
    },
    adapter,
  );

/** Reports success at once, and makes the call later. `routine` is where its completion routine is. */
export const postponing = (name, routine = -2, adapter = undefined) =>
  alteredProvider(
    {
      [name]({ real, host }, ...args) {
        host.after(LATE_NS, () => real(...args.with(routine, () => {})));
        return STATUS_SUCCESS;
      },
    },
    adapter,
  );

/** Reports a close as ended, whatever it still waits for. */
export const closingAtOnce = (name) =>
  alteredProvider({
    [name]({ real }, object) {
      real(object, () => {}, null);
      return STATUS_SUCCESS;
    },
  });

/** States `change(info)` in place of these limits and flags of its own. */
export const advertising = (change, adapter) =>
  alteredProvider(
    {
      NdkQueryAdapterInfo({ real }, ndkAdapter, info, size) {
        const status = real(ndkAdapter, info, size);
        Object.assign(info.value ?? {}, info.value && change(info.value));
        return status;
      },
    },
    adapter,
  );

export const claimingFlag = (flag, adapter) =>
  advertising(({ AdapterFlags }) => ({ AdapterFlags: AdapterFlags | flag }), adapter);

/** Calls `change` on what a creation has made. */
export const making = (name, change) =>
  alteredProvider({
    [name]({ real }, ...args) {
      const status = real(...args);
      change(args.at(-1).value);
      return status;
    },
  });

export const toSuccess = () => STATUS_SUCCESS;
export const without = (flag) => (flags) => flags & ~flag;
