const MIB: number = 2 ** 20;

/** Arrivals in one recording. Each takes 8 bytes. */
export const MAX_ARRIVALS: number = 250_000_000;

/** Connections, or devices, in a recording of requests. */
export const MAX_RECORDED_CONNECTIONS: number = 1_000_000;

/** Requests that wait for their completion at one point of a file. */
export const MAX_OPEN_REQUESTS: number = 1_000_000;

/** Captured TCP data that waits for an earlier segment. Past it, that segment counts as lost. */
export const MAX_HELD_TCP_BYTES: number = 64 * MIB;

/** InfiniBand and RoCE queue pairs in one capture. */
export const MAX_QUEUE_PAIRS: number = 100_000;

/** Gaps that are remembered among one queue pair's PSNs. A packet in an older one counts as a repeat. */
export const MAX_PSN_GAPS: number = 1024;

/** Pairs of hosts whose packets are counted, so that a message can name the busiest. */
export const MAX_COUNTED_FLOWS: number = 65_536;

/** Flows that a message offers as choices. */
export const MAX_LISTED_FLOWS: number = 6;

/** The start of a file of arrivals, which is searched for requests that wait. */
export const REQUEST_SAMPLE_BYTES: number = 4 * MIB;

/** From the earliest time to the latest: what the clock holds exactly, about 104 days. */
export const MAX_SPAN_NS: number = Number.MAX_SAFE_INTEGER;

/** Groups of times, each beyond the clock's reach of the others, that may be set aside as wild. */
export const MAX_WILD_GROUPS: number = 64;

/** One line, or one table row whose quoted cells span lines. */
export const MAX_LINE_LENGTH: number = MIB;

/** A gzip file once decompressed. */
export const MAX_DECOMPRESSED_BYTES: number = 64 * 1024 * MIB;

/** Recordings compress about tenfold. Only filler comes near this. */
export const MAX_COMPRESSION_RATIO: number = 300;

/** Output below this size is harmless at any ratio. */
export const COMPRESSION_GRACE_BYTES: number = 32 * MIB;

/** Rows in a table of measurements. */
export const MAX_MEASUREMENTS: number = 200;

export const MAX_JSON_BYTES: number = MIB;

/** The largest grid's result takes under half of this. */
export const MAX_RESULT_BYTES: number = 500 * MIB;

export const MAX_JSON_DEPTH: number = 64;

/** One span or resource of an OTLP file. Its lines and documents may be of any length. */
export const MAX_OTLP_ITEM_BYTES: number = 4 * MIB;

/** One message of an OTLP protobuf file. */
export const MAX_OTLP_MESSAGE_BYTES: number = 64 * MIB;

/** Spans that wait in memory because the file gives their resource after them. */
export const MAX_OTLP_WAITING_BYTES: number = 32 * MIB;

/** Spans in one of our traces that is read as interrupts. Each takes about 20 bytes, and up to 180 while its CQ is worked on. */
export const MAX_OTLP_SPANS: number = 30_000_000;

/** Arrivals within which a repeated OTLP span is sure to be known. Each takes 32 bytes. */
export const RECENT_SPANS: number = 1_000_000;

/** One pcap record or pcapng block. */
export const MAX_CAPTURE_BLOCK_BYTES: number = 16 * MIB;

/** Interfaces in one section of a pcapng file. */
export const MAX_CAPTURE_INTERFACES: number = 65_536;

/** The start of a file, from which its encoding, format and layout are detected. */
export const HEAD_BYTES: number = 64 * 1024;

/** Names from a file that a message offers as choices. */
export const MAX_LISTED_NAMES: number = 12;

/** Text from a file that a message repeats. */
export const MAX_QUOTED_LENGTH: number = 60;

/** CQs, vectors or IRQ handlers in one recording of interrupts. */
export const MAX_SOURCES: number = 4096;

/** Events in one text recording of interrupts. Each takes about 15 bytes, so that they can be sorted. */
export const MAX_EVENTS: number = 50_000_000;

/** Interrupts whose DPC or softirq has not come, counted once for each CPU and handler. */
export const MAX_WAITING_INTERRUPTS: number = 100_000;

/** Breaches that are listed for one source. The rest are only counted. */
export const MAX_LISTED_BREACHES: number = 1000;

/** The same over all sources. Past it, each source still lists its first breach of each rule. */
export const MAX_LISTED_BREACHES_IN_ALL: number = 50_000;

export const MAX_SOURCE_NAME_LENGTH: number = 2048;
