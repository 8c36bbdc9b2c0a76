import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { FREE } from "./cq-rig.ts";

/** Runs `body` on a client and a listening server, whose hosts and links cost no time. */
export function withPair(body, options = {}) {
  const simulation = new Simulation(options);
  async function side(name) {
    const host = simulation.addHost({ ...FREE, name });
    const adapter = await Adapter.open(host);
    const [cq, pd] = [await adapter.createCq({ depth: 64 }), await adapter.createPd()];
    return { host, adapter, cq, pd, qp: await pd.createQp({ cq }) };
  }
  return simulation.run(async () => {
    const [client, server] = [await side("client"), await side("server")];
    const listener = await server.adapter.listen();
    const dial = (more) => client.adapter.connect(client.qp, { to: listener.endpoint, ...more });
    const connect = () => Promise.all([dial(), listener.accept(server.qp)]);
    const result = await body({ simulation, client, server, listener, dial, connect });
    await Promise.all([client.adapter.close(), server.adapter.close()]);
    return result;
  });
}
