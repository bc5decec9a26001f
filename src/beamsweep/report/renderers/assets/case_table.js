// The table of cases, with its filter, sorting and pages.
const ROWS_A_PAGE = 25;
const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

// A test of a row, from a test of a value. Each distinct value is tested once.
function rowTest(column, holds) {
  const passes = column.values.map(holds);
  return (row) => passes[placeOf(column, row)] ?? false;
}

function comparisonTest(column, sign, operand) {
  const compare = COMPARISONS[sign];
  if (!column.numeric) return rowTest(column, (value) => compare(value.toLowerCase(), operand));
  // A number equals what the table shows for it.
  if (sign === "=") return rowTest(column, (value) => Number(numberText(value)) === Number(operand));
  return rowTest(column, (value) => compare(value, Number(operand)));
}

function holdsWord(column, value, word) {
  const text = valueText(value).toLowerCase();
  if (column.numeric) return text === word;
  // Hashes hold every short word by chance, so only their start counts.
  if (column.name === "case_id" || column.name === "run_id") return word.length > 5 && text.startsWith(word);
  return text.includes(word);
}

function wordTest(word) {
  const searched = COLUMNS.filter((column) => column.main || !column.numeric);
  const tests = searched.map((column) => rowTest(column, (value) => holdsWord(column, value, word)));
  return (row) => tests.some((test) => test(row));
}

// A term of the filter is `column<value`, or a word that any text may hold.
function termTest(term) {
  const [, name, sign, operand] = term.match(/^([^<>=!]+)(<=|>=|!=|<|>|=)(.+)$/) ?? [];
  const column = COLUMN_NAMED.get(name);
  return column ? comparisonTest(column, sign, operand) : wordTest(term);
}

function matchingRows(filter) {
  const signsClosedUp = filter.toLowerCase().replace(/\s*(<=|>=|!=|<|>|=)\s*/g, "$1");
  const tests = (signsClosedUp.match(/\S+/g) ?? []).map(termTest);
  const rows = Array.from({ length: DATA.case_count }, (_, row) => row);
  return rows.filter((row) => tests.every((test) => test(row)));
}

// Values are stored in rising order, and an empty cell goes last either way.
function sortRows(rows, column, ascending) {
  function rank(row) {
    const place = placeOf(column, row);
    if (place < 0) return column.values.length;
    return ascending ? place : -place;
  }
  rows.sort((a, b) => rank(a) - rank(b));
}

function caseRow(row, columns) {
  const cells = columns.map((column) => {
    const text = cellText(column, row);
    return html("td", column.numeric ? { class: "number" } : { title: text }, text);
  });
  const node = html("tr", { tabindex: 0 }, ...cells);
  node.addEventListener("click", () => openCase(row));
  node.addEventListener("keyup", (event) => {
    if (event.key === " ") openCase(row);
  });
  return node;
}

class CaseTable {
  table = document.getElementById("case-table");
  filter = document.getElementById("filter");
  everyColumn = document.getElementById("every-column");
  previous = document.getElementById("previous");
  next = document.getElementById("next");
  status = document.getElementById("shown");
  rows = [];
  first = 0;
  sortedBy = null;
  ascending = true;

  constructor() {
    this.filter.addEventListener("input", () => this.chooseRows());
    this.everyColumn.addEventListener("change", () => this.show());
    this.previous.addEventListener("click", () => this.turnPage(-1));
    this.next.addEventListener("click", () => this.turnPage(1));
    this.chooseRows();
  }

  chooseRows() {
    this.rows = matchingRows(this.filter.value);
    if (this.sortedBy) sortRows(this.rows, this.sortedBy, this.ascending);
    this.first = 0;
    this.show();
  }

  turnPage(pages) {
    this.first += pages * ROWS_A_PAGE;
    this.show();
  }

  sortBy(column) {
    this.ascending = column !== this.sortedBy || !this.ascending;
    this.sortedBy = column;
    this.chooseRows();
  }

  heading(column) {
    let order = "none";
    if (column === this.sortedBy) order = this.ascending ? "ascending" : "descending";
    const attributes = { scope: "col", class: column.numeric ? "number" : "", "aria-sort": order };
    const cell = html("th", attributes, html("button", { type: "button" }, column.name));
    cell.addEventListener("click", () => this.sortBy(column));
    return cell;
  }

  show() {
    const columns = this.everyColumn.checked ? COLUMNS : MAIN_COLUMNS;
    const page = this.rows.slice(this.first, this.first + ROWS_A_PAGE);
    const last = this.first + page.length;
    this.table.tHead.replaceChildren(html("tr", {}, ...columns.map((column) => this.heading(column))));
    this.table.tBodies[0].replaceChildren(...page.map((row) => caseRow(row, columns)));
    if (page.length) {
      this.status.textContent = `${this.first + 1} to ${last} of ${this.rows.length.toLocaleString("en")}`;
    } else {
      this.status.textContent = "No case matches";
    }
    this.previous.disabled = this.first === 0;
    this.next.disabled = last >= this.rows.length;
  }
}
