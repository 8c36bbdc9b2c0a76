import { Diagnostics } from "./diagnostics.ts";

const SKIPPED: string = "A damaged part of the file was skipped, so events are missing.";

/** Also remembers whether events are missing, since no verdict can then be trusted. */
export class LossAwareDiagnostics extends Diagnostics {
  /** Why events are missing, if any are. */
  loss: string | undefined;
  /** Whether whole sources are missing. The others can still be judged. */
  lacksSources: boolean = false;

  lostSources(warning: string): void {
    this.lacksSources = true;
    this.warn(warning);
  }

  /** For events that the recorder itself left out. */
  lost(warning: string): void {
    this.loss ??= warning;
    this.warn(warning);
  }

  override damaged(...problem: Parameters<Diagnostics["damaged"]>): void {
    super.damaged(...problem);
    this.loss ??= SKIPPED;
  }

  override cutOff(...problem: Parameters<Diagnostics["cutOff"]>): void {
    super.cutOff(...problem);
    this.loss ??= SKIPPED;
  }
}
