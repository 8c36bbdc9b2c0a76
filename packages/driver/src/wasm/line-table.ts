import { Reader } from "./bytes.ts";
import { countUpTo } from "./count-up-to.ts";

interface Place {
  readonly file: string;
  readonly line: number;
}

interface Row extends Place {
  readonly address: number;
}

const EXTENDED = 0;
const [COPY, ADVANCE_PC, ADVANCE_LINE, SET_FILE, CONST_ADD_PC] = [1, 2, 3, 4, 8];
const [END_SEQUENCE, SET_ADDRESS] = [1, 2];

/** Says which line of source each instruction came from. Reads DWARF 4. */
export class LineTable {
  readonly #rows: Row[] = [];

  constructor(section: Buffer) {
    for (const reader = new Reader(section); !reader.isDone; )
      this.#readUnit(new Reader(reader.take(reader.take(4).readUInt32LE())));
    this.#rows.sort((a, b) => a.address - b.address);
  }

  /** An instruction that the compiler added has no line, and takes the nearest in its function. */
  placeOf(address: number, functionStart: number, functionEnd: number): Place {
    const rows = this.#rows;
    const after = countUpTo(rows, (row) => row.address, address);
    for (const step of [1, -1])
      for (let index = after - 1; ; index += step) {
        const row = rows[index];
        if (!row || row.address < functionStart || row.address >= functionEnd) break;
        if (row.line > 0) return { file: row.file, line: row.line };
      }
    return { file: "", line: 0 };
  }

  #readUnit(reader: Reader): void {
    // The version, the header's length, and three settings that are the same for all WebAssembly.
    reader.take(9);
    const lineBase = reader.take(1).readInt8();
    const [lineRange, opcodeBase] = [reader.byte(), reader.byte()];
    const operandCounts = reader.take(opcodeBase - 1);
    const files = readFiles(reader);

    let [address, file, line] = [0, 1, 1];
    const addRow = (): unknown => this.#rows.push({ address, file: files[file - 1] ?? "", line });
    while (!reader.isDone) {
      const opcode = reader.byte();
      if (opcode >= opcodeBase) {
        address += Math.floor((opcode - opcodeBase) / lineRange);
        line += lineBase + ((opcode - opcodeBase) % lineRange);
        addRow();
      } else if (opcode === EXTENDED) {
        const extended = reader.sized();
        if (extended[0] === SET_ADDRESS) address = extended.readUInt32LE(1);
        if (extended[0] === END_SEQUENCE) [address, file, line] = [0, 1, 1];
      } else if (opcode === COPY) addRow();
      else if (opcode === ADVANCE_PC) address += reader.unsigned();
      else if (opcode === ADVANCE_LINE) line += Number(reader.signed());
      else if (opcode === SET_FILE) file = reader.unsigned();
      else if (opcode === CONST_ADD_PC) address += Math.floor((255 - opcodeBase) / lineRange);
      else for (let left = operandCounts[opcode - 1] ?? 0; left > 0; left--) reader.unsigned();
    }
  }
}

function readFiles(reader: Reader): string[] {
  const folders: string[] = [];
  for (let name = reader.zeroTerminated(); name; name = reader.zeroTerminated()) folders.push(name);
  const files: string[] = [];
  for (let name = reader.zeroTerminated(); name; name = reader.zeroTerminated()) {
    const folder = folders[reader.unsigned() - 1];
    // The time of its last change, and its length.
    reader.unsigned();
    reader.unsigned();
    files.push(folder ? `${folder}/${name}` : name);
  }
  return files;
}
