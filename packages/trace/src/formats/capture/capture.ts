import type { ByteInput } from "../../input/bytes.ts";
import type { Recording, StreamFormat, Task } from "../../recordings/traffic-format.ts";
import { Timeline } from "../../time/timeline.ts";
import { Pcap, pcapVariant } from "./files/pcap.ts";
import { isPcapng, Pcapng } from "./files/pcapng.ts";
import { readRecords } from "./files/records.ts";
import { type FilterOptions, PacketFilter } from "./filter.ts";
import type { Packet } from "./packets/packet.ts";
import { SmbPairing } from "./smb/pairing.ts";

/** A pcap or pcapng file gives its SMB2 requests if they are wanted, or else its packets' times. */
export const capture: StreamFormat<"pcap" | "pcapng", FilterOptions> = {
  names: ["pcap", "pcapng"],
  takes: "bytes",
  recognizes: ({ head }) => pcapVariant(head) !== undefined || isPcapng(head),
  open(input, task) {
    const { options, diagnostics } = task;
    if (!capture.recognizes(input)) {
      throw diagnostics.error("This does not begin as a pcap or pcapng file. Leave out --format.");
    }
    const format = pcapVariant(input.head) ? "pcap" : "pcapng";
    if (options.format && options.format !== format) {
      diagnostics.warn(`The capture is ${format}, not ${options.format}, and was read as such.`);
    }
    return { format, read: () => read(input, task) };
  },
};

async function read(input: ByteInput, task: Task<FilterOptions>): Promise<Recording> {
  const { options, requests, diagnostics } = task;
  const variant = pcapVariant(input.head);
  diagnostics.locateByOffset();

  const timeline = new Timeline(diagnostics, "Cut out the part that you want with editcap.");
  const filter = PacketFilter.of(options);
  const smb = requests && !options.roceCompletions ? new SmbPairing(requests, diagnostics) : null;
  const onPacket = (packet: Packet): void => {
    const isKept = !filter || filter.keeps(packet);
    smb?.add(packet, isKept);
    if (isKept && !smb?.hasReplies) timeline.add(packet.time, packet.offset);
  };
  const records = variant
    ? new Pcap(variant, diagnostics, onPacket)
    : new Pcapng(diagnostics, onPacket);
  await readRecords(input.chunks, records, diagnostics);
  const encryptedReplies = smb?.end();
  if (!smb?.hasReplies) filter?.report(diagnostics);

  return {
    timeline,
    tickNs: records.tickNs,
    meaning: meaningOf(options),
    ...encryptedReplies,
    whenEmpty: filter
      ? "No packet passes the filter. Check --from, --to and --roce-completions."
      : "The capture holds no packet with a time. Record it again.",
  };
}

function meaningOf({ from, to, roceCompletions }: FilterOptions): string {
  const directions = from || to ? "" : ", in every direction (--from or --to picks one)";
  return roceCompletions
    ? `The times are of RoCE packets that end a message and give their receiver a completion${directions}; a packet is not a completion, so retransmissions count again, and the completions of sends and writes are missing.`
    : `The times are of captured packets${directions}; a packet is not a completion, since a message may take many packets and an acknowledgement carries none.`;
}
