import { type Code, list, unsigned } from "./bytes.ts";
import { BLOCK, br, get, i32, LOOP, OP, set } from "./opcodes.ts";

/** The start of a segment. It has its number once that segment has begun. */
export interface Label {
  segment: number;
}

/** Code that depends on how many segments there are, and so is written last. */
type Late = () => Code;

/**
 * A function's code as a flat list of segments, any of which can be entered by its number. That is
 * how a function resumes in the middle. Each segment follows the end of one more of the nested
 * blocks, so a jump forward is one branch. A jump backward goes round the loop that holds them.
 */
export class Segments {
  readonly #parts: (Code | Late)[] = [];
  readonly #stateLocal: number;
  #current = 0;

  constructor(stateLocal: number) {
    this.#stateLocal = stateLocal;
  }

  add(...code: Code[]): void {
    this.#parts.push(code);
  }

  /** Ends this segment, which must leave no operand, and begins the next. */
  begin(label: Label = { segment: 0 }): Label {
    this.add(OP.end);
    label.segment = ++this.#current;
    return label;
  }

  /** `depth` counts the blocks that the caller has opened within this segment. */
  jump(label: Label, depth = 0): void {
    const from = this.#current;
    this.#parts.push(() =>
      label.segment > from
        ? br(label.segment - from - 1 + depth)
        : [i32(label.segment), set(this.#stateLocal), br(this.#current - from + depth)],
    );
  }

  /** If the value on the stack is not zero, goes to the code that follows all the segments. */
  leaveIf(): void {
    const from = this.#current;
    this.#parts.push(() => [OP.brIf, unsigned(this.#current - from + 1)]);
  }

  finish(): Code {
    const numbers = Array.from({ length: this.#current + 1 }, (_, segment) => unsigned(segment));
    return [
      [BLOCK, LOOP, numbers.map(() => BLOCK)],
      [get(this.#stateLocal), OP.brTable, list(numbers), 0, OP.end],
      this.#parts.map((part) => (typeof part === "function" ? part() : part)),
      [OP.end, OP.unreachable, OP.end],
    ];
  }
}
