// Lists each part of the models' descriptions, so that an edge imports the part that it needs and names no model.
import { generate, MODELS } from "./files.js";

const PARTS = {
  results: (model) => `catalog/${model}/results`,
  plots: (model) => `catalog/${model}/plots`,
  command: (model) => `catalog/${model}/command`,
  playground: (model) => `catalog/${model}/playground`,
  tasks: (model) => `models/${model}/tasks`,
};

export function buildCatalog() {
  for (const [part, pathOf] of Object.entries(PARTS)) {
    const imports = MODELS.map((model) => `import { ${part} as ${model} } from "../../${pathOf(model)}.js";\n`);
    generate(`catalog/${part}.ts`, `${imports.join("")}\nexport const ${part} = { ${MODELS.join(", ")} };\n`);
  }
}
