import { Timestamp } from "../../../time/timestamp.ts";

/** When and where in the file something became known. */
export interface Moment {
  readonly time: Timestamp;
  readonly offset: number;
}

/** One captured packet. A format fills the same one again and again, so that none is allocated. */
export class Packet implements Moment {
  readonly time: Timestamp = new Timestamp();
  linkType: number = 0;
  /** Its captured bytes lie in `view`, from `start` to `end`. */
  view: DataView = new DataView(new ArrayBuffer(0));
  start: number = 0;
  end: number = 0;
  /** Its length on the wire, of which the snap length may have cut off a part. */
  wireBytes: number = 0;
  /** Where its record begins in the file. */
  offset: number = 0;
}

export type PacketHandler = (packet: Packet) => void;

/** A copy that outlives its packet. */
export function keptMoment({ time, offset }: Moment): Moment {
  return { time: time.copy(), offset };
}
