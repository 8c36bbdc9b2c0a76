import { Adapter, type Endpoint } from "@ndkpi/consumer";
import type { NdkHost } from "@ndkpi/types";
import { PART_BYTES, PARTS_PER_REPORT } from "./protocol.ts";

/** Sends reports, and waits for each to be acknowledged: that bounds the receives that it can use up. */
export async function runClient(
  host: NdkHost,
  server: Endpoint,
  reportCount: number,
  partGapNs: number,
): Promise<void> {
  await using adapter = await Adapter.open(host);
  const cq = await adapter.createCq({ depth: 32 });
  const pd = await adapter.createPd();
  const qp = await pd.createQp({ cq });
  await adapter.connect(qp, { to: server });

  for (let report = 0; report < reportCount; report++) {
    qp.receive([]);
    for (let part = 0; part < PARTS_PER_REPORT; part++) {
      await new Promise<void>((resolve) => host.after(partGapNs, resolve));
      const isLast = part === PARTS_PER_REPORT - 1;
      qp.send(new Uint8Array(PART_BYTES).fill(part), { silent: !isLast, solicited: isLast });
    }
    // The last part's completion, which frees the slots of all, and the acknowledgement.
    await Promise.all([cq.next(), cq.next()]);
  }
}
