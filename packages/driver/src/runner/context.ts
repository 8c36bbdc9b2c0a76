import type { HostOptions, SimulatedHost, Simulation } from "@ndkpi/provider";
import type { NTSTATUS } from "@ndkpi/types";

export interface IoctlOptions {
  readonly input?: Uint8Array;
  /** The size of the output buffer. Default 0. */
  readonly outputLength?: number;
  /** A device's name, or a symbolic link's. Default: the first device that the driver made. */
  readonly device?: string;
}

export interface IoctlResult {
  readonly status: NTSTATUS;
  /** As many bytes as the driver put in `IoStatus.Information`. */
  readonly output: Uint8Array;
}

/** A driver whose DriverEntry has succeeded. */
export interface LoadedDriver {
  /** Sends IRP_MJ_DEVICE_CONTROL from a thread of its own, and settles when the IRP is completed. */
  ioctl(code: number, options?: IoctlOptions): Promise<IoctlResult>;
}

/** What a test body is given for one run. */
export interface DriverContext {
  readonly seed: number;
  readonly simulation: Simulation;
  /** The driver's adapters by interface index, for scripted faults. */
  readonly interfaces: Readonly<Record<number, SimulatedHost>>;
  /** Adds a host under the verifier, for a peer. */
  addHost(options?: HostOptions): SimulatedHost;
  /** Runs DriverEntry. If the body does not call it, it is called when the body has ended. */
  load(): Promise<LoadedDriver>;
}

export type DriverTest = (context: DriverContext) => unknown;
