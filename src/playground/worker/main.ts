// The playground's worker. It reads the file, fits and draws, so that the page does none of these.
import { resultTable, saveResult, writeTable } from "../../io/index.js";
import { MODELS } from "../catalog.js";
import type { Answer, Question, Reply, Request, Source } from "../protocol.js";
import { call, Session } from "./compute.js";
import { open, outlineOf } from "./file.js";
import { reportOf } from "./report.js";

const send = (reply: Reply): void => postMessage(reply);

async function answer(session: Session, question: Question): Promise<Answer> {
  if (question.kind === "outline") {
    return session.remembered("outline", question, () => outlineOf(session.opened, question.format));
  }
  if (question.kind === "ranges") {
    const { problem } = question;
    return session.remembered("ranges", problem, async () =>
      MODELS[problem.model].ranges({ ...(await session.given(problem, "path")), ...problem.options }, (verb, options) =>
        call(problem.model, verb, options),
      ),
    );
  }
  const { recipe } = question;
  const computed = await session.compute(recipe);
  if (question.kind === "report") return reportOf(recipe, computed, await session.data(recipe), question.width);
  return new Blob([question.what === "result" ? saveResult(computed.saved) : writeTable(resultTable(computed.saved))]);
}

async function begin(source: Source): Promise<Session> {
  return new Session(await open(source), (progress) => send({ kind: "progress", progress }));
}

let current: Promise<Session>;

addEventListener("message", async ({ data: { source, question } }: MessageEvent<Request>) => {
  if (source) current = begin(source);
  try {
    send({ kind: "answer", answer: await answer(await current, question) });
  } catch (error) {
    send({ kind: "error", message: error instanceof Error ? error.message : String(error) });
  }
});
