// One case, in a tooltip or whole in a dialog.
// A column keeps each distinct value once. Its `codes` give each row's place among them, or -1 for an
// empty cell, and are null where every row has the same value.
const COLUMNS = Array.from(document.querySelectorAll("script.case-column"), (script) => JSON.parse(script.textContent));
const MAIN_COLUMNS = COLUMNS.filter((column) => column.main);
const COLUMN_NAMED = new Map(COLUMNS.map((column) => [column.name.toLowerCase(), column]));

function placeOf(column, row) {
  return column.codes ? column.codes[row] : 0;
}

function valueText(value) {
  if (typeof value === "number") return numberText(value);
  return value ?? "";
}

function cellText(column, row) {
  return valueText(column.values[placeOf(column, row)]);
}

function filledCells(row, columns) {
  return columns.map((column) => [column.name, cellText(column, row)]).filter(([, text]) => text);
}

function describeCase(row) {
  return filledCells(row, MAIN_COLUMNS).map(([name, text]) => [name, shortened(text, 160)]);
}

function drawPath({ x, y, x_label, y_label }) {
  const fromZero = (values) => [1.05 * Math.min(0, ...values), 1.05 * Math.max(1e-9, ...values)];
  const panel = {
    x_label,
    y_label,
    title: "",
    spoken: "The case's path",
    series: [{ kind: "line", x, y, style: { colour: "#0072B2", width: 1.4, dash: [] } }],
    limits: [fromZero(x), fromZero(y)],
    categories: [],
    x_categories: [],
    remarks: [],
    facets: [],
  };
  return drawPanel(panel, 700, 280);
}

function openCase(row) {
  const dialog = document.getElementById("case");
  dialog.querySelector("h3").textContent = `Case ${cellText(COLUMN_NAMED.get("case_id"), row)}`;
  dialog.querySelector("dl").replaceChildren(...definitions(filledCells(row, COLUMNS)));
  const panels = dialog.querySelector(".panels");
  const path = DATA.paths[row];
  panels.replaceChildren();
  if (path) panels.append(drawPath(path));
  hideTip();
  dialog.showModal();
}
