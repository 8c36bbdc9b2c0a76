import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { Recording, Task } from "../../recordings/traffic-format.ts";
import { Timeline } from "../../time/timeline.ts";
import { completionsFlag, type FilterOptions, PacketFilter } from "./packets/filter.ts";
import type { Flows } from "./packets/flows.ts";
import { Headers } from "./packets/headers.ts";
import type { Packet } from "./packets/packet.ts";
import { RdmaReading } from "./rdma-reading.ts";
import { SmbPairing } from "./smb/pairing.ts";
import { PacketSample, type Survey } from "./survey.ts";
import { segmentOf } from "./tcp/segment.ts";

type Outcome = Omit<Recording, "tickNs">;

/** Only the end of a capture shows what it is best read as, so every reading that is wanted goes on at once. */
export class CaptureReading {
  readonly #options: FilterOptions;
  readonly #diagnostics: Diagnostics;
  /** Of packets, or with `rdmaCompletions` of those. */
  readonly #timeline: Timeline;
  readonly #headers: Headers = new Headers();
  readonly #sample: PacketSample = new PacketSample();
  readonly #filter: PacketFilter | undefined;
  readonly #smb: SmbPairing | undefined;
  readonly #rdma: RdmaReading | undefined;
  readonly #takesTimesAlone: boolean;

  constructor({ options, requests, diagnostics }: Task<FilterOptions>) {
    const { rdmaCompletions } = options;
    this.#options = options;
    this.#diagnostics = diagnostics;
    this.#timeline = new Timeline(diagnostics, {
      spanRemedy: "Cut out the part that you want with editcap.",
    });
    this.#filter = PacketFilter.of(options);
    this.#takesTimesAlone = !this.#filter && !requests;
    if (requests && !rdmaCompletions) this.#smb = new SmbPairing(requests, diagnostics);
    if (!requests && !rdmaCompletions) return;
    const timeline = rdmaCompletions ? this.#timeline : undefined;
    this.#rdma = new RdmaReading({ timeline, pairsReads: requests !== undefined }, diagnostics);
  }

  add(packet: Packet): void {
    this.#sample.add(packet);
    if (this.#takesTimesAlone) this.#timeline.add(packet.time, packet.offset);
    else this.#lookInto(packet);
  }

  end(): Outcome {
    const survey = this.#sample.survey(this.#filter);
    const encryptedReplies = this.#smb?.end();
    // SMB Direct's messages lie inside iWARP's, where they only look damaged.
    if (this.#smb?.hasReplies || !this.#rdma?.log.count)
      this.#smb?.report(this.#sample.packetCount);
    if (this.#smb?.hasReplies) {
      this.#noteMixture(this.#smb.flows);
      // SMB Direct begins over TCP, so its captures hold a few requests that say little.
      if (survey.hasRdma) this.#noteRdma("only its SMB over TCP was read", 0);
      return { ...this.#asPackets(survey), ...encryptedReplies };
    }
    this.#filter?.report(this.#diagnostics);
    const rdma = this.#rdma;
    const reads = rdma?.end();
    if (rdma && (reads || this.#options.rdmaCompletions)) {
      rdma.report(reads !== undefined);
      this.#noteMixture(rdma.log.flows);
      return { ...this.#asCompletions(rdma.log.flows, survey), requests: reads };
    }
    this.#noteMixture(survey.flows);
    if (rdma?.log.count) rdma.reportLosses();
    if ((survey.hasRdma || rdma?.log.count) && !this.#filter?.keptNone)
      this.#noteRdma("every packet was taken for a completion", rdma?.log.count ?? 0);
    return { ...this.#asPackets(survey), lacksRequests: !survey.hasRdma && !survey.mayHoldSmb };
  }

  #lookInto(packet: Packet): void {
    const headers = this.#headers;
    headers.read(packet);
    const isKept = this.#filter?.keeps(headers) ?? true;
    if (this.#rdma) {
      const segment = segmentOf(headers);
      if (segment) this.#smb?.add(segment, headers, isKept);
      if (this.#smb?.hasReplies) return;
      this.#rdma.add(segment, headers, isKept);
    }
    if (isKept && !this.#options.rdmaCompletions) this.#timeline.add(packet.time, packet.offset);
  }

  #noteMixture(flows: Flows): void {
    const warning = flows.mixture();
    if (warning) this.#diagnostics.warn(warning);
  }

  #noteRdma(outcome: string, completions: number): void {
    const found = completions > 0 ? `its ${counted(completions, "completion")}` : "its completions";
    this.#diagnostics.warn(
      `The capture holds RDMA traffic, and ${outcome}. Pass --rdma-completions to keep only ${found}.`,
    );
  }

  #asPackets(survey: Survey): Outcome {
    return {
      timeline: this.#timeline,
      meaning: `The times are of captured packets${this.#directions()}; a packet is not a completion, since a message may take many packets and an acknowledgement carries none.`,
      whenEmpty: this.#filter
        ? `No packet passes the filter. ${adviceFrom(survey) || "Check --from and --to."}`
        : "The capture holds no packet with a time. Record it again.",
    };
  }

  #asCompletions(flows: Flows, survey: Survey): Outcome {
    const busiest = flows.busiest();
    const cure = survey.hasCutPackets
      ? "The snap length may have hidden it: keep at least 128 bytes of each packet."
      : `Leave out ${completionsFlag(this.#options)} to replay packets.`;
    return {
      timeline: this.#timeline,
      meaning: `The times are of RDMA packets that end a message and give their receiver a completion${this.#directions()}; the completions of a host's own sends and writes are missing.`,
      whenEmpty: busiest
        ? `No completion passes the filter. ${busiest}`
        : `No packet gives an RDMA completion. ${cure} ${adviceFrom(survey)}`.trim(),
    };
  }

  #directions(): string {
    const { from, to } = this.#options;
    return from || to ? "" : ", in every direction (--from or --to picks one)";
  }
}

/** For a reading that found nothing. */
function adviceFrom({ flows, unopenedTypes }: Survey): string {
  const types = unopenedTypes.map((type) => `0x${type.toString(16).padStart(4, "0")}`).join(", ");
  const unopened = types && `ndkpi does not look inside these EtherTypes of the capture: ${types}.`;
  return [unopened, flows.busiest()].filter(Boolean).join(" ");
}
