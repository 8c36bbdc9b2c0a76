import { APC_LEVEL } from "../kernel/irql.ts";
import type { Kernel, Routines } from "../kernel/kernel.ts";
import { hex } from "../machine/violations.ts";
import { format } from "./format.ts";

/** Printing, assertions, and the ways in which the C part reports a mistake. */
export function debuggingRoutines(kernel: Kernel): Routines {
  const { machine, memory, scheduler } = kernel;
  return {
    /** Writes what fits in `room` characters, with no zero after it. Returns the whole length. */
    NdkpiFormat(target, room, width, pattern, list) {
      const text = format(memory, pattern, width, list);
      memory.setText(target, room < 0 ? text : text.slice(0, room), width);
      return text.length;
    },
    NdkpiPrint: (pattern, list) =>
      kernel.output.print(Buffer.from(format(memory, pattern, 1, list), "latin1").toString()),

    NdkpiAssertionFailed(expression, message, width) {
      const said = message === 0 ? "" : ` ${memory.text(message, width)}`.trimEnd();
      machine.fail(
        "assertion-failed",
        `This assertion is false: ${memory.text(expression)}.${said}`,
      );
    },
    NdkpiPagedCode() {
      scheduler.current.routine = "A pageable function";
      kernel.requireAtMost(APC_LEVEL);
    },
    KeBugCheckEx: (code, ...parameters) =>
      machine.fail(
        "bug-check",
        `The driver stopped the machine with bug check ${hex(code)} (${parameters.map(hex).join(", ")}).`,
      ),
    NdkpiRaise: (what) => machine.fail("bug-check", `The driver ${memory.text(what)}.`),
    NdkpiMisuse: (what) => kernel.misuse(memory.text(what)),
    NdkpiRefuse(status, why, name) {
      const named =
        name === 0 ? "" : ` "${memory.text(memory.pointer(name + 8), 2, memory.uint16(name) / 2)}"`;
      return kernel.refuse(status, `${machine.routine} ${memory.text(why)}${named}`);
    },

    NdkpiWaitsFor(purpose) {
      scheduler.current.purpose = purpose === 0 ? null : `waits for ${memory.text(purpose)}`;
    },
    /** Names what is at fault if the kernel alone is on the stack: a routine, or for NULL the caller. */
    NdkpiBlame(routine) {
      scheduler.current.origin = routine === 0 ? machine.trace : [-routine];
    },
  };
}
