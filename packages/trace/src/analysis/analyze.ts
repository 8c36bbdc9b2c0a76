import { LossAwareDiagnostics } from "../diagnostics/loss-aware-diagnostics.ts";
import { nameOf, withBytes } from "../input/bytes.ts";
import { checkOptions } from "../recordings/reading-options.ts";
import type { Analysis } from "./analysis.ts";
import { openRecording } from "./open-recording.ts";
import { type AnalyzeOptions, analyzeOptionsSchema, givenModeration } from "./options.ts";
import { Sources } from "./sources.ts";

/**
 * Reads a recording of interrupts from a path or a stream of bytes, gzipped or not. For each source
 * it gives the timing, the settings that the timing suggests, and whether the contract was kept.
 * @throws InputError if the input or the options cannot be used.
 */
export async function analyze(
  input: string | AsyncIterable<Uint8Array>,
  options: AnalyzeOptions = {},
): Promise<Analysis> {
  const name = nameOf(input, options.name);
  const checked = checkOptions(analyzeOptionsSchema, options, name);
  const moderation = givenModeration(checked, name);
  const diagnostics = new LossAwareDiagnostics(name, checked.skipDamaged ?? false);

  return withBytes(input, diagnostics, async (bytes): Promise<Analysis> => {
    const { input: opened, reader } = await openRecording(bytes, checked.format, diagnostics);
    const { name: format, meaning, isSimulated } = reader;
    const sources = new Sources(
      {
        moderation,
        cqDepth: checked.cqDepth,
        toleranceNs: checked.toleranceNs ?? 0,
        settleNs: checked.settleNs,
        activity: checked.activity ?? false,
        isExhaustive: isSimulated,
        recordsHandling: isSimulated,
      },
      diagnostics,
    );
    await reader.read(opened, { options: checked, diagnostics }, (...source) =>
      sources.open(...source),
    );
    if (!sources.hasSignals)
      throw diagnostics.error([...diagnostics.warnings, reader.whenEmpty].join(" "));
    const figures = sources.finish();
    return { formatVersion: 1, name, format, meaning, ...figures, warnings: diagnostics.warnings };
  });
}
