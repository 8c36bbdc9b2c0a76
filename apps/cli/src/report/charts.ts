// What a page's script is given to draw. The script imports these types, so they import nothing.

export interface BarChart {
  readonly kind: "bars";
  readonly xLabel: string;
  readonly yLabel: string;
  readonly labels: readonly string[];
  readonly values: readonly number[];
}

/** What an axis measures. Without a unit, it is a plain number. */
export interface Quantity {
  readonly label: string;
  readonly unit?: "ns" | "%";
  /** The axis is logarithmic if the values span a wide range. */
  readonly mayBeLog?: boolean;
}

export interface LineChart {
  readonly kind: "lines";
  readonly x: Quantity;
  readonly y: Quantity;
  readonly xValues: readonly number[];
  readonly series: readonly {
    readonly label: string;
    readonly values: readonly (number | null)[];
  }[];
  /** The chart is shaded below this. */
  readonly floor?: { readonly label: string; readonly value: number };
}

/** A stretch of time in full detail. Times are nanoseconds after `startNs`. */
export interface Stretch {
  readonly label: string;
  readonly startNs: number;
  readonly placedNs: readonly number[];
  readonly latencyNs: readonly number[];
  readonly raisedNs: readonly number[];
  readonly deferralNs: readonly (number | null)[];
  readonly causes: readonly (string | null)[];
}

export interface TimelineChart {
  readonly kind: "timeline";
  readonly stretches: readonly Stretch[];
  /** The stretch to show first. */
  readonly first: number;
}

export interface Dot {
  readonly label: string;
  readonly p99Ns: number;
  readonly interrupts: number;
}

export interface FrontierChart {
  readonly kind: "frontier";
  readonly yLabel: string;
  readonly goalNs: number | null;
  readonly series: readonly {
    readonly role:
      | "tried"
      | "frontier"
      | "loses throughput"
      | "adaptive"
      | "current"
      | "knee"
      | "recommended";
    readonly dots: readonly Dot[];
  }[];
}

export interface HeatCell {
  readonly value: string;
  readonly detail: string;
  /** From 0 to 1. */
  readonly heat: number;
  readonly missed: boolean;
  readonly best: boolean;
}

export interface HeatMap {
  readonly kind: "heat";
  readonly corner: string;
  readonly columns: readonly string[];
  readonly rows: readonly {
    readonly label: string;
    /** One for each column, or one for them all. */
    readonly cells: readonly HeatCell[];
  }[];
}

export type Chart = BarChart | LineChart | TimelineChart | FrontierChart | HeatMap;
