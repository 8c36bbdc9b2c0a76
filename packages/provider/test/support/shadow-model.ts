export const REGION_BYTES = 48;

/** Each host's regions: their NDK_MR_FLAG bits, and what the pages say that those allow. */
export const REGIONS = [
  { flags: 0xf, allows: ["fill", "sink", "read", "write"] },
  { flags: 0x2, allows: ["read"] },
  { flags: 0x9, allows: ["fill", "sink"] },
];

function allowed({ region, offset, badToken }, length, right) {
  const inside = offset >= 0 && offset + length <= REGION_BYTES;
  return (
    length === 0 || (!badToken && inside && (!right || REGIONS[region].allows.includes(right)))
  );
}

function isLawful({ kind, near, far, length, hasReceive }) {
  if (kind === "read") return allowed(near, length, "sink") && allowed(far, length, "read");
  if (kind === "write") return allowed(near, length) && allowed(far, length, "write");
  return hasReceive && allowed(near, length) && allowed(far, length, "fill");
}

/** Memory after none of the requests, one, two and so on, up to the first that must fail. */
export function statesAfter(requests, memory) {
  const states = [memory];
  for (const request of requests) {
    if (!isLawful(request)) break;
    const state = structuredClone(states.at(-1));
    const [from, to] = request.kind === "read" ? ["far", "near"] : ["near", "far"];
    for (let index = 0; index < request.length; index++) {
      state[to][request[to].region][request[to].offset + index] =
        state[from][request[from].region][request[from].offset + index];
    }
    states.push(state);
  }
  return states;
}
