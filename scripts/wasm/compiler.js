// A thread that runs the AssemblyScript compiler. Given its flags, it answers with the bytes and the exports' signatures.
import { parentPort } from "node:worker_threads";
import asc from "assemblyscript/asc";

const SPANS = { "Span<f64>": "Vector", "Span<i32>": "Indices" };

function typeOf(type, isResult) {
  const kinds = [];
  for (let each = type.classReference; each; each = each.base) {
    if (each.name !== "Object") kinds.push(JSON.stringify(SPANS[each.name] ?? each.name));
  }
  // A parameter needs only its own class; a result is also each class that it extends.
  const pointer = `Pointer<${kinds.slice(0, isResult ? undefined : 1).join(" | ")}>`;
  if (kinds.length > 0) return type.isNullableReference ? `${pointer} | 0` : pointer;
  if (String(type) === "bool") return isResult ? "0 | 1" : "boolean";
  return String(type) === "void" ? "void" : "number";
}

/** The signatures of a file's exports, under the file's path, and likewise for each file that it exports whole. */
function signatures(file) {
  const own = [...(file.exports ?? [])].map(([name, prototype]) => {
    const [{ signature }] = prototype.instances.values();
    const names = prototype.functionTypeNode.parameters.map((parameter) => parameter.name.text);
    const parameters = signature.parameterTypes.map((type, k) => `${names[k]}: ${typeOf(type, false)}`);
    return `${name}(${parameters.join(", ")}): ${typeOf(signature.returnType, true)}`;
  });
  return Object.assign({ [file.internalName]: own }, ...(file.exportsStar ?? []).map(signatures));
}

parentPort.on("message", async ([entry, ...flags]) => {
  const answer = {};
  class Transform {
    // The library then has exp, log and pow without their tables, which are 6 to 8 kB a module and do not compress.
    // The optimiser's own level stays as it is.
    afterParse() {
      this.program.options.shrinkLevelHint = 1;
    }

    afterCompile() {
      answer.exports = signatures(this.program.filesByName.get(entry.replace(/\.ts$/, "")));
    }
  }
  const writeFile = (_, bytes) => {
    answer.bytes = Buffer.from(bytes).toString("base64");
  };
  const stderr = asc.createMemoryStream();
  const { error } = await asc.main([entry, ...flags, "--outFile", "module.wasm"], {
    stderr,
    writeFile,
    transforms: [Transform],
  });
  parentPort.postMessage({ answer, error: error?.message, messages: stderr.toString() });
});
