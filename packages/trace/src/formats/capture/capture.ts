import type { ByteInput } from "../../input/bytes.ts";
import type { Recording, StreamFormat, Task } from "../../recordings/traffic-format.ts";
import { CaptureReading } from "./capture-reading.ts";
import { Erf, ErfRecords, isErf } from "./files/erf.ts";
import { Pcap, pcapVariant } from "./files/pcap.ts";
import { isPcapng, Pcapng } from "./files/pcapng.ts";
import { type RecordFormat, readRecords } from "./files/records.ts";
import type { FilterOptions } from "./packets/filter.ts";
import type { Packet } from "./packets/packet.ts";
import { LINK_TYPE } from "./packets/wrappers.ts";

const NAMES = ["pcap", "pcapng", "erf"] as const;
type Name = (typeof NAMES)[number];

/** A capture gives its SMB2 requests or RDMA reads if they are wanted, or else times. */
export const capture: StreamFormat<Name, FilterOptions> = {
  names: NAMES,
  takes: "bytes",
  recognizes: ({ head }) => formatOf(head) !== undefined,
  open(input, task) {
    const { options, diagnostics } = task;
    // ERF has no signature, so the user may know better.
    const format = formatOf(input.head) ?? (options.format === "erf" ? "erf" : undefined);
    if (!format) {
      throw diagnostics.error("This does not begin as a pcap or pcapng file. Leave out --format.");
    }
    if (options.format && options.format !== format) {
      diagnostics.warn(`The capture is ${format}, not ${options.format}, and was read as such.`);
    }
    return { format, read: () => read(input, format, task) };
  },
};

function formatOf(head: Buffer): Name | undefined {
  if (pcapVariant(head)) return "pcap";
  if (isPcapng(head)) return "pcapng";
  return isErf(head) ? "erf" : undefined;
}

async function read(input: ByteInput, format: Name, task: Task<FilterOptions>): Promise<Recording> {
  const { diagnostics } = task;
  diagnostics.locateByOffset();
  const reading = new CaptureReading(task);
  const erf = new ErfRecords(diagnostics);
  const onRecord = (record: Packet): void => {
    const packet = record.linkType === LINK_TYPE.erf ? erf.open(record) : record;
    if (packet) reading.add(packet);
  };
  const variant = pcapVariant(input.head);
  let records: RecordFormat;
  if (variant) records = new Pcap(variant, diagnostics, onRecord);
  else records = format === "erf" ? new Erf(onRecord) : new Pcapng(diagnostics, onRecord);
  await readRecords(input.chunks, records, diagnostics);
  erf.end();
  return { ...reading.end(), tickNs: erf.hasPackets ? 1 : records.tickNs };
}
