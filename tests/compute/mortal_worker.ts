// The real worker, which also dies on request.
import "../../workers/worker.ts";

addEventListener("message", ({ data }) => {
  if (data.die === "silently") close();
  if (data.die === "by error") throw new Error("struck down");
});
