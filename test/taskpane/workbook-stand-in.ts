const [QUERY, METHOD, SET] = [2, 3, 4];

const nameOf = (row, column) => String.fromCharCode(65 + column) + (row + 1);
const placeOf = (name) => ({ row: Number(name.slice(1)) - 1, column: name.charCodeAt(0) - 65 });

function mapCells({ row, column, rows, columns }, read) {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => read(nameOf(row + i, column + j), i, j)),
  );
}

function addressOf(range) {
  const names = mapCells(range, (name) => name).flat();
  return names.length === 1 ? names[0] : `${names[0]}:${names.at(-1)}`;
}

function rangeAt(address) {
  const [first, last = first] = address.split(":").map(placeOf);
  return { ...first, rows: last.row - first.row + 1, columns: last.column - first.column + 1 };
}

/**
 * One sheet, columns A to Z, that answers office.js's requests. A cell is a constant or `{ value, formula, format }`.
 * `changes` lists each request to change it as `[address, property or method, argument]`.
 */
export function workbookStandIn() {
  const book = { cells: {}, selection: "A1", changes: [], isProtected: false, answer };
  const cellAt = (name) => {
    const cell = book.cells[name] ?? "";
    return typeof cell === "object" ? cell : { value: cell, formula: cell };
  };
  const typeOf = ({ value }) =>
    value === "" ? "Empty" : typeof value === "number" ? "Double" : value.startsWith("#") ? "Error" : "String";

  function objectAt(id, paths) {
    const { Name: name, ParentObjectPathId: parentId, ArgumentInfo } = paths[id];
    const parent = parentId ? objectAt(parentId, paths) : {};
    const [row, column, rows = 1, columns = 1] = ArgumentInfo?.Arguments ?? [];
    if (name === "GetSelectedRange") return rangeAt(book.selection);
    if (name === "GetActiveCell") return rangeAt(book.selection.split(":")[0]);
    if (name === "GetRangeByIndexes") return { row, column, rows, columns };
    if (name === "GetCell") return { row: parent.row + row, column: parent.column + column, rows, columns };
    return parent.rows ? { ...parent, part: name } : {};
  }

  function propertiesOf(range) {
    if (!range.rows) return { Id: "{1}", Name: "Sheet1" };
    return {
      Address: `Sheet1!${addressOf(range)}`,
      RowIndex: range.row,
      ColumnIndex: range.column,
      Values: mapCells(range, (name) => cellAt(name).value),
      ValueTypes: mapCells(range, (name) => typeOf(cellAt(name))),
      Formulas: mapCells(range, (name) => cellAt(name).formula),
      NumberFormat: mapCells(range, (name) => cellAt(name).format ?? "General"),
    };
  }

  function answer({ ActionType: type, Name: name, ObjectPathId: id, ArgumentInfo, QueryInfo }, { ObjectPaths }) {
    if (![QUERY, METHOD, SET].includes(type)) return undefined;
    const target = objectAt(id, ObjectPaths);
    if (type === QUERY) {
      const asked = (QueryInfo.Select ?? []).map((key) => key.toLowerCase());
      return Object.fromEntries(
        Object.entries(propertiesOf(target)).filter(([key]) => asked.includes(key.toLowerCase())),
      );
    }
    if (!target.rows || name.startsWith("_")) return undefined;
    if (book.isProtected) throw Object.assign(new Error("Access is denied."), { code: "AccessDenied" });
    book.changes.push([addressOf(target), (target.part ?? "") + name, ArgumentInfo.Arguments[0]]);
    return undefined;
  }
  return book;
}
