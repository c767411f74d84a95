// What parts.js must know of a bundle's top level. esbuild has given every name there one meaning in the whole bundle.
import { parse } from "acorn";
import { recursive, simple } from "acorn-walk";

/** Each with its text, its file and the names that it declares. A list of variables counts as several. */
export function statementsOf(code) {
  const files = [];
  const onComment = (isBlock, text, start) => {
    if (!isBlock && code[start - 1] === "\n") files.push({ start, path: text.trim() });
  };
  let next = 0;
  return parse(code, { ecmaVersion: "latest", onComment }).body.flatMap((statement) => {
    while (files[next]?.start < statement.start) next++;
    return (statement.declarations ?? [statement]).map((node) => {
      const text = code.slice(node.start, node.end);
      return {
        node,
        path: files[next - 1]?.path ?? "",
        text: statement.declarations ? `${statement.kind} ${text};` : text,
        names: node.id ? namesIn(node.id) : [],
      };
    });
  });
}

function namesIn(pattern) {
  const names = [];
  recursive(pattern, null, { VariablePattern: ({ name }) => names.push(name), Expression() {} }, undefined, "Pattern");
  return names;
}

/** The names that running a statement uses: not those in its functions, but those in the functions that it calls. */
export function namesUsedAtOnce(statement, homes) {
  const names = [];
  const entered = new Set();
  const run = (node, visit) => {
    if (!/Function/.test(node?.type) || entered.has(node)) return;
    entered.add(node);
    visit(node.body, null);
  };
  recursive(statement, null, {
    Identifier: ({ name }) => names.push(name),
    Function() {},
    PropertyDefinition: ({ value, static: isStatic }, _, visit) => isStatic && value && visit(value, null),
    CallExpression: ({ callee, arguments: args }, _, visit) => {
      for (const node of [callee, ...args]) visit(node, null);
      const home = homes.get(callee.name)?.node;
      // Methods such as `map` call what they are given.
      for (const node of [callee, home?.init ?? home, ...(callee.object ? args : [])]) run(node, visit);
    },
  });
  return names;
}

export function assignsAny(statement, variables) {
  let found = false;
  const note = ({ left, argument }) => {
    found ||= namesIn(left ?? argument).some((name) => variables.has(name));
  };
  simple(statement, { AssignmentExpression: note, UpdateExpression: note });
  return found;
}
