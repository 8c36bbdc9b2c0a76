import { runTask, type Task } from "./tune/trials/tasks.ts";
import type { Reply } from "./tune/trials/workers.ts";

/** A thrown error would lose its class on the way to the main thread, so its name travels beside it. */
export default function serve(task: Task): Promise<Reply> {
  return runTask(task).then(
    (output) => ({ output }),
    (error: Error) => ({ error, errorName: error.name }),
  );
}
