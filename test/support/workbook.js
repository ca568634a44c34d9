import { strToU8, zipSync } from "fflate";

const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function sheetXml(rows) {
  const cell = (value, at) =>
    typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const cells = (row, i) => row.map((value, j) => cell(value, String.fromCharCode(65 + j) + (i + 1))).join("");
  return `<worksheet><sheetData>${rows.map((row, i) => `<row r="${i + 1}">${cells(row, i)}</row>`).join("")}</sheetData></worksheet>`;
}

/** The least that is an .xlsx file, from each sheet's name to its rows of up to 26 words and numbers. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const listed = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="s${k}"/>`);
  const related = names.map((_, k) => `<Relationship Id="s${k}" Type="${RELATION}/worksheet" Target="s${k}.xml"/>`);
  const parts = [
    ["xl/workbook.xml", `<workbook xmlns:r="${RELATION}"><sheets>${listed.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${related.join("")}</Relationships>`],
    ...names.map((name, k) => [`xl/s${k}.xml`, sheetXml(sheets[name])]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}
