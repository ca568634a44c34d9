// The playground's worker. It reads the files, fits and draws, so that the page does none of these.
import type { Progress } from "../../index.js";
import type { Answer, Contents, Question, Reply, Request } from "../protocol.js";
import { openCoverage } from "./coverage.js";
import { openCells } from "./h5ad.js";
import type { Opened } from "./opened.js";
import { downloadOf, reportOf } from "./report.js";
import { Session } from "./session.js";
import { TableFile } from "./table.js";

const send = (reply: Reply): void => postMessage(reply);

async function open(contents: Contents): Promise<Opened> {
  if (contents.kind === "coverage") return openCoverage(contents.files);
  return contents.kind === "h5ad" ? openCells(contents.file, contents.hdf5) : TableFile.open(contents.file);
}

function answer(session: Session, question: Question): Promise<Answer> {
  switch (question.kind) {
    case "parts":
      return session.opened.parts();
    case "outline":
      return session.opened.outline(question.format);
    case "ranges":
      return session.ranges(question.problem);
    case "report":
      return reportOf(session, question);
    case "download":
      return downloadOf(session, question);
  }
}

let current: Promise<Session>;

addEventListener("message", async ({ data: { contents, question } }: MessageEvent<Request>) => {
  const onProgress = (progress: Progress): void => send({ kind: "progress", progress });
  if (contents) current = open(contents).then((opened) => new Session(opened, onProgress));
  try {
    send({ kind: "answer", answer: await answer(await current, question) });
  } catch (error) {
    send({ kind: "error", message: error instanceof Error ? error.message : String(error) });
  }
});
