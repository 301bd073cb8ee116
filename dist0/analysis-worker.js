// Data and parser: d663ddcc507b572c4a75de46e0a7f6791fc8f867930369259bde74be4caf4ac7

// src/base/failure.ts
var SYSTEM_ERRORS = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EISDIR: "it is a folder",
  ELOOP: "its links form a loop",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "no such file or folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only"
};
function errorCode(error) {
  const systemError = error instanceof Error ? error : void 0;
  return systemError?.code;
}
function describeError(error) {
  const message = error instanceof Error ? error.message : String(error);
  return SYSTEM_ERRORS[errorCode(error) ?? ""] ?? message.trim().replace(/\s*\n\s*/g, " ");
}

// src/base/word-tables.ts
function words(text) {
  return new Set(text.split(/\s+/));
}
function byWord(entries) {
  return new Map(entries.flatMap(([names2, value]) => names2.split(" ").map((name) => [name, value])));
}
function exactly(names2) {
  return new RegExp(`^(?:${names2.replaceAll(" ", "|")})$`);
}
function anyOf(patterns) {
  return patterns.length === 0 ? /(?!)/ : new RegExp(patterns.map(({ source }) => source).join("|"));
}

// src/facts/facts.ts
var UNKNOWN = 0;
var NULL = 1;

// src/facts/type-ref.ts
function partName(part) {
  return typeof part === "string" ? part : part[0];
}
function partArguments(part) {
  return typeof part === "string" ? [] : part.slice(1);
}
function lower(name) {
  const folded = name.toLowerCase();
  if (folded === name || !/[\x80-\xff]/.test(name)) return folded;
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
function shortName(name) {
  return name.slice(name.lastIndexOf("\\") + 1);
}
var ACCESSOR_PREFIX = /^(?:get|set|is|has)(?=.)/i;
var LETTER_G = 103;
var LETTER_I = 105;
var LETTER_S = 115;
function hasAccessorPrefix(name) {
  const first = name.length > 2 ? name.charCodeAt(0) | 32 : 0;
  return (first === LETTER_S || first >= LETTER_G && first <= LETTER_I) && ACCESSOR_PREFIX.test(name);
}
var NAME = /^\\?[A-Za-z_\x80-\xff][\w\\\x80-\xff]*$/;
var LONGEST_NAME = 200;
function isName(text) {
  return text.length <= LONGEST_NAME && NAME.test(text);
}

// src/facts/summary/state/channels.ts
var DEEPEST = 4;
function receiveFrom({ recorder }, channel) {
  return recorder.intern(`escaped ${channel}`, ["escaped", channel]);
}
function sendTo(scope, channel, value) {
  if (mayHoldObject(scope, value)) scope.recorder.facts.globals.push(["escaped", channel, value]);
}
function recordElementWrite(scope, base, key, value) {
  if (!mayBeObject(scope, base, 0) || !(mayHoldObject(scope, value) || mayBeObject(scope, key, 0))) return;
  scope.recorder.facts.globals.push(["escaped", "element", scope.recorder.tuple([base, key, value])]);
}
function mayHoldObject(scope, value) {
  const term = scope.recorder.term(value);
  return term[0] === "array" || term[0] === "tuple" ? term.length > 1 : mayBeObject(scope, value, 0);
}
function mayBeObject(scope, value, depth) {
  const term = scope.recorder.term(value);
  switch (term[0]) {
    case "unknown":
    case "string":
    case "className":
    case "array":
    case "tuple":
    case "arithmetic":
      return false;
    case "type":
      return term[1].some((part) => partName(part).startsWith("\\"));
    case "isNot":
    case "passed":
      return depth >= DEEPEST * 2 || mayBeObject(scope, term[1], depth + 1);
    case "union": {
      const [, ...alternatives] = term;
      return depth >= DEEPEST || alternatives.some((inner) => mayBeObject(scope, inner, depth + 1));
    }
    default:
      return true;
  }
}

// src/facts/summary/state/scope.ts
var READ = { access: "read" };
function evaluate(scope, node, context = READ) {
  return scope.visitor.evaluate(scope, node, context);
}
function walkStatement(scope, statement, listed = false) {
  scope.visitor.walk(scope, statement, listed);
}
function walkStatements(scope, statements2) {
  for (const statement of statements2) scope.visitor.walk(scope, statement, true);
}
function thisValue({ recorder, class: owner }) {
  if (!owner) return UNKNOWN;
  owner.self ??= recorder.add(["this", owner.index]);
  return owner.self;
}
function sourceTerm({ recorder }, value) {
  let term = recorder.term(value);
  for (let depth = 0; depth < 8; depth++) {
    const source = aliasedBy(recorder, term);
    if (source === void 0) break;
    term = recorder.term(source);
  }
  return term;
}
function aliasedBy(recorder, term) {
  if (term[0] === "passed" || term[0] === "documented") return term[1];
  if (term[0] !== "union") return void 0;
  const isWithGlobal = term.length === 3 && recorder.term(term[2] ?? UNKNOWN)[0] === "global";
  return term.length === 2 || isWithGlobal ? term[1] : void 0;
}

// src/facts/summary/declarations/rebinding.ts
function recordRebinding(scope, { form, target, args }) {
  const { recorder } = scope;
  const { facts } = recorder;
  facts.bindsClosures = true;
  const [callee = UNKNOWN, object = NULL] = form === "static" ? args : [target, ...args];
  sendTo(scope, "bound", object);
  const term = sourceTerm(scope, callee);
  const closure = term[0] === "closure" ? facts.functions[term[1]] : void 0;
  if (!closure || object === NULL || scope.class && object === thisValue(scope)) return;
  const known = recorder.reboundObjects.get(closure);
  if (known !== void 0) return recorder.extend(known, object);
  const receiver = recorder.cell(object);
  if (scope.class) recorder.extend(receiver, thisValue(scope));
  recorder.reboundObjects.set(closure, receiver);
  const sharesThis = (position) => facts.functions[position]?.class === closure.class;
  for (const use2 of facts.uses.slice(closure.firstUse, closure.endUse)) {
    if (use2.own && sharesThis(use2.scope)) [use2.own, use2.receiver] = [void 0, receiver];
  }
  for (const call2 of facts.calls.slice(closure.firstCall, closure.endCall)) {
    const isOnThis = call2.own !== void 0 && call2.form === "method";
    if (isOnThis && sharesThis(call2.scope)) [call2.own, call2.target] = [void 0, receiver];
  }
}

// src/facts/summary/state/observations.ts
function observe(scope, kind, value, by, offset, details) {
  const term = scope.recorder.term(value)[0];
  const holdsNoObject = term === "type" || term === "unknown" || (term === "array" || term === "tuple") && (kind === "foreach" || kind === "cast");
  if (!holdsNoObject) {
    scope.recorder.facts.observations.push({
      kind,
      value,
      by,
      name: details?.name,
      only: details?.only,
      call: details?.call,
      scope: scope.index,
      line: scope.recorder.lineAt(offset)
    });
  }
}
function noteCaught(scope, className) {
  const isError = /^\\?(?:Throwable|Error|TypeError|ArgumentCountError)$/i.test(className);
  if (isError) scope.function.catchesErrors = scope.recorder.facts.catchesErrors = true;
  return isError;
}
function observeAtLine({ recorder, index }, kind, value, by, line) {
  recorder.facts.observations.push({
    kind,
    value,
    by,
    name: void 0,
    only: void 0,
    call: void 0,
    scope: index,
    line
  });
}

// src/php/limits.ts
var MAX_FILE_SIZE = 16 * 1024 * 1024;
var MAX_TOKENS = 5e6;
var MAX_NAME_LENGTH = 1e3;
var MAX_NESTING = 500;

// src/php/walk.ts
function optional(node, visit) {
  if (node !== void 0) visit(node);
}
function each(nodes, visit) {
  if (nodes !== void 0) for (const node of nodes) visit(node);
}
function inArguments(args, visit) {
  if (args !== void 0) for (const item of args.items) visit(item.value);
}
function inAttributes(groups, visit) {
  if (groups === void 0) return;
  for (const group of groups) {
    for (const attribute of group.attributes) {
      visit(attribute.name);
      inArguments(attribute.args, visit);
    }
  }
}
function inParameters(parameters, visit) {
  for (const parameter2 of parameters) {
    inAttributes(parameter2.attributes, visit);
    optional(parameter2.type, visit);
    visit(parameter2.name);
    optional(parameter2.default, visit);
    inHooks(parameter2.hooks, visit);
  }
}
function inHooks(hooks, visit) {
  if (hooks === void 0) return;
  for (const hook of hooks.items) {
    inAttributes(hook.attributes, visit);
    visit(hook.name);
    inParameters(hook.parameters, visit);
    optional(hook.body, visit);
  }
}
function inDeclarators(declarators, visit) {
  for (const { name, value } of declarators) {
    visit(name);
    visit(value);
  }
}
function forEachChild(node, visit) {
  switch (node.kind) {
    case "variable":
    case "identifier":
    case "name":
    case "string":
    case "number":
    case "break":
    case "continue":
    case "goto":
    case "label":
    case "html":
    case "halt":
    case "use":
      return;
    case "methodCall":
      visit(node.object);
      visit(node.name);
      return inArguments(node.args, visit);
    case "property":
      visit(node.object);
      return visit(node.name);
    case "expression":
      return visit(node.expression);
    case "constant":
    case "dynamicVariable":
      return visit(node.name);
    case "block":
    case "namespace":
      return each(node.statements, visit);
    case "assign":
      visit(node.target);
      return visit(node.value);
    case "binary":
      visit(node.left);
      return visit(node.right);
    case "array":
      for (const item of node.items) {
        if (item === null) continue;
        optional(item.key, visit);
        visit(item.value);
      }
      return;
    case "call":
      visit(node.callee);
      return inArguments(node.args, visit);
    case "offset":
      visit(node.base);
      return optional(node.offset, visit);
    case "staticProperty":
    case "classConstant":
      visit(node.class);
      return visit(node.name);
    case "staticCall":
      visit(node.class);
      visit(node.name);
      return inArguments(node.args, visit);
    case "new":
      visit(node.class);
      return inArguments(node.args, visit);
    case "if":
    case "ternary":
      visit(node.condition);
      optional(node.then, visit);
      return optional(node.else, visit);
    case "return":
      return optional(node.value, visit);
    case "unary":
    case "cast":
      return visit(node.operand);
    case "construct":
    case "echo":
    case "unset":
    case "global":
      return each(node.operands, visit);
    case "parens":
      return visit(node.inner);
    case "template":
      return each(node.parts, visit);
    case "update":
      return visit(node.target);
    case "instanceof":
      visit(node.operand);
      return visit(node.class);
    case "match":
      visit(node.subject);
      for (const arm of node.arms) {
        each(arm.conditions, visit);
        visit(arm.body);
      }
      return;
    case "nullableType":
      return visit(node.type);
    case "unionType":
    case "intersectionType":
      return each(node.types, visit);
    case "method":
    case "function":
    case "closure":
    case "arrowFunction":
      inAttributes(node.attributes, visit);
      if (node.kind === "method" || node.kind === "function") visit(node.name);
      inParameters(node.parameters, visit);
      if (node.kind === "closure") for (const use2 of node.uses) visit(use2.variable);
      optional(node.returnType, visit);
      return optional(node.body, visit);
    case "class":
      inAttributes(node.attributes, visit);
      optional(node.name, visit);
      optional(node.backingType, visit);
      optional(node.parent, visit);
      each(node.interfaces, visit);
      return each(node.members, visit);
    case "propertyDeclaration":
      inAttributes(node.attributes, visit);
      optional(node.type, visit);
      for (const declarator2 of node.declarators) {
        visit(declarator2.name);
        optional(declarator2.default, visit);
      }
      return inHooks(node.hooks, visit);
    case "classConstantDeclaration":
      inAttributes(node.attributes, visit);
      optional(node.type, visit);
      return inDeclarators(node.declarators, visit);
    case "enumCase":
      inAttributes(node.attributes, visit);
      visit(node.name);
      return optional(node.value, visit);
    case "traitUse":
      each(node.traits, visit);
      for (const adaptation of node.adaptations) {
        optional(adaptation.trait, visit);
        visit(adaptation.method);
        optional(adaptation.alias, visit);
        each(adaptation.insteadOf, visit);
      }
      return;
    case "static":
      for (const item of node.variables) {
        visit(item.variable);
        optional(item.default, visit);
      }
      return;
    case "while":
      visit(node.condition);
      return visit(node.body);
    case "do":
      visit(node.body);
      return visit(node.condition);
    case "for":
      each(node.init, visit);
      each(node.conditions, visit);
      each(node.steps, visit);
      return visit(node.body);
    case "foreach":
      visit(node.subject);
      optional(node.key, visit);
      visit(node.value);
      return visit(node.body);
    case "switch":
      visit(node.subject);
      for (const branch2 of node.cases) {
        optional(branch2.test, visit);
        each(branch2.statements, visit);
      }
      return;
    case "try":
      visit(node.body);
      for (const handler of node.catches) {
        each(handler.types, visit);
        optional(handler.variable, visit);
        visit(handler.body);
      }
      return optional(node.finally, visit);
    case "declare":
      inDeclarators(node.directives, visit);
      return optional(node.body, visit);
    case "const":
      inAttributes(node.attributes, visit);
      return inDeclarators(node.declarators, visit);
    default:
      return node;
  }
}
function walk(roots, visit) {
  const pending = "kind" in roots ? [roots] : roots.toReversed();
  const push = (child) => {
    pending.push(child);
  };
  for (let node = pending.pop(); node !== void 0; node = pending.pop()) {
    if (visit(node) === false) continue;
    let low = pending.length;
    forEachChild(node, push);
    for (let high = pending.length - 1; low < high; low++, high--) {
      const child = pending[low];
      pending[low] = pending[high];
      pending[high] = child;
    }
  }
}

// src/facts/summary/expressions/class-names.ts
function classNameOf(scope, name) {
  const keyword = keywordOf(name);
  if (keyword === "self" || keyword === "static") return scope.class?.facts.name;
  return keyword === "parent" ? scope.class?.facts.parent : scope.names.class(name.text);
}
function keywordOf({ text }) {
  return text.length > 6 ? "" : lower(text);
}
function evaluateClass(scope, node) {
  const { recorder } = scope;
  if (node.kind !== "name") return recorder.add(["classOf", evaluate(scope, node)]);
  const keyword = keywordOf(node);
  const late = keyword === "static" || keyword === "self" && scope.class?.facts.form === "trait";
  if (late && scope.class) return recorder.intern(`static ${scope.class.index}`, ["classOf", thisValue(scope)]);
  const name = classNameOf(scope, node);
  return name === void 0 ? UNKNOWN : recorder.className(name);
}

// src/facts/summary/state/shapes.ts
function unwrapped(expression) {
  let inner = expression;
  while (inner.kind === "parens") inner = inner.inner;
  return inner;
}
function isThis(expression) {
  const inner = unwrapped(expression);
  return inner.kind === "variable" && inner.name === "this";
}
function ownField(expression) {
  const inner = expression && unwrapped(expression);
  return inner?.kind === "property" && isThis(inner.object) && inner.name.kind === "identifier" ? inner.name.text : void 0;
}
function isConstant(expression, name) {
  const inner = expression && unwrapped(expression);
  return inner?.kind === "constant" && inner.name.text.replace(/^\\/, "").toLowerCase() === name;
}
function isParent(node) {
  return node.kind === "name" && /^parent$/i.test(node.text);
}
function concatenatedParts(expression) {
  const parts = [];
  let node = unwrapped(expression);
  for (; node.kind === "binary" && node.operator === "."; node = unwrapped(node.left)) parts.push(node.right);
  return [...node.kind === "template" ? node.parts : [node], ...parts.reverse()];
}

// src/facts/summary/state/literals.ts
var LONGEST_LITERAL = 200;
var ANNOTATION_OPTION = /\b(\w+)['"]? ?[:=] ?(?:['"]([^'"]*)|(\w+))/g;
var WORD = /\w+/g;
function recordKey({ recorder, index }, key) {
  if (recorder.keyScopes.get(key) === index || !isName(key)) return;
  recorder.keyScopes.set(key, index);
  recorder.facts.literals.keys.push([key, index]);
}
function recordOption({ recorder, vocabulary }, name, value) {
  if (!vocabulary.isOption(name)) return;
  const { options } = recorder.facts.literals;
  walk(value, (node) => {
    if (node.kind === "string") options.push([name, node.value, recorder.lineAt(node.start)]);
    if (node.kind === "constant") options.push([name, lower(node.name.text), recorder.lineAt(node.start)]);
    if (node.kind === "classConstant") options.push([name, "*", recorder.lineAt(node.start)]);
    return node.kind !== "closure" && node.kind !== "arrowFunction";
  });
}
function recordOptionsIn(scope, items) {
  let previous;
  for (const { name, value } of items) {
    if (name !== void 0) recordOption(scope, name, value);
    else if (previous?.kind === "string" && value.kind === "string") recordOption(scope, previous.value, value);
    previous = value;
  }
}
function recordAnnotationOptions({ recorder, vocabulary }, text, offset) {
  for (const [, name = "", quoted, bare = ""] of text.matchAll(ANNOTATION_OPTION)) {
    if (!vocabulary.isOption(name)) continue;
    recorder.facts.literals.options.push([name, quoted ?? bare, recorder.lineAt(offset)]);
  }
}
function recordLiteralArguments(scope, call2, { items }) {
  const literals2 = items.map(({ value }) => literalOf(scope, value));
  if (literals2.some((literal) => literal !== null)) call2.literals = literals2;
}
function recordAllStrings({ recorder }) {
  const { strings: strings2 } = recorder.facts.literals;
  if (strings2.length > 0) return;
  const visit = (node) => {
    const isText = node.kind === "string" || node.kind === "template" || node.kind === "binary" && node.operator === ".";
    if (!isText) return true;
    const parts = concatenatedParts(node);
    const text = parts.map((part) => part.kind === "string" ? part.value : " ").join("");
    strings2.push([text, recorder.lineAt(node.start)]);
    const computed = parts.filter((part) => part.kind !== "string");
    walk(computed, visit);
    return false;
  };
  walk(recorder.tree.statements, visit);
}
function recordCapitalisedWords({ facts, source }) {
  if (facts.literals.words.length > 0) return;
  facts.literals.words = [...new Set(source.match(WORD))].filter((word) => /[A-Z]/.test(word));
}
function literalOf(scope, node) {
  if (node.kind !== "array") return scalarOf(scope, node);
  return node.items.flatMap((item) => {
    if (!item) return [];
    const key = item.key ? scalarOf(scope, item.key) : null;
    return [[key, scalarOf(scope, item.value)]];
  });
}
function scalarOf(scope, expression) {
  const parts = concatenatedParts(expression).map((part) => partOf(scope, part));
  const [first = null] = parts;
  if (parts.length === 1 || parts.every((part) => part === null)) return first;
  const text = parts.map((part) => typeof part === "string" ? part : part?.className ?? "*").join("");
  return text.length > LONGEST_LITERAL ? null : text;
}
function partOf(scope, node) {
  if (node.kind === "string") return node.value.length > LONGEST_LITERAL ? null : node.value;
  if (node.kind !== "classConstant" || node.class.kind !== "name" || node.name.kind !== "identifier") return null;
  const className = lower(node.name.text) === "class" ? classNameOf(scope, node.class) : void 0;
  return className === void 0 ? null : { className };
}

// src/facts/summary/state/mentions.ts
var WORD2 = /[A-Za-z_\x80-\xff][\w\x80-\xff]*/g;
var MEMBER = /(->|function[ \t]+&?|[:@.])([A-Za-z_]\w*)/g;
var OPERATOR_WORD = "(?!(?:and|or|xor|not|in|as|is|instanceof|matches|contains|new|return|echo|print|throw|else|yield|use|function|public|protected|private|static|class|extends|implements)\\b)";
var PROSE = new RegExp(
  `(?:\\(\\)["'\`]?|(?:^| )${OPERATOR_WORD}[A-Za-z]{2,20}) ${OPERATOR_WORD}[a-z]{2,20}(?:[ ,]|\\.?$)`
);
function mentionString(recorder, text, offset, isKey) {
  if (isName(text)) {
    if (!isKey || hasAccessorPrefix(text)) {
      recorder.mention("string", text.startsWith("\\") ? text.slice(1) : text, offset);
    }
    return true;
  }
  if (MAY_NAME_MEMBER.test(text)) mentionMembers(recorder, text, offset);
  return false;
}
var MAY_NAME_MEMBER = /->|::|[:@. &](?:get|set|is|has)|\0|:pr| \{/i;
function mentionMembers(recorder, text, offset) {
  mentionStoredNames(recorder, text, offset);
  const isProse = PROSE.test(text);
  for (const { 1: opening = "", 2: word = "", index } of text.matchAll(MEMBER)) {
    if (isProse && opening === ":") continue;
    if (isProse && opening === "->" && !/[\w)\]]/.test(text.charAt(index - 1))) continue;
    if (opening.startsWith("function")) recorder.mention("declaration", word, offset);
    else if (opening === "->" || hasAccessorPrefix(word) || opening === ":" && text.endsWith(`::${word}`)) {
      recorder.mention("code", word, offset);
    }
  }
}
var STORED_NAME = /\0([A-Za-z_]\w*)(?="|$)|\["?(\w+)"?:(?:"?[\w\\]+"?:)?(?:private|protected)\]|\n +[-#](\w+): /g;
function mentionStoredNames(recorder, text, offset) {
  if (!text.includes("\0") && !text.includes(":pr") && !text.includes(" {")) return;
  for (const [, stored, printed, dumped] of text.matchAll(STORED_NAME)) {
    recorder.mention("code", `\0${stored ?? printed ?? dumped}`, offset);
    recordCapitalisedWords(recorder);
  }
}
function mentionAccessorsIn(recorder, text, offset) {
  for (const [word] of text.matchAll(WORD2)) {
    if (hasAccessorPrefix(word)) recorder.mention("code", word, offset);
  }
}

// src/facts/summary/expressions/strings.ts
var MOST_PARTS = 8;
var STATIC_CALLABLE = /^[\w\\]{1,100}::\w{1,100}$/;
function evaluateString({ recorder }, { value, start }, isKey) {
  const named = mentionString(recorder, value, start, isKey);
  if (!named && value.startsWith(":", 1)) observeStoredData(recorder, value, start);
  if (isKey) return UNKNOWN;
  return named || STATIC_CALLABLE.test(value) ? recorder.string(value) : recorder.type("string");
}
function observeStoredData(recorder, text, offset) {
  if (!/^[aOC]:\d+:/.test(text)) return;
  const stored = [...text.matchAll(/[OC]:\d+:"([\w\\]+)"/g)].map((match) => recorder.className(match[1] ?? ""));
  if (stored.length === 0) return;
  recorder.facts.observations.push({
    kind: "unserialize",
    value: recorder.unionOf(stored),
    by: "stored data",
    scope: 0,
    line: recorder.lineAt(offset)
  });
}
function stringValue(recorder, text) {
  return isName(text) ? recorder.string(text) : recorder.type("string");
}
function serializedBy(scope, value) {
  const term = sourceTerm(scope, value);
  return term[0] === "serialized" ? term[1] : void 0;
}
function inspect(scope, values, offset, compared = false) {
  const stored = values.map((value) => serializedBy(scope, value)).filter((value) => value !== void 0);
  if (compared && stored.length > 1) return;
  for (const value of stored) {
    observe(scope, "serialized-text", value, "serialize(), whose text is read", offset);
  }
}
function concatenation(scope, parts) {
  const { recorder } = scope;
  if (parts.length > MOST_PARTS) return recorder.type("string");
  const texts = parts.map((part) => {
    const term = recorder.term(part);
    return term[0] === "string" ? term[1] : "*";
  });
  const pattern = texts.join("").replace(/\*+/g, "*");
  return pattern === "*" || pattern.length > MAX_NAME_LENGTH ? recorder.type("string") : recorder.string(pattern);
}
function evaluateTemplate(scope, { parts, start }) {
  const outer = scope.interpolating;
  scope.interpolating = true;
  const values = parts.map((part) => evaluate(scope, part));
  scope.interpolating = outer;
  inspect(scope, values, start);
  values.forEach((value, position) => {
    const before = parts[position - 1];
    if (before?.kind === "string" && /\b(?:extends|implements) \\?$/.test(before.value.slice(-12))) {
      observe(scope, "double", value, "generated code", start);
    }
  });
  return concatenation(scope, values);
}
function evaluateKey(scope, node) {
  if (node.kind !== "string") return evaluate(scope, node);
  recordKey(scope, node.value);
  return evaluateString(scope, node, true);
}

// src/facts/summary/calls/recorded-call.ts
function addCall(scope, { form, name, target }, offset) {
  const call2 = {
    form,
    name,
    target,
    args: [],
    scope: scope.index,
    line: scope.recorder.lineAt(offset),
    own: void 0,
    computed: void 0,
    labels: void 0,
    keyword: void 0,
    named: void 0,
    site: void 0,
    literals: void 0,
    result: void 0,
    stub: void 0
  };
  return { index: scope.recorder.facts.calls.push(call2) - 1, call: call2 };
}
function setComputedName({ recorder }, call2, name) {
  const term = recorder.term(name);
  if (term[0] === "string" && !term[1].includes("*")) call2.name = lower(term[1]);
  else call2.computed = name;
}
function firstArgument({ args }) {
  return args[0] ?? UNKNOWN;
}

// src/facts/summary/calls/named-methods.ts
var NEVER_OBJECTS = words("string number constant array template binary");
var COMPUTED_NAMES = words("variable template binary property offset call constant");
function evaluateMethodName(scope, node) {
  return node.kind === "string" && isName(node.value) ? stringValue(scope.recorder, node.value) : evaluate(scope, node);
}
function recordNamedMethod(scope, named, target, name, offset) {
  const entry2 = addCall(scope, { form: "method", name: "", target }, offset);
  entry2.call.named = named;
  setComputedName(scope, entry2.call, name);
  return entry2;
}
function callableParts(node) {
  if (node.kind !== "array" || node.items.length !== 2 || node.items.some((item) => !item || item.key || item.spread)) {
    return void 0;
  }
  const object = node.items[0]?.value;
  const name = node.items[1]?.value;
  if (!object || !name || NEVER_OBJECTS.has(object.kind)) return void 0;
  const canBeName = name.kind === "string" ? isName(name.value) : COMPUTED_NAMES.has(name.kind);
  return canBeName ? [object, name] : void 0;
}
function evaluateCallableArray(scope, node) {
  const parts = callableParts(node);
  if (!parts) return void 0;
  const object = evaluate(scope, parts[0]);
  const name = evaluateMethodName(scope, parts[1]);
  if (sourceTerm(scope, name)[0] === "string") recordNamedMethod(scope, "callable", object, name, parts[1].start);
  return scope.recorder.tuple([object, name]);
}
function recordCallable(scope, callable, offset) {
  const [kind, object, name, ...rest] = sourceTerm(scope, callable);
  const isPair = kind === "tuple" && typeof object === "number" && typeof name === "number" && rest.length === 0;
  if (isPair && sourceTerm(scope, name)[0] !== "string") recordNamedMethod(scope, "callable", object, name, offset);
}
function recordReflectionMethod(scope, { args, start }) {
  const [reflected, method] = args?.items ?? [];
  if (!reflected || !method) return false;
  const subject = evaluate(scope, reflected.value);
  const name = evaluateMethodName(scope, method.value);
  recordNamedMethod(scope, "callable", subject, name, method.start);
  if (scope.recorder.term(name)[0] !== "string") {
    observe(scope, "reflect-methods", subject, "reflection", start, { name });
  }
  return true;
}
function recordReflectedMethod(scope, node, reflector) {
  const term = scope.recorder.term(reflector);
  return term[0] === "reflector" && recordFirstAsMethod(scope, "callable", term[1], node);
}
function recordFirstAsMethod(scope, named, object, call2) {
  const name = call2.args.items[0]?.value;
  if (name?.kind !== "string" || !isName(name.value)) return false;
  recordNamedMethod(scope, named, object, scope.recorder.string(name.value), name.start);
  return true;
}

// src/facts/summary/calls/php-rules.ts
var WRAPS_FIELDS = exactly("arrayobject arrayiterator recursivearrayiterator");
var HYDRATING_MODE = /FETCH_(?:CLASS|INTO)/;
var PHP_CALL_RULES = [
  { names: exactly("bind bindto call"), record: recordRebinding },
  {
    names: exactly("newlazyghost newlazyproxy resetaslazyghost resetaslazyproxy"),
    record(scope, call2, { start }) {
      const kind = call2.name.endsWith("proxy") ? "lazy-proxy" : "bare-instance";
      const subject = call2.name.startsWith("new") ? reflectedBy(scope, call2) : firstArgument(call2);
      observe(scope, kind, subject, "a lazy object", start);
    }
  },
  {
    names: exactly("fromcallable"),
    record: (scope, call2, { start }) => recordCallable(scope, firstArgument(call2), start)
  },
  { names: exactly("__construct"), record: observeReflector },
  {
    names: exactly("exchangearray"),
    record: (scope, call2, { start }) => observe(scope, "vars", firstArgument(call2), "ArrayObject", start)
  },
  {
    names: exactly("getproperty hasproperty"),
    record(scope, call2, { start }) {
      const kind = call2.name.endsWith("getproperty") ? "reflect-property" : "property-check";
      observe(scope, kind, reflectedBy(scope, call2), "reflection", start, { name: firstArgument(call2) });
    }
  },
  {
    names: exactly("getproperties getdefaultproperties"),
    record(scope, call2, { start }) {
      const listsAll = call2.name === "getproperties" && call2.args.length === 0;
      const by = listsAll ? "getProperties()" : "reflection";
      observe(scope, "reflect-properties", reflectedBy(scope, call2), by, start);
    }
  },
  {
    names: exactly("getmethods"),
    record: (scope, call2, { start }) => observe(scope, "reflect-methods", reflectedBy(scope, call2), "reflection", start)
  },
  {
    names: exactly("getmethod hasmethod"),
    intercept: recordReflectedMethod,
    record(scope, call2, { start }) {
      if (call2.args.length !== 1) return;
      observe(scope, "reflect-methods", reflectedBy(scope, call2), "reflection", start, { name: firstArgument(call2) });
    }
  },
  {
    names: exactly("newinstancewithoutconstructor"),
    record(scope, call2, { start }) {
      observe(scope, "bare-instance", reflectedBy(scope, call2), "newInstanceWithoutConstructor()", start);
    }
  },
  {
    names: /^newinstance/,
    result(scope, call2) {
      if (call2.form !== "method" || call2.target === UNKNOWN) return void 0;
      return scope.recorder.add(["new", reflectedBy(scope, call2)]);
    }
  },
  {
    names: exactly("fetchobject fetch_object"),
    record(scope, call2, { start }) {
      observe(scope, "reflect-properties", firstArgument(call2), "a database fetch", start);
    }
  },
  {
    names: exactly("fetchall setfetchmode query"),
    record(scope, call2, args) {
      if (call2.args.length < 2 || !HYDRATING_MODE.test(scope.recorder.text(args))) return;
      observe(scope, "reflect-properties", scope.recorder.unionOf(call2.args), "a database fetch", args.start);
    }
  }
];
function reflectedBy({ recorder }, { target }) {
  return target === UNKNOWN ? UNKNOWN : recorder.add(["reflected", target]);
}
function observeReflector(scope, call2, { start }) {
  const term = scope.recorder.term(call2.target);
  if (term[0] !== "className" || term[1].includes("\\")) return;
  const [subject = UNKNOWN, member] = call2.args;
  const className = lower(term[1]);
  if (className === "reflectionproperty") {
    observe(scope, "reflect-property", subject, "reflection", start, { name: member });
  }
  if (WRAPS_FIELDS.test(className)) observe(scope, "vars", subject, term[1].replace(/^Recursive/i, ""), start);
}

// src/facts/dialect.ts
var NO_RULES = [];
function vocabularyOf(dialects) {
  const rules = [...PHP_CALL_RULES, ...dialects.flatMap(({ callRules = [] }) => callRules)];
  const known = anyOf(rules.map(({ names: names2 }) => names2));
  const options = anyOf(dialects.flatMap((dialect) => dialect.options ?? []));
  return {
    rulesFor: (name) => known.test(name) ? rules.filter(({ names: names2 }) => names2.test(name)) : NO_RULES,
    isOption: (name) => options.test(name)
  };
}

// src/facts/packing/bytes.ts
var MORE = 128;
var LONG = 32;
var MOST_MEGABYTES = 256;
var MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;
var Writer = class {
  bytes = Buffer.allocUnsafeSlow(1 << 16);
  position = 0;
  /** Makes room for that many more bytes. */
  reserve(length) {
    const needed = this.position + length;
    if (needed <= this.bytes.length) return;
    if (needed > MOST_BYTES) throw new RangeError(`its analysis takes more than ${MOST_MEGABYTES} MB`);
    const grown = Buffer.allocUnsafeSlow(Math.min(needed * 2, MOST_BYTES));
    grown.set(this.bytes);
    this.bytes = grown;
  }
};
function writeNumber(writer2, value) {
  if (writer2.position + 5 > writer2.bytes.length) writer2.reserve(5);
  const { bytes } = writer2;
  let rest = value + 1;
  for (; rest >= MORE; rest >>>= 7) bytes[writer2.position++] = rest | MORE;
  bytes[writer2.position++] = rest;
}
function readNumber(reader) {
  const { bytes } = reader;
  let value = 0;
  for (let shift = 0, byte = MORE; byte >= MORE; shift += 7) {
    byte = bytes[reader.position++];
    value |= (byte & ~MORE) << shift;
  }
  return value - 1;
}
function writeWord(bytes, at, value) {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
  bytes[at + 2] = value >> 16;
  bytes[at + 3] = value >> 24;
}
function writeString(writer2, text) {
  const { length } = text;
  writeNumber(writer2, length);
  if (writer2.position + length > writer2.bytes.length) writer2.reserve(length);
  const { bytes, position } = writer2;
  if (length >= LONG) bytes.write(text, position, length, "latin1");
  else for (let at = 0; at < length; at++) bytes[position + at] = text.charCodeAt(at);
  writer2.position += length;
}
var SLOTS = 1 << 17;
var recentStrings;
var recentTypes;
function readString(reader) {
  const slot = readIntoSlot(reader);
  return recentStrings?.[slot];
}
function readIntoSlot(reader) {
  recentStrings ??= new Array(SLOTS).fill("");
  const length = readNumber(reader);
  const { bytes, position: start } = reader;
  reader.position += length;
  const slot = slotOf(bytes, start, length);
  if (!spells(bytes, start, length, recentStrings[slot])) {
    recentStrings[slot] = bytes.toString("latin1", start, start + length);
    if (recentTypes) recentTypes[slot] = void 0;
  }
  return slot;
}
function slotOf(bytes, start, length) {
  let hash = length;
  for (let at = Math.max(length - LONG, 0); at < length; at++) {
    hash = Math.imul(hash, 31) + bytes[start + at] | 0;
  }
  return (hash ^ hash >>> 15) & SLOTS - 1;
}
function spells(bytes, start, length, text) {
  if (text.length !== length) return false;
  for (let at = 0; at < length; at++) if (text.charCodeAt(at) !== bytes[start + at]) return false;
  return true;
}
function writeType(writer2, type2) {
  const first = type2[0];
  const isName2 = type2.length === 1 && typeof first === "string" && !first.startsWith("[");
  writeString(writer2, isName2 ? first : JSON.stringify(type2));
}
function readType(reader) {
  const slot = readIntoSlot(reader);
  recentTypes ??= new Array(SLOTS);
  return recentTypes[slot] ??= parseType(recentStrings?.[slot]);
}
function parseType(text) {
  return text.startsWith("[") ? JSON.parse(text) : [text];
}

// src/facts/packing/keys.ts
var COMPUTED = "";
var INVOKED = "()";
function callKey({ form, name }) {
  if (!name) return form === "invoke" ? INVOKED : COMPUTED;
  return form === "function" ? `${shortName(name)}()` : name;
}
function hashOf(key) {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (key.charCodeAt(at) | 32), 16777619);
  return hash;
}

// src/facts/packing/terms.ts
var OPERANDS = {
  unknown: "",
  type: "t",
  string: "s",
  className: "s",
  classOf: "v",
  new: "v",
  container: "vv",
  copy: "v",
  this: "n",
  closure: "n",
  parameter: "nn",
  result: "n",
  property: "n",
  constant: "vs",
  array: "*",
  tuple: "*",
  element: "v",
  offset: "v",
  item: "vn",
  key: "v",
  generator: "v",
  union: "*",
  derived: "*",
  fields: "v",
  reflector: "v",
  reflected: "v",
  serialized: "v",
  unserialized: "",
  callable: "n",
  escaped: "s",
  arithmetic: "svv",
  is: "vt",
  isNot: "vt",
  documented: "vt",
  passed: "vnn",
  global: "ss",
  sharedVariable: "s"
};
var Holds = { nothing: 0, names: 1, anything: 2 };
var SORTED = ["unknown", "type", "string", "isNot", "array", "tuple", "union"];
var CODED = Object.keys(OPERANDS).flatMap(
  (kind) => (SORTED.includes(kind) ? Object.values(Holds) : [Holds.anything]).map((holds) => ({ kind, holds }))
);
var KINDS = CODED.map(({ kind }) => kind);
var HOLDS = CODED.map(({ holds }) => holds);
var OPERANDS_BY_CODE = KINDS.map((kind) => OPERANDS[kind]);
var CODES = new Map(KINDS.map((kind, code) => [kind, code]));
function operandsOf(term) {
  return OPERANDS_BY_CODE[CODES.get(term[0])];
}
var KIND_BITS = 6;
var KIND_MASK = (1 << KIND_BITS) - 1;
var LARGEST_OPERAND = 2 ** (32 - KIND_BITS) - 1;
var IS_SHORT = OPERANDS_BY_CODE.map((operands) => ["", "v", "n"].includes(operands));
var UNKNOWN_WORD = 0;
function writeTerm(writer2, term, holds) {
  const code = CODES.get(term[0]) - Holds.anything + holds;
  const operand = IS_SHORT[code] ? shortOperand(term) : writer2.position;
  if (operand > LARGEST_OPERAND) throw new RangeError("the file has too many values to analyse");
  if (OPERANDS_BY_CODE[code] === "*") writeNumber(writer2, term.length - 1);
  if (!IS_SHORT[code]) writeOperands(writer2, term);
  return operand << KIND_BITS | code;
}
function shortOperand(term) {
  return term.length > 1 ? term[1] : 0;
}
function writeOperands(writer2, term) {
  for (let at = 1; at < term.length; at++) {
    const part = term[at];
    if (typeof part === "number") writeNumber(writer2, part);
    else if (typeof part === "string") writeString(writer2, part);
    else writeType(writer2, part);
  }
}

// src/facts/packing/liveness.ts
function liveTerms(facts) {
  const { terms } = facts;
  const live = new Uint8Array(terms.length);
  const pending = [];
  const keep = (value) => {
    if (value === void 0 || live[value]) return;
    live[value] = 1;
    pending.push(value);
  };
  for (let value = 0; value < terms.length; value++) {
    const kind = terms[value][0];
    if (kind === "string" || kind === "className" || kind === "constant" || kind === "this") keep(value);
  }
  visitRoots(facts, keep);
  for (let value = pending.pop(); value !== void 0; value = pending.pop()) {
    const term = terms[value];
    const operands = operandsOf(term);
    for (let at = 1; at < term.length; at++) if (operands === "*" || operands[at - 1] === "v") keep(term[at]);
  }
  return live;
}
function visitRoots(facts, visit) {
  const { calls, uses, observations, globals, functions: functions2, classes } = facts;
  for (const { target, computed, args, stub } of calls) {
    visit(target);
    visit(stub?.value);
    visit(computed);
    for (let position = 0; position < args.length; position++) visit(args[position]);
  }
  for (const { receiver, computed, value } of uses) {
    visit(receiver);
    visit(computed);
    visit(value);
  }
  for (const { value, name } of observations) {
    visit(value);
    visit(name);
  }
  for (const entry2 of globals) visit(entry2[2]);
  for (const { returns, captured, parameters } of functions2) {
    visit(returns);
    visit(captured);
    for (const parameter2 of parameters) {
      visit(parameter2.default?.value);
      visit(parameter2.assigned);
    }
  }
  for (const { fields: fields2, constants = [] } of classes) {
    for (const field2 of fields2) visit(field2.default?.value);
    for (const constant of constants) visit(constant[1]);
  }
}
function contentsOf(terms, live) {
  const contents = new Uint8Array(terms.length).fill(Holds.anything);
  for (let value = 0; value < terms.length; value++) {
    if (live[value]) contents[value] = heldBy(terms[value], contents);
  }
  return contents;
}
function heldBy(term, contents) {
  switch (term[0]) {
    case "unknown":
      return Holds.nothing;
    case "type":
      return term[1].some(mayBeClass) ? Holds.anything : Holds.nothing;
    case "string":
      return Holds.names;
    case "isNot":
      return contents[term[1]];
    case "array":
    case "tuple":
    case "union": {
      let most = Holds.nothing;
      for (let at = 1; at < term.length; at++) most = Math.max(most, contents[term[at]]);
      return most;
    }
    default:
      return Holds.anything;
  }
}
function mayBeClass(part) {
  return typeof part !== "string" || part.startsWith("\\") || part === "iterable";
}

// src/facts/packing/codec.ts
import { compileFunction } from "node:vm";
var number = { write: writeNumber, read: readNumber };
var string = { write: writeString, read: readString };
var type = { write: writeType, read: readType };
var boolean = oneOf([false, true]);
var flag = optional2({ write: () => void 0, read: () => true });
function optional2(codec) {
  return { optional: codec };
}
function oneOf(values) {
  return {
    write: (writer2, value) => writeNumber(writer2, values.indexOf(value)),
    read: (reader) => values[readNumber(reader)]
  };
}
function json() {
  return {
    write: (writer2, value) => writeString(writer2, JSON.stringify(value).replace(/[^\0-\xff]/g, escaped)),
    read: (reader) => JSON.parse(readString(reader))
  };
}
function escaped(character) {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
var EMPTY = [];
function list({ write, read: read2 }) {
  return {
    write(writer2, items) {
      writeNumber(writer2, items.length);
      for (let position = 0; position < items.length; position++) write(writer2, items[position]);
    },
    read(reader) {
      const length = readNumber(reader);
      const items = length === 0 ? EMPTY : new Array(length);
      for (let position = 0; position < length; position++) items[position] = read2(reader);
      return items;
    }
  };
}
function tuple(...codecs) {
  const writes2 = codecs.map((_, at) => `write${at}(writer, value[${at}]);`);
  return compile(codecs, writes2.join(" "), `return [${codecs.map((_, at) => `read${at}(reader)`).join()}];`);
}
function record(members) {
  const entries = Object.entries(members);
  const optionals = entries.filter(([, member]) => "optional" in member).map(([name]) => name);
  const isPresent = (name) => optionals.includes(name) ? `present & ${1 << optionals.indexOf(name)}` : "true";
  const presence = optionals.map((name, bit) => `(value.${name} === undefined ? 0 : ${1 << bit})`).join(" | ");
  const writes2 = entries.map(
    ([name, member], at) => member === flag ? "" : `if (${isPresent(name)}) write${at}(writer, value.${name});`
  );
  const reads = entries.map(([name, member], at) => {
    const value = member === flag ? "true" : `read${at}(reader)`;
    return `${name}: ${isPresent(name)} ? ${value} : undefined`;
  });
  const writePresence = presence && `const present = ${presence}; writeNumber(writer, present);`;
  const readPresence = presence && "const present = readNumber(reader);";
  const codecs = entries.map(([, member]) => "optional" in member ? member.optional : member);
  return compile(codecs, `${writePresence} ${writes2.join(" ")}`, `${readPresence} return { ${reads.join()} };`);
}
function compile(codecs, write, read2) {
  const parts = codecs.map((_, at) => `{ write: write${at}, read: read${at} }`);
  const body2 = `const [{ write: writeNumber, read: readNumber }, ${parts.join()}] = codecs;
    return { write(writer, value) { ${write} }, read(reader) { ${read2} } };`;
  const link = compileFunction(body2, ["codecs"]);
  return link([number, ...codecs]);
}

// src/facts/packing/records.ts
var numbers = list(number);
var strings = list(string);
var numberPair = tuple(number, number);
var bounds = { start: number, end: number };
var span = record(bounds);
var spans = list(span);
var visibility = oneOf(["public", "protected", "private"]);
var access = oneOf([
  "read",
  "write",
  "read-write",
  "indirect-write",
  "object-write",
  "reference",
  "unset",
  "isset",
  "argument"
]);
var declaredType = record({ ...bounds, ref: type });
var initial = record({ ...bounds, value: number, portable: boolean });
var marked = { line: number, ignored: flag, annotations: optional2(strings) };
var fieldLayout = record({
  declaration: span,
  lead: number,
  doc: optional2(span),
  modifiers: span,
  name: span,
  end: number,
  group: optional2(json()),
  hooks: optional2(span),
  attributes: flag
});
var field = record({
  name: string,
  visibility,
  ...marked,
  setVisibility: optional2(visibility),
  static: flag,
  readonly: flag,
  abstract: flag,
  type: optional2(declaredType),
  docType: optional2(type),
  default: optional2(initial),
  promoted: optional2(numberPair),
  hooks: optional2(json()),
  layout: optional2(fieldLayout)
});
var classLayout = record({
  start: number,
  body: span,
  anchor: number,
  firstMember: number,
  names: record({ namespace: string, imports: list(tuple(string, string)) })
});
var classLike = record({
  name: string,
  form: oneOf(["class", "interface", "trait", "enum"]),
  ...marked,
  abstract: flag,
  final: flag,
  readonly: flag,
  parent: optional2(string),
  interfaces: strings,
  traits: strings,
  adapted: optional2(json()),
  fields: list(field),
  methods: numbers,
  constants: optional2(list(tuple(string, number))),
  templates: optional2(strings),
  extended: optional2(type),
  tagged: optional2(list(tuple(string, type))),
  layout: optional2(classLayout)
});
var construct = record({ what: string, line: number });
var accessorBody = record({
  ...bounds,
  plain: optional2(string),
  relays: flag,
  single: optional2(record({ ...bounds, target: optional2(string) })),
  emptyReturns: list(record({ ...bounds, last: boolean })),
  returnsThis: flag,
  parentReturn: optional2(span),
  returnsValue: flag,
  fallsThrough: flag,
  methodOnly: optional2(construct),
  work: optional2(construct),
  lazy: optional2(string),
  parameterUses: optional2(spans),
  comments: spans,
  verbatim: spans
});
var accessor = record({
  extent: span,
  start: number,
  doc: optional2(span),
  comments: spans,
  body: optional2(accessorBody)
});
var parameter = record({
  name: string,
  type: optional2(declaredType),
  docType: optional2(type),
  default: optional2(initial),
  byReference: flag,
  assigned: optional2(number),
  variadic: flag,
  attributes: optional2(strings)
});
var functionLike = record({
  form: oneOf(["script", "function", "method", "hook", "closure"]),
  name: string,
  key: string,
  visibility: optional2(visibility),
  parameters: list(parameter),
  returns: number,
  returnType: optional2(declaredType),
  docReturn: optional2(type),
  ...marked,
  class: optional2(number),
  outer: optional2(number),
  captured: optional2(number),
  hasStaticVariables: flag,
  static: flag,
  final: flag,
  abstract: flag,
  byReference: flag,
  templates: optional2(strings),
  catchesErrors: flag,
  readsErrors: flag,
  firstCall: number,
  endCall: number,
  firstUse: number,
  endUse: number,
  always: optional2(list(tuple(string, number))),
  escapesAt: optional2(number),
  includes: flag,
  block: optional2(span),
  accessor: optional2(accessor)
});
var use = record({
  name: string,
  computed: optional2(number),
  receiver: number,
  static: flag,
  own: flag,
  access,
  argument: optional2(numberPair),
  value: optional2(number),
  scope: number,
  line: number,
  start: number
});
var observation = record({
  kind: oneOf([
    "ordering",
    "json",
    "vars",
    "foreach",
    "foreach-reference",
    "lazy-proxy",
    "cast",
    "column",
    "dump",
    "serialize",
    "serialized-text",
    "unserialize",
    "property-check",
    "reflect-property",
    "reflect-properties",
    "reflect-methods",
    "bare-instance",
    "double"
  ]),
  value: number,
  by: string,
  name: optional2(number),
  only: optional2(strings),
  call: optional2(number),
  scope: number,
  line: number
});
var head = record({
  error: optional2(json()),
  strictTypes: flag,
  ignored: flag,
  catchesErrors: flag,
  bindsClosures: flag,
  classes: list(classLike),
  functions: list(functionLike),
  uses: list(use),
  observations: list(observation),
  globals: list(tuple(oneOf(["declared", "named", "top-level", "exposed", "escaped"]), string, number)),
  aliases: list(tuple(string, string))
});
var site = record({
  ...bounds,
  nameStart: number,
  open: number,
  access,
  argument: optional2(numberPair),
  position: optional2(oneOf(["statement", "callee", "closure"])),
  interpolated: flag,
  nullsafe: flag,
  followsSetter: flag,
  comments: flag,
  chain: optional2(json()),
  unwritable: flag,
  overtaken: optional2(json()),
  quiet: flag,
  value: optional2(record({ ...bounds, loose: flag, verbatim: optional2(spans) })),
  fluent: optional2(json())
});
var call = record({
  form: oneOf(["method", "static", "function", "new", "invoke"]),
  name: string,
  target: number,
  args: numbers,
  labels: optional2(json()),
  keyword: optional2(oneOf(["self", "static", "parent"])),
  named: optional2(oneOf(["callable", "check", "stub"])),
  computed: optional2(number),
  scope: number,
  line: number,
  own: optional2(number),
  site: optional2(site),
  literals: optional2(json()),
  result: optional2(number),
  stub: optional2(json())
});
var mention = tuple(oneOf(["string", "code", "declaration", "unparsed"]), string, number);
var literals = record({
  keys: list(tuple(string, number)),
  options: list(tuple(string, string, number)),
  strings: list(tuple(string, number)),
  words: strings
});

// src/facts/packing/packed-facts.ts
var WORD3 = 4;
var COUNTS = 5;
var LARGEST_KEPT_WRITER = 1 << 22;
var writer = new Writer();
function packFacts(facts) {
  try {
    writeFacts(facts);
    return new Uint8Array(writer.bytes.subarray(0, writer.position));
  } finally {
    if (writer.bytes.length > LARGEST_KEPT_WRITER) writer = new Writer();
  }
}
function writeFacts(facts) {
  const { terms, calls, mentions } = facts;
  const keyed = calls.length + mentions.length;
  const rowsStart = (COUNTS + terms.length + 2 * keyed) * WORD3;
  writer.position = 0;
  writer.reserve(rowsStart);
  writer.position = rowsStart;
  let at = COUNTS * WORD3;
  const live = liveTerms(facts);
  const contents = contentsOf(terms, live);
  for (let value = 0; value < terms.length; value++, at += WORD3) {
    const word = live[value] ? writeTerm(writer, terms[value], contents[value]) : UNKNOWN_WORD;
    writeWord(writer.bytes, at, word);
  }
  const startRow = (key) => {
    writeWord(writer.bytes, at, writer.position);
    writeWord(writer.bytes, at + keyed * WORD3, hashOf(key));
    at += WORD3;
  };
  for (const row of calls) {
    startRow(callKey(row));
    call.write(writer, row);
  }
  for (const row of mentions) {
    startRow(row[1]);
    mention.write(writer, row);
  }
  const literalsStart = writer.position;
  literals.write(writer, facts.literals);
  const counts = [terms.length, calls.length, mentions.length, literalsStart, writer.position];
  counts.forEach((word, position) => writeWord(writer.bytes, position * WORD3, word));
  head.write(writer, facts);
}

// src/php/lexer/characters.ts
var TAB = 9;
var LF = 10;
var CR = 13;
var SPACE = 32;
var DOUBLE_QUOTE = 34;
var HASH = 35;
var DOLLAR = 36;
var QUOTE = 39;
var OPEN_PAREN = 40;
var CLOSE_PAREN = 41;
var STAR = 42;
var COMMA = 44;
var MINUS = 45;
var DOT = 46;
var SLASH = 47;
var COLON = 58;
var SEMICOLON = 59;
var LESS = 60;
var EQUALS = 61;
var GREATER = 62;
var QUESTION = 63;
var UPPER_B = 66;
var OPEN_BRACKET = 91;
var BACKSLASH = 92;
var CLOSE_BRACKET = 93;
var BACKTICK = 96;
var LOWER_B = 98;
var OPEN_BRACE = 123;
var CLOSE_BRACE = 125;
function codeAt(source, offset) {
  return offset < source.length ? source.charCodeAt(offset) : 0;
}
function isDigit(code) {
  return code >= 48 && code <= 57;
}
function isLabelStart(code) {
  return (code | 32) >= 97 && (code | 32) <= 122 || code === 95 || code >= 128;
}
var LABEL_PARTS = Uint8Array.from({ length: 128 }, (_, code) => Number(isLabelStart(code) || isDigit(code)));
function isLabelPart(code) {
  return code >= 128 || LABEL_PARTS[code] === 1;
}
function isLineBreak(code) {
  return code === LF || code === CR;
}
function isWhitespace(code) {
  return code === SPACE || code === LF || code === TAB || code === CR;
}
function labelEnd(source, from) {
  let offset = from;
  while (offset < source.length && isLabelPart(source.charCodeAt(offset))) offset++;
  return offset;
}
function blanksEnd(source, from) {
  let offset = from;
  while (codeAt(source, offset) === SPACE || codeAt(source, offset) === TAB) offset++;
  return offset;
}
function lineBreakEnd(source, offset) {
  const code = codeAt(source, offset);
  if (code === CR && codeAt(source, offset + 1) === LF) return offset + 2;
  return isLineBreak(code) ? offset + 1 : offset;
}
function hasLineBreak(text) {
  return text.includes("\n") || text.includes("\r");
}

// src/php/lines.ts
function lineStart(source, offset) {
  return offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
}
function isBlank(text) {
  return !/[^ \t\r\n]/.test(text);
}
function trimBlank(text) {
  let start = 0;
  let end = text.length;
  while (start < end && isWhitespace(text.charCodeAt(start))) start++;
  while (end > start && isWhitespace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
function startsLine(source, offset) {
  return isBlank(source.slice(lineStart(source, offset), offset));
}
function lineCounter(source) {
  const starts = [0];
  for (let feed = source.indexOf("\n"); feed >= 0; feed = source.indexOf("\n", feed + 1)) starts.push(feed + 1);
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = low + high >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

// src/php/syntax-fault.ts
var SyntaxFault = class extends Error {
  constructor(message, offset) {
    super(message);
    this.offset = offset;
  }
  offset;
};
var LimitFault = class extends SyntaxFault {
};

// src/php/grammar/factory.ts
function identifier(at, start, text) {
  if (text === false) return at.error("IDENTIFIER");
  return { kind: "identifier", start, end: at.end, text };
}
function construct2(at, start, keyword, operands) {
  return { kind: "construct", start, end: at.end, keyword, operands };
}
var HOLE = "hole";
function hasNoHoles(items) {
  return !items.includes(HOLE);
}
function array(at, start, items) {
  const filled = hasNoHoles(items) ? items : items.map((item) => item === HOLE ? null : item);
  return { kind: "array", start, end: at.end, items: filled };
}
function declarator(at, start, name, value) {
  return { start, end: at.end, name, value };
}
function header(_at, _start, name, parameters, byReference, type2) {
  return { name, parameters, byReference, returnType: type2 ?? void 0 };
}
function classLike2(start, form, name, parent, interfaces, { start: bodyStart, end, members }) {
  return {
    kind: "class",
    start,
    end,
    doc: void 0,
    attributes: [],
    modifiers: [],
    form,
    name,
    backingType: void 0,
    parent: parent ?? void 0,
    interfaces: interfaces ?? [],
    body: { start: bodyStart, end },
    members
  };
}
function hasNoCloseTags(statements2) {
  return !statements2.includes(null);
}
function withoutCloseTags(statements2) {
  return hasNoCloseTags(statements2) ? statements2 : statements2.filter((statement) => statement !== null);
}
function block(at, start, items) {
  const statements2 = withoutCloseTags(items);
  const end = at.lexer._input.startsWith(":", start) ? statements2.at(-1)?.end ?? start + 1 : at.end;
  return { kind: "block", start, end, statements: statements2 };
}
function body(at, statement) {
  return statement ?? { kind: "block", start: at.end, end: at.end, statements: [] };
}
function braced(at, statement) {
  if (statement?.kind === "block" && at.lexer._input.startsWith("{", statement.start)) return statement;
  throw new SyntaxFault('expecting "{"', statement?.start ?? at.end);
}
function unreferenced(start, operand) {
  if (operand.kind === "reference") throw new SyntaxFault('unexpected "&"', start);
  return operand;
}
function jump(kind) {
  return (at, start, operand) => {
    let levels = operand;
    while (levels?.kind === "parens") levels = levels.inner;
    return { kind, start, end: at.end, levels: levels?.kind === "number" ? Number(levels.text) || 1 : 1 };
  };
}
function plain(kind) {
  return (at, start) => ({ kind, start, end: at.end });
}
function list2(kind) {
  return (at, start, operands) => ({
    kind,
    start,
    end: at.end,
    operands: operands.map((operand) => unreferenced(start, operand))
  });
}
function importName(prefix, name) {
  const joined2 = prefix === null ? name : `${prefix}\\${name}`;
  return joined2.startsWith("\\") ? joined2.slice(1) : joined2;
}
var expressions = {
  identifier,
  noop: () => HOLE,
  variable: (at, start, name) => typeof name === "string" ? { kind: "variable", start, end: at.end, name } : { kind: "dynamicVariable", start, end: at.end, name },
  array: (at, start, _short, items) => array(at, start, items),
  list: array,
  entry: (at, start, key, value, byReference, spread) => ({
    start,
    end: at.end,
    key: key ?? void 0,
    value: unreferenced(start, value),
    byReference,
    spread
  }),
  isset: (at, start, operands) => construct2(at, start, "isset", operands),
  empty: (at, start, operand) => construct2(at, start, "empty", [operand]),
  eval: (at, start, operand) => construct2(at, start, "eval", [operand]),
  include: (at, start, _once, _required, operand) => construct2(at, start, "include", [operand]),
  match: (at, start, subject, arms) => {
    if (arms[0] === HOLE) throw new SyntaxFault('unexpected ","', subject.end);
    return { kind: "match", start, end: at.end, subject, arms };
  },
  matcharm: (at, start, conditions, result) => ({
    start,
    end: at.end,
    conditions: conditions ?? void 0,
    body: result
  }),
  new: (at, start, target, args) => ({
    kind: "new",
    start,
    end: at.end,
    class: target,
    args: Array.isArray(args) ? void 0 : args
  })
};
var declarations = {
  attrgroup: (at, start, attributes) => ({ start, end: at.end, attributes }),
  function: header,
  method: header,
  closure: (_at, _start, parameters, byReference, uses, type2) => ({ uses, parameters, byReference, returnType: type2 ?? void 0 }),
  class: (_at, start, name, parent, interfaces, members, modifiers) => Object.assign(classLike2(start, "class", name, parent, interfaces, members), { modifiers }),
  interface: (_at, start, name, parents, members) => classLike2(start, "interface", name, null, parents, members),
  trait: (_at, start, name, members) => classLike2(start, "trait", name, null, null, members),
  enum: (_at, start, name, type2, interfaces, members) => Object.assign(classLike2(start, "enum", name, null, interfaces, members), { backingType: type2 ?? void 0 }),
  constant: declarator,
  declaredirective: declarator,
  classconstant: (_at, _start, _kind, declarators, _flags, _nullable, type2) => ({ type: type2, declarators }),
  traituse: (at, start, traits, adaptations) => ({
    kind: "traitUse",
    start,
    end: at.end,
    doc: void 0,
    traits,
    adaptations: adaptations ?? []
  })
};
var statements = {
  program: (_at, _start, items) => withoutCloseTags(items),
  block: (at, start, _kind, items) => block(at, start, items),
  expressionstatement: (at, start, expression) => ({
    kind: "expression",
    start,
    end: at.end,
    expression
  }),
  return: (at, start, value) => ({
    kind: "return",
    start,
    end: at.end,
    value: value ?? void 0
  }),
  echo: list2("echo"),
  unset: list2("unset"),
  global: list2("global"),
  break: jump("break"),
  continue: jump("continue"),
  goto: plain("goto"),
  inline: plain("html"),
  // The rule stops the lexer and leaves the semicolon unread.
  halt: (at, start) => ({ kind: "halt", start, end: at.next().end }),
  staticvariable: (_at, _start, variable, value) => ({ variable, default: value }),
  while: (at, start, condition, inner) => ({
    kind: "while",
    start,
    end: at.end,
    condition,
    body: body(at, inner)
  }),
  do: (at, start, condition, inner) => ({
    kind: "do",
    start,
    end: at.end,
    condition,
    body: inner ?? { kind: "block", start: start + 2, end: start + 2, statements: [] }
  }),
  for: (at, start, init, conditions, steps, inner) => ({ kind: "for", start, end: at.end, init, conditions, steps, body: body(at, inner) }),
  foreach: (at, start, subject, key, value, inner) => ({
    kind: "foreach",
    start,
    end: at.end,
    subject,
    key: key === null ? void 0 : unreferenced(start, key),
    value: value.kind === "reference" ? value.target : value,
    byReference: value.kind === "reference",
    body: body(at, inner)
  }),
  // The rule collects the cases in a block.
  switch: (at, start, subject, cases) => ({
    kind: "switch",
    start,
    end: at.end,
    subject,
    cases: cases.statements
  }),
  case: (at, start, test, inner) => ({
    start,
    end: at.end,
    test: test ?? void 0,
    statements: inner.statements
  }),
  try: (at, start, inner, catches, always) => ({
    kind: "try",
    start,
    end: at.end,
    body: braced(at, inner),
    catches,
    finally: always === null ? void 0 : braced(at, always)
  }),
  catch: (at, start, inner, types, variable) => {
    if (variable !== null && variable.kind !== "variable") {
      throw new SyntaxFault("expecting a plain variable", variable.start);
    }
    return { start, end: at.end, types, variable: variable ?? void 0, body: braced(at, inner) };
  },
  constantstatement: (at, start, _kind, declarators) => ({
    kind: "const",
    start,
    end: at.end,
    declarators
  }),
  // The rule builds the node before it reads the semicolon.
  usegroup: (at, start, prefix, of, items) => ({
    kind: "use",
    start,
    end: at.atCloseTag() ? at.end : at.lexer.offset,
    items: items.map((item) => ({
      of: item.of ?? of ?? "class",
      name: importName(prefix, item.name),
      alias: item.alias
    }))
  })
};
var builders = new Map(
  Object.entries({ ...expressions, ...declarations, ...statements })
);
var factory = {
  useitem: { TYPE_FUNCTION: "function", TYPE_CONST: "const" },
  /** A rule that asks for any other node is accepting something that PHP does not, such as `new A[0]`. */
  prepare(kind, _docs, at) {
    const build = builders.get(kind) ?? at.error();
    const { start } = at.lexer;
    return (a, b, c, d, e) => build(at, start, a, b, c, d, e);
  }
};

// src/php/tokens.ts
import { createRequire } from "node:module";
var { names } = createRequire(import.meta.url)("php-parser/src/tokens.js");
var T = Object.create(
  Object.fromEntries([...Object.keys(names), "T_VOID_CAST"].map((name) => [name, name]))
);
var EOF = "EOF";

// src/php/engine.ts
import { createRequire as createRequire2 } from "node:module";
var load = createRequire2(import.meta.url);
var PhpLexer = load("php-parser/src/lexer.js");
var PhpParser = load("php-parser/src/parser.js");

// src/php/grammar/cursor.ts
var SHOWN_LENGTH = 30;
var EXPECTED = /* @__PURE__ */ new Map([
  [T.T_STRING, "a name"],
  ["IDENTIFIER", "a name"],
  [T.T_VARIABLE, "a variable"],
  [T.T_DOUBLE_ARROW, '"=>"'],
  [T.T_AS, '"as"'],
  [T.T_ENDIF, '"endif"']
]);
var Cursor = class extends PhpParser {
  /** The end of the last token read. A `?>` does not count. */
  end = 0;
  /** How many nodes lie above the one being read. */
  depth = 0;
  /** The deepest level that the expression being read has reached. */
  peak = 0;
  tokenCount = 0;
  parse(source) {
    this.token = EOF;
    this.end = 0;
    this.depth = 0;
    this.peak = 0;
    this.tokenCount = 0;
    return super.parse(source);
  }
  next() {
    if (!this.atCloseTag()) this.end = this.lexer.offset;
    if (this.tokenCount++ > MAX_TOKENS) throw new LimitFault(`more than ${MAX_TOKENS / 1e6} million tokens`, this.end);
    this.token = this.lexer.lex();
    return this;
  }
  /** The first character of the next token; `::` is given whole. */
  peek() {
    const { _input: source } = this.lexer;
    const start = this.lexer.nextStart();
    if (start >= source.length) return EOF;
    const character = source.charAt(start);
    return character === ":" && source.startsWith("::", start) ? T.T_DOUBLE_COLON : character;
  }
  /** The next token in lower case if it is a word, else the empty string. */
  peekWord() {
    const { _input: source } = this.lexer;
    const start = this.lexer.nextStart();
    const end = labelEnd(source, start);
    return source.startsWith("\\", end) ? "" : source.slice(start, end).toLowerCase();
  }
  at(token) {
    return this.token === token;
  }
  atCloseTag() {
    return this.token === ";" && this.lexer.offset - this.lexer.start > 1;
  }
  /** Members, labels of arguments and namespaces may be named by any keyword. */
  atWord() {
    return this.token === T.T_STRING || this.is("IDENTIFIER");
  }
  /** php-parser's list of the keywords that may be names lacks `__TRAIT__`. */
  is(group) {
    return super.is(group) || group === "IDENTIFIER" && this.token === T.T_TRAIT_C;
  }
  atName() {
    const { token } = this;
    return token === T.T_STRING || token === T.T_NAME_QUALIFIED || token === T.T_NAME_FULLY_QUALIFIED;
  }
  accept(token) {
    if (this.token !== token) return false;
    this.next();
    return true;
  }
  skip(token) {
    if (this.token !== token) this.error(token);
    this.next();
  }
  expect(token) {
    if (this.token !== token && !(Array.isArray(token) && token.includes(this.token))) this.error(token);
    return true;
  }
  expectEndOfStatement() {
    this.skip(";");
    return true;
  }
  /** Takes the current token as a name, whatever it is. */
  takeName() {
    const name = { kind: "name", start: this.lexer.start, end: this.lexer.offset, text: this.text() };
    this.next();
    return name;
  }
  read_namespace_name() {
    if (!this.atName()) this.error(T.T_STRING);
    return this.takeName();
  }
  readIdentifier() {
    if (!this.atWord()) this.error(T.T_STRING);
    return this.takeIdentifier(0);
  }
  readVariableName() {
    this.expect(T.T_VARIABLE);
    return this.takeIdentifier(1);
  }
  takeIdentifier(sigilLength) {
    const { start, offset: end, _input: source } = this.lexer;
    this.next();
    return { kind: "identifier", start, end, text: source.slice(start + sigilLength, end) };
  }
  /** The docblocks between the last token and the current one. Those before a `?>` go to what follows it. */
  docblocks() {
    if (this.atCloseTag()) return void 0;
    const { comments } = this.lexer;
    let docs;
    for (let index = comments.length - 1; index >= 0; index--) {
      const { start, end, doc } = comments[index];
      if (start < this.end) break;
      if (!doc) continue;
      docs ??= [];
      docs.push({ start, end });
    }
    return docs?.reverse();
  }
  /** Goes down one level; the caller decrements `depth` afterwards. */
  descend() {
    if (++this.depth > this.peak) this.deepen();
  }
  /** Accounts for a node that is put on top of what was read, as each link of a chain is. */
  deepen() {
    if (++this.peak > MAX_NESTING) {
      throw new LimitFault(`nested more than ${MAX_NESTING} levels deep`, this.lexer.start);
    }
  }
  error(expected) {
    const unexpected = `unexpected ${this.describeToken()}`;
    const expectation = typeof expected === "string" ? describeExpected(expected) : void 0;
    return this.raiseError(expectation === void 0 ? unexpected : `${unexpected}, expecting ${expectation}`);
  }
  raiseError(message) {
    const plain2 = message.replace(/^(?:Fatal|Parse) Error *: */, "");
    throw new SyntaxFault(plain2.charAt(0).toLowerCase() + plain2.slice(1), this.lexer.start);
  }
  /** Source text is reduced to printable ASCII, since the message goes to a terminal. */
  describeToken() {
    if (this.token === EOF) return "end of file";
    if (this.token === T.T_CONSTANT_ENCAPSED_STRING || this.token === '"') return "string";
    const opening = this.text().slice(0, SHOWN_LENGTH + 1);
    const line = opening.replace(/[\r\n][^]*/, "");
    const shown = line.length > SHOWN_LENGTH ? `${line.slice(0, SHOWN_LENGTH)}...` : line;
    return `"${shown.replace(/[^ -~]/g, "?")}"`;
  }
};
function describeExpected(token) {
  return token.length === 1 ? `"${token}"` : EXPECTED.get(token);
}

// src/php/grammar/escapes.ts
var ESCAPE = /\\(?:[nrtvef\\$"`]|([0-7]{1,3})|[xX]([0-9A-Fa-f]{1,2})|u\{([0-9A-Fa-f]+)\})/g;
var CONTROL = { n: "\n", r: "\r", t: "	", v: "\v", e: "\x1B", f: "\f" };
function unescapeSingleQuoted(text) {
  return text.includes("\\") ? text.replace(/\\([\\'])/g, "$1") : text;
}
function unescapeInterpolated(text, delimiter, offset) {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (whole, octal, hex, unicode) => {
    if (octal !== void 0) return String.fromCharCode(parseInt(octal, 8) & 255);
    if (hex !== void 0) return String.fromCharCode(parseInt(hex, 16));
    if (unicode !== void 0) return utf8(parseInt(unicode, 16), offset);
    const letter = whole.charAt(1);
    if (letter === '"' || letter === "`") return letter === delimiter ? letter : whole;
    return CONTROL[letter] ?? letter;
  });
}
function utf8(point, offset) {
  if (point > 1114111) throw new SyntaxFault("code point too large in a \\u escape", offset);
  const tail = (shift) => 128 | point >> shift & 63;
  if (point < 128) return String.fromCharCode(point);
  if (point < 2048) return String.fromCharCode(192 | point >> 6, tail(0));
  if (point < 65536) return String.fromCharCode(224 | point >> 12, tail(6), tail(0));
  return String.fromCharCode(240 | point >> 18, tail(12), tail(6), tail(0));
}

// src/php/grammar/heredoc.ts
function checkIndentation(parts, indentation, bodyStart, bodyEnd) {
  const refuse = (offset) => {
    throw new SyntaxFault("heredoc line is not indented like its closing label", offset);
  };
  const [first] = parts;
  if (first !== void 0 && (first.kind !== "string" || first.start !== bodyStart)) refuse(bodyStart);
  for (const part of parts) {
    if (part.kind !== "string") continue;
    for (const { 0: line, index } of part.value.matchAll(/[^\r\n]+/g)) {
      if (index === 0 && part !== first || line.startsWith(indentation)) continue;
      if (!indentation.startsWith(line)) refuse(part.start + index);
    }
    const lastLine = Math.max(part.value.lastIndexOf("\n"), part.value.lastIndexOf("\r")) + 1;
    const startsLine2 = lastLine > 0 || part === first;
    if (part.end < bodyEnd && startsLine2 && !part.value.startsWith(indentation, lastLine)) refuse(part.end);
  }
}
function dedent(text, width, startsLine2) {
  if (width === 0) return text;
  return text.replace(
    /(^|[\r\n])([ \t]+)/g,
    (whole, before, blanks) => before === "" && !startsLine2 ? whole : before + blanks.slice(width)
  );
}

// src/php/grammar/strings.ts
var StringRules = class extends Cursor {
  readQuotedString() {
    const { start, offset: end, _input: source } = this.lexer;
    const quote = source.charAt(end - 1);
    const text = source.slice(source.charAt(start) === quote ? start + 1 : start + 2, end - 1);
    const value = quote === "'" ? unescapeSingleQuoted(text) : unescapeInterpolated(text, quote, start);
    this.next();
    return { kind: "string", start, end, value };
  }
  read_encapsed_string(closing) {
    const { start, offset: bodyStart, curCondition } = this.lexer;
    const parts = [];
    this.descend();
    this.next();
    while (!this.at(closing)) parts.push(this.read_encapsed_string_item());
    this.depth--;
    const heredoc = closing === T.T_END_HEREDOC;
    const indentation = heredoc ? /[ \t]+/.exec(this.text())?.[0] ?? "" : "";
    if (indentation !== "") checkIndentation(parts, indentation, bodyStart, this.lexer.start);
    const texts = parts.filter((part) => part.kind === "string");
    const end = this.lexer.offset;
    if (heredoc || texts.some((text) => hasLineBreak(text.value))) this.lexer.multilineText.push({ start, end });
    for (const text of texts) {
      text.value = dedent(text.value, indentation.length, text.start === bodyStart);
      if (curCondition !== "ST_NOWDOC") {
        text.value = unescapeInterpolated(text.value, heredoc ? "" : closing, text.start);
      }
    }
    this.next();
    if (closing !== "`" && texts.length === parts.length) {
      return { kind: "string", start, end, value: texts[0]?.value ?? "" };
    }
    return { kind: "template", start, end, shell: closing === "`", parts };
  }
  /** A text part comes back as written, since a heredoc's indentation is known only at its end. */
  read_encapsed_string_item() {
    switch (this.token) {
      case T.T_ENCAPSED_AND_WHITESPACE:
        return this.takeBareString();
      case T.T_VARIABLE:
        return this.readSimpleInterpolation();
      case T.T_DOLLAR_OPEN_CURLY_BRACES:
        return this.readDollarBraces();
      case T.T_CURLY_OPEN: {
        const part = this.next().read_variable();
        if (part.kind === "reference") return this.error();
        this.skip("}");
        return part;
      }
      default:
        return this.error();
    }
  }
  /** Without braces a variable takes one offset or one property. */
  readSimpleInterpolation() {
    const base = this.read_simple_variable();
    const { start } = base;
    if (this.accept("[")) {
      const offset = this.read_encaps_var_offset();
      this.skip("]");
      return { kind: "offset", start, end: this.end, base, offset };
    }
    const nullsafe = this.at(T.T_NULLSAFE_OBJECT_OPERATOR);
    if (!nullsafe && !this.at(T.T_OBJECT_OPERATOR)) return base;
    const name = this.next().readIdentifier();
    return { kind: "property", start, end: this.end, object: base, name, nullsafe };
  }
  /** In `"$a[key]"` a word is a string, and so is a number that is not plain decimal. */
  read_encaps_var_offset() {
    if (this.at(T.T_VARIABLE)) return this.read_simple_variable();
    if (this.at(T.T_STRING)) return this.takeBareString();
    const { start, _input: source } = this.lexer;
    this.accept("-");
    this.skip(T.T_NUM_STRING);
    const { end } = this;
    const text = source.slice(start, end);
    const isDecimal = /^(?:0|-?[1-9]\d*)$/.test(text);
    return isDecimal ? { kind: "number", start, end, text, float: false } : { kind: "string", start, end, value: text };
  }
  /** `${name}` and `${name[0]}` name a variable; anything else between the braces computes its name. */
  readDollarBraces() {
    const { start } = this.lexer;
    if (!this.next().at(T.T_STRING_VARNAME)) {
      const name = this.read_expr();
      this.skip("}");
      return { kind: "dynamicVariable", start, end: this.end, name };
    }
    const word = this.takeName();
    if (this.accept("}")) return { kind: "variable", start, end: this.end, name: word.text };
    const base = { kind: "variable", start: word.start, end: word.end, name: word.text };
    const offset = this.next().read_expr();
    this.skip("]");
    this.skip("}");
    return { kind: "offset", start, end: this.end, base, offset };
  }
  takeBareString() {
    const { start, end, text } = this.takeName();
    return { kind: "string", start, end, value: text };
  }
};

// src/php/grammar/chains.ts
function takesBraceOffset(node) {
  let root = node;
  while (root.kind === "offset" || root.kind === "property" || root.kind === "methodCall") {
    root = root.kind === "offset" ? root.base : root.object;
  }
  return root.kind === "variable" || root.kind === "dynamicVariable" || root.kind === "staticProperty";
}
var ChainRules = class extends StringRules {
  read_simple_variable() {
    if (this.at(T.T_VARIABLE)) {
      const { start, offset: end, _input: source } = this.lexer;
      this.next();
      return { kind: "variable", start, end, name: source.slice(start + 1, end) };
    }
    this.descend();
    const variable = super.read_simple_variable();
    this.depth--;
    return variable;
  }
  read_byref(item) {
    if (this.next().at("&")) this.error();
    return { kind: "reference", target: item() };
  }
  /** A name before `::` is a class, before `(` a function, and otherwise a constant. */
  readAfterName(name) {
    const { start } = name;
    let first;
    if (this.at(T.T_DOUBLE_COLON)) {
      first = this.readStaticMember(name, true);
    } else if (this.at("(")) {
      const args = this.read_argument_list();
      first = { kind: "call", start, end: this.end, callee: name, args };
    } else {
      first = { kind: "constant", start, end: name.end, name };
    }
    return this.recursive_variable_chain_scan(first);
  }
  recursive_variable_chain_scan(base) {
    return this.readLinks(base, true);
  }
  /** After `new` and `instanceof` a chain has no calls: the parentheses belong to the constructor. */
  read_new_class_name() {
    if (this.at(T.T_VARIABLE) || this.at("$")) return this.readLinks(this.read_simple_variable(), false);
    if (this.at("(")) {
      const parenthesised = this.readParenthesised();
      this.deepen();
      return parenthesised;
    }
    const name = this.at(T.T_STATIC) ? this.takeName() : this.read_namespace_name();
    return this.at(T.T_DOUBLE_COLON) ? this.readLinks(this.readStaticMember(name, false), false) : name;
  }
  readParenthesised() {
    const { start } = this.lexer;
    const inner = this.next().read_expr();
    this.skip(")");
    return { kind: "parens", start, end: this.end, inner };
  }
  readLinks(base, calls) {
    const { start } = base;
    let node = base;
    let run = 0;
    let longestRun = 0;
    for (; ; ) {
      const { token } = this;
      if (token === T.T_OBJECT_OPERATOR || token === T.T_NULLSAFE_OBJECT_OPERATOR) {
        node = this.readMember(node, calls);
      } else if (token === "[" || token === "{" && takesBraceOffset(node)) {
        const offset = this.next().at("]") ? void 0 : this.read_expr();
        this.skip(token === "[" ? "]" : "}");
        node = { kind: "offset", start, end: this.end, base: node, offset };
      } else if (token === "(" && calls) {
        const args = this.read_argument_list();
        node = { kind: "call", start, end: this.end, callee: node, args };
      } else if (token === T.T_DOUBLE_COLON) {
        node = this.readStaticMember(node, calls);
      } else {
        return node;
      }
      run = node.kind === "methodCall" ? 1 : run + 1;
      if (run > longestRun) {
        longestRun = run;
        this.deepen();
      }
    }
  }
  readMember(object, calls) {
    const { start } = object;
    const nullsafe = this.at(T.T_NULLSAFE_OBJECT_OPERATOR);
    const name = this.next().readMemberName();
    if (!calls || !this.at("(")) return { kind: "property", start, end: this.end, object, name, nullsafe };
    const args = this.read_argument_list();
    return { kind: "methodCall", start, end: this.end, object, name, nullsafe, args };
  }
  readStaticMember(owner, calls) {
    const { start } = owner;
    this.next();
    const variable = this.at(T.T_VARIABLE) || this.at("$") ? this.read_simple_variable() : void 0;
    if (variable === void 0 && !calls) this.error(T.T_VARIABLE);
    const name = variable ?? this.readMemberName();
    if (calls && this.at("(")) {
      const args = this.read_argument_list();
      return { kind: "staticCall", start, end: this.end, class: owner, name, args };
    }
    const { end } = this;
    if (variable === void 0) return { kind: "classConstant", start, end, class: owner, name };
    const property = variable.kind === "variable" ? { kind: "identifier", start: variable.start, end, text: variable.name } : variable.name;
    return { kind: "staticProperty", start, end, class: owner, name: property };
  }
  readMemberName() {
    if (this.at(T.T_VARIABLE) || this.at("$")) return this.read_simple_variable();
    if (!this.accept("{")) return this.readIdentifier();
    const name = this.read_expr();
    this.skip("}");
    return name;
  }
  /** php-parser refuses a named argument after a spread, so the order of arguments is left unchecked. */
  read_argument_list() {
    const { start } = this.lexer;
    this.skip("(");
    const placeholder = this.at(T.T_ELLIPSIS) && this.peek() === ")" && this.accept(T.T_ELLIPSIS);
    const items = this.at(")") ? [] : [this.read_argument()];
    while (items.length > 0 && this.accept(",") && !this.at(")")) items.push(this.read_argument());
    this.skip(")");
    return { start, end: this.end, items, placeholder };
  }
  read_argument() {
    const { start } = this.lexer;
    let name;
    if (!this.at(T.T_VARIABLE) && this.atWord() && this.peek() === ":") {
      name = this.text();
      this.next().next();
    }
    const spread = name === void 0 && this.accept(T.T_ELLIPSIS);
    const byReference = this.accept("&");
    const value = this.read_expr();
    return { start, end: this.end, name, value, spread, byReference };
  }
};

// src/php/grammar/signatures.ts
var MODIFIERS = /* @__PURE__ */ new Map([
  [T.T_PUBLIC, "public"],
  [T.T_PROTECTED, "protected"],
  [T.T_PRIVATE, "private"],
  [T.T_STATIC, "static"],
  [T.T_ABSTRACT, "abstract"],
  [T.T_FINAL, "final"],
  [T.T_READ_ONLY, "readonly"],
  [T.T_VAR, "var"]
]);
var SET_SUFFIX = /\([ \t]*set[ \t]*\)/iy;
function clash(first, second) {
  if (first === second || first === "var" || second === "var") return true;
  const areVisibilities = first.startsWith("p") && second.startsWith("p");
  return areVisibilities && first.endsWith("(set)") === second.endsWith("(set)");
}
function lastDocOutside(groups, comments) {
  let found;
  let position = 0;
  for (const { start, end, doc } of comments) {
    let group = groups[position];
    while (group !== void 0 && group.end <= start) group = groups[++position];
    const isInside2 = group !== void 0 && group.start < start;
    if (doc && !isInside2) found = { start, end };
  }
  return found;
}
var SignatureRules = class extends ChainRules {
  read_attribute() {
    const name = this.read_namespace_name();
    const args = this.at("(") ? this.read_argument_list() : void 0;
    return { start: name.start, end: this.end, name, args };
  }
  /** The docblock and the attributes; the modifiers are left empty. */
  readAttributes() {
    const { start } = this.lexer;
    let doc = this.docblocks()?.at(-1);
    let attributes = [];
    if (this.at(T.T_ATTRIBUTE)) {
      const { comments } = this.lexer;
      const firstComment = comments.length;
      attributes = this.read_attr_list();
      doc = lastDocOutside(attributes, comments.slice(firstComment)) ?? doc;
    }
    return { start, doc, attributes, modifiers: [] };
  }
  readHead() {
    const head2 = this.readAttributes();
    head2.modifiers = this.readModifiers();
    return head2;
  }
  readModifiers() {
    const modifiers = [];
    for (let text = MODIFIERS.get(this.token); text !== void 0; text = MODIFIERS.get(this.token)) {
      const { start } = this.lexer;
      const isVisibility = this.at(T.T_PUBLIC) || this.at(T.T_PROTECTED) || this.at(T.T_PRIVATE);
      this.next();
      if (isVisibility && this.atSetSuffix()) {
        this.next().next().next();
        text += "(set)";
      }
      const modifier = { start, end: this.end, text };
      for (const earlier of modifiers) {
        if (clash(earlier.text, text)) throw new SyntaxFault(`unexpected "${text}"`, start);
      }
      modifiers.push(modifier);
    }
    return modifiers;
  }
  /** A parenthesis after a visibility may also open the type `(A&B)|null`. */
  atSetSuffix() {
    if (!this.at("(")) return false;
    SET_SUFFIX.lastIndex = this.lexer.start;
    return SET_SUFFIX.test(this.lexer._input);
  }
  readOptionalType() {
    if (this.at(T.T_VARIABLE) || this.at("&") || this.at(T.T_ELLIPSIS)) return void 0;
    this.accept("?");
    return this.read_types();
  }
  /** php-parser's rules read the `?` of a nullable type before they call this one. */
  read_types() {
    if (this.lexer._input.charAt(this.end - 1) === "?") {
      const start2 = this.end - 1;
      const type2 = this.read_type();
      return { kind: "nullableType", start: start2, end: this.end, type: type2 };
    }
    const { start } = this.lexer;
    const first = this.readUnionMember();
    if (first.kind === "name" && !this.at("|")) return this.readIntersection(first);
    this.expect("|");
    const types = [first];
    while (this.accept("|")) types.push(this.readUnionMember());
    return { kind: "unionType", start, end: this.end, types };
  }
  /** The span of `(A&B)` includes its parentheses. */
  readUnionMember() {
    const { start } = this.lexer;
    if (!this.accept("(")) return this.read_type();
    const types = [this.read_type()];
    do {
      this.skip("&");
      types.push(this.read_type());
    } while (!this.accept(")"));
    return { kind: "intersectionType", start, end: this.end, types };
  }
  /** An `&` before a variable or `...` makes the parameter a reference. */
  readIntersection(first) {
    if (!this.at("&")) return first;
    const types = [first];
    while (this.at("&") && this.peek() !== "$" && this.peek() !== ".") types.push(this.next().read_type());
    return types.length === 1 ? first : { kind: "intersectionType", start: first.start, end: this.end, types };
  }
  read_type() {
    const isKeyword = this.at(T.T_ARRAY) || this.at(T.T_CALLABLE) || this.at(T.T_STATIC);
    return isKeyword ? this.takeName() : this.read_namespace_name();
  }
  read_parameter() {
    this.descend();
    const { start, doc, attributes, modifiers } = this.readHead();
    const type2 = this.readOptionalType();
    const byReference = this.accept("&");
    const variadic = this.accept(T.T_ELLIPSIS);
    const name = this.readVariableName();
    const value = this.accept("=") ? this.read_expr() : void 0;
    const hooks = this.at("{") ? this.readHooks() : void 0;
    this.depth--;
    return {
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      type: type2,
      default: value,
      byReference,
      variadic,
      hooks
    };
  }
  /** php-parser's rule gives the hooks without the span of their braces. */
  readHooks() {
    const { start } = this.lexer;
    this.descend();
    const items = this.read_property_hooks();
    this.depth--;
    return { start, end: this.end, items };
  }
  read_property_hook() {
    const { start, doc, attributes, modifiers } = this.readHead();
    const byReference = this.accept("&");
    if (!/^[gs]et$/i.test(this.text())) this.raiseError('expecting a "get" or "set" hook');
    const name = this.readIdentifier();
    const parameters = this.at("(") ? this.readParameters() : [];
    let body2;
    if (this.at("{")) {
      body2 = this.read_code_block();
    } else {
      if (this.accept(T.T_DOUBLE_ARROW)) body2 = this.read_expr();
      this.skip(";");
    }
    return { start, end: this.end, doc, attributes, modifiers, name, byReference, parameters, body: body2 };
  }
  readParameters() {
    this.skip("(");
    const parameters = this.read_parameter_list();
    this.skip(")");
    return parameters;
  }
};

// src/php/grammar/declarations.ts
var FUNCTION = 0;
var CLOSURE = 1;
var METHOD = 2;
var DeclarationRules = class extends SignatureRules {
  readFunction({ start, doc, attributes, modifiers }) {
    const form = this.wordAfterFunction() === "readonly" ? METHOD : FUNCTION;
    this.descend();
    const { name, byReference, parameters, returnType } = this.read_function_declaration(form);
    const body2 = this.read_code_block();
    this.depth--;
    return {
      kind: "function",
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      byReference,
      parameters,
      returnType,
      body: body2
    };
  }
  /** The name after `function` or `function &` in lower case, or the empty string before a closure's `(`. */
  wordAfterFunction() {
    const { lexer: lexer2 } = this;
    const { offset } = lexer2;
    if (this.peek() === "&") lexer2.offset = lexer2.nextStart() + 1;
    const word = this.peekWord();
    lexer2.offset = offset;
    return word;
  }
  readClosure(head2) {
    const { start } = head2;
    const attributes = head2.attributes.length > 0 ? head2.attributes : void 0;
    const isStatic = this.accept(T.T_STATIC);
    if (this.accept(T.T_FN)) {
      const byReference2 = this.accept("&");
      const parameters2 = this.readParameters();
      const returnType2 = this.accept(":") ? this.readOptionalType() ?? this.error() : void 0;
      this.skip(T.T_DOUBLE_ARROW);
      const body3 = this.read_expr();
      return {
        kind: "arrowFunction",
        start,
        end: this.end,
        attributes,
        static: isStatic,
        byReference: byReference2,
        parameters: parameters2,
        returnType: returnType2,
        body: body3
      };
    }
    const { byReference, parameters, returnType, uses: variables = [] } = this.read_function_declaration(CLOSURE);
    const uses = variables.map(
      (use2) => use2.kind === "reference" ? { variable: use2.target, byReference: true } : { variable: use2, byReference: false }
    );
    const body2 = this.read_code_block();
    return {
      kind: "closure",
      start,
      end: this.end,
      attributes,
      static: isStatic,
      byReference,
      parameters,
      returnType,
      uses,
      body: body2
    };
  }
  /** php-parser's rule loses where the attributes and modifiers of an anonymous class start. */
  read_new_expr() {
    const word = this.peekWord();
    if (word !== "class" && !this.beforeAnonymousModifier(word)) {
      return this.peek() === "(" ? this.readNewOfExpression() : super.read_new_expr();
    }
    const { start } = this.lexer;
    const head2 = this.next().readHead();
    this.skip(T.T_CLASS);
    const args = this.at("(") ? this.read_argument_list() : void 0;
    const parent = this.read_extends_from();
    const interfaces = this.read_implements_list();
    this.skip("{");
    const body2 = this.read_class_body();
    const declaration = Object.assign(classLike2(head2.start, "class", void 0, parent, interfaces, body2), head2);
    return { kind: "new", start, end: this.end, class: declaration, args };
  }
  beforeAnonymousModifier(word) {
    return word === "" ? this.peek() === "#" : word === "readonly" && this.lexer.reserves("readonly");
  }
  /** php-parser's rule drops the parentheses of `new ($name)`. */
  readNewOfExpression() {
    const { start } = this.lexer;
    const target = this.next().read_new_class_name();
    const args = this.at("(") ? this.read_argument_list() : void 0;
    return { kind: "new", start, end: this.end, class: target, args };
  }
  read_class_modifiers() {
    return this.readModifiers();
  }
  /** Called after the opening brace. */
  read_class_body() {
    const start = this.end - 1;
    const members = [];
    this.descend();
    this.descend();
    while (!this.accept("}")) members.push(this.readClassMember());
    this.depth -= 2;
    return { start, end: this.end, members };
  }
  /** Since PHP 8.4 an interface has properties too. */
  read_interface_body() {
    return this.read_class_body();
  }
  readClassMember() {
    const head2 = this.readHead();
    const { start, doc, attributes, modifiers } = head2;
    if (this.at(T.T_FUNCTION)) return this.readMethod(head2);
    if (this.at(T.T_CONST)) {
      const { type: type2, declarators } = this.read_constant_list([]);
      this.skip(";");
      return { kind: "classConstantDeclaration", start, end: this.end, doc, attributes, modifiers, type: type2, declarators };
    }
    if (modifiers.length > 0) return this.readProperty(head2);
    if (this.accept(T.T_CASE)) {
      const name = this.readIdentifier();
      const value = this.accept("=") ? this.read_expr() : void 0;
      this.skip(";");
      return { kind: "enumCase", start, end: this.end, doc, attributes, modifiers, name, value };
    }
    if (!this.at(T.T_USE) || attributes.length > 0) this.error();
    return Object.assign(this.read_trait_use_statement(), { doc });
  }
  readMethod({ start, doc, attributes, modifiers }) {
    const { name, byReference, parameters, returnType } = this.read_function_declaration(METHOD);
    const body2 = this.accept(";") ? void 0 : this.read_code_block();
    return {
      kind: "method",
      start,
      end: this.end,
      doc,
      attributes,
      modifiers,
      name,
      byReference,
      parameters,
      returnType,
      body: body2
    };
  }
  /** php-parser asks for this after `const`, where a word before `=` is the constant's name. */
  read_optional_type() {
    return [false, this.peek() === "=" ? void 0 : this.readOptionalType()];
  }
  readProperty({ start, doc, attributes, modifiers }) {
    const type2 = this.readOptionalType();
    const declarators = this.read_list(() => this.readPropertyDeclarator(), ",");
    const hooks = this.at("{") ? this.readHooks() : void 0;
    if (hooks === void 0) this.skip(";");
    return { kind: "propertyDeclaration", start, end: this.end, doc, attributes, modifiers, type: type2, declarators, hooks };
  }
  readPropertyDeclarator() {
    const name = this.readVariableName();
    const value = this.accept("=") ? this.read_expr() : void 0;
    return { start: name.start, end: this.end, name, default: value };
  }
  /** php-parser's rule gives a bare string, with no span, for a method without a trait. */
  read_trait_use_alias() {
    let trait;
    if (this.peek() === T.T_DOUBLE_COLON) {
      trait = this.read_namespace_name();
      this.next();
    }
    const method = this.readIdentifier();
    if (trait !== void 0 && this.accept(T.T_INSTEADOF)) {
      return { trait, method, alias: void 0, insteadOf: this.read_name_list() };
    }
    this.skip(T.T_AS);
    const onlyVisibility = this.readModifiers().length > 0 && this.at(";");
    return { trait, method, alias: onlyVisibility ? void 0 : this.readIdentifier(), insteadOf: [] };
  }
};

// src/php/grammar/operators.ts
var LEVEL = {
  any: 0,
  or: 1,
  xor: 2,
  and: 3,
  print: 4,
  assignment: 5,
  ternary: 6,
  coalesce: 7,
  booleanOr: 8,
  booleanAnd: 9,
  bitwiseOr: 10,
  bitwiseXor: 11,
  bitwiseAnd: 12,
  equality: 13,
  comparison: 14,
  pipe: 15,
  concatenation: 16,
  shift: 17,
  sum: 18,
  product: 19,
  not: 20,
  instanceof: 21,
  prefix: 22,
  power: 23,
  clone: 24
};
function infix(level, ...operators) {
  const rightLevel = level === LEVEL.coalesce || level === LEVEL.power ? level : level + 1;
  return operators.map((operator) => {
    const [token, text] = typeof operator === "string" ? [operator, operator] : operator;
    return [token, { text, level, rightLevel }];
  });
}
var INFIX = new Map([
  ...infix(LEVEL.or, [T.T_LOGICAL_OR, "or"]),
  ...infix(LEVEL.xor, [T.T_LOGICAL_XOR, "xor"]),
  ...infix(LEVEL.and, [T.T_LOGICAL_AND, "and"]),
  ...infix(LEVEL.ternary, "?"),
  ...infix(LEVEL.coalesce, [T.T_COALESCE, "??"]),
  ...infix(LEVEL.booleanOr, [T.T_BOOLEAN_OR, "||"]),
  ...infix(LEVEL.booleanAnd, [T.T_BOOLEAN_AND, "&&"]),
  ...infix(LEVEL.bitwiseOr, "|"),
  ...infix(LEVEL.bitwiseXor, "^"),
  ...infix(LEVEL.bitwiseAnd, "&"),
  ...infix(LEVEL.equality, [T.T_IS_EQUAL, "=="], [T.T_IS_NOT_EQUAL, "!="], [T.T_SPACESHIP, "<=>"]),
  ...infix(LEVEL.equality, [T.T_IS_IDENTICAL, "==="], [T.T_IS_NOT_IDENTICAL, "!=="]),
  ...infix(LEVEL.comparison, "<", ">", [T.T_IS_SMALLER_OR_EQUAL, "<="], [T.T_IS_GREATER_OR_EQUAL, ">="]),
  ...infix(LEVEL.pipe, [T.T_PIPE, "|>"]),
  ...infix(LEVEL.concatenation, "."),
  ...infix(LEVEL.shift, [T.T_SL, "<<"], [T.T_SR, ">>"]),
  ...infix(LEVEL.sum, "+", "-"),
  ...infix(LEVEL.product, "*", "/", "%"),
  ...infix(LEVEL.instanceof, [T.T_INSTANCEOF, "instanceof"]),
  ...infix(LEVEL.power, [T.T_POW, "**"])
]);
var ASSIGNMENTS = /* @__PURE__ */ new Map([
  ["=", "="],
  [T.T_PLUS_EQUAL, "+="],
  [T.T_MINUS_EQUAL, "-="],
  [T.T_MUL_EQUAL, "*="],
  [T.T_DIV_EQUAL, "/="],
  [T.T_CONCAT_EQUAL, ".="],
  [T.T_MOD_EQUAL, "%="],
  [T.T_AND_EQUAL, "&="],
  [T.T_OR_EQUAL, "|="],
  [T.T_XOR_EQUAL, "^="],
  [T.T_SL_EQUAL, "<<="],
  [T.T_SR_EQUAL, ">>="],
  [T.T_POW_EQUAL, "**="],
  [T.T_COALESCE_EQUAL, "??="]
]);
var CASTS = /* @__PURE__ */ new Map([
  [T.T_INT_CAST, "int"],
  [T.T_DOUBLE_CAST, "float"],
  [T.T_STRING_CAST, "string"],
  [T.T_BOOL_CAST, "bool"],
  [T.T_ARRAY_CAST, "array"],
  [T.T_OBJECT_CAST, "object"],
  [T.T_UNSET_CAST, "unset"],
  [T.T_VOID_CAST, "void"]
]);
function isUnary(token) {
  return token === "!" || token === "-" || token === "@" || token === "+" || token === "~";
}

// src/php/grammar/expressions.ts
function isVariable({ kind }) {
  return kind === "variable" || kind === "property" || kind === "offset" || kind === "staticProperty" || kind === "dynamicVariable" || kind === "methodCall" || kind === "call" || kind === "staticCall";
}
function isFloat(text) {
  const prefixed = /^0[xbo]/i.test(text);
  if (!prefixed && /[.e]/i.test(text)) return true;
  if (text.length < 18) return false;
  const digits = text.replaceAll("_", "");
  if (digits.length > 100) return true;
  const isOctal = /^0[0-7]+$/.test(digits);
  return BigInt(isOctal ? `0o${digits}` : digits) >= 2n ** 63n;
}
var ExpressionRules = class extends DeclarationRules {
  read_expr() {
    return this.readExpression(LEVEL.any);
  }
  /** Reads an expression whose operators bind at least as tightly as `level`. */
  readExpression(level) {
    const { peak } = this;
    this.peak = this.depth;
    this.descend();
    const expression = this.readOperators(this.read_expr_item(), level);
    this.depth--;
    if (peak > this.peak) this.peak = peak;
    return expression;
  }
  readOperators(first, level) {
    if (this.at(",") || this.at(")") || this.at(";")) return first;
    let left = first;
    let operator = INFIX.get(this.token);
    while (operator !== void 0 && operator.level >= level) {
      left = this.readInfix(left, operator);
      operator = INFIX.get(this.token);
    }
    return left;
  }
  readInfix(left, { text, level, rightLevel }) {
    const { start } = left;
    this.next();
    if (left.kind !== "binary" || level === LEVEL.ternary || level === LEVEL.instanceof) this.deepen();
    if (level === LEVEL.instanceof) {
      const target = this.read_new_class_name();
      return { kind: "instanceof", start, end: this.end, operand: left, class: target };
    }
    if (level === LEVEL.ternary) {
      const then = this.at(":") ? void 0 : this.read_expr();
      this.skip(":");
      const otherwise = this.readExpression(rightLevel);
      return { kind: "ternary", start, end: this.end, condition: left, then, else: otherwise };
    }
    const right = this.readExpression(rightLevel);
    if ((level === LEVEL.equality || level === LEVEL.comparison) && INFIX.get(this.token)?.level === level) {
      this.error();
    }
    return { kind: "binary", start, end: this.end, operator: text, left, right };
  }
  read_expr_item() {
    const operand = this.readChain();
    return operand === void 0 ? this.readPrefixed() : this.readWrite(operand);
  }
  read_variable() {
    return this.at("&") ? this.read_byref(() => this.readVariable()) : this.readVariable();
  }
  readVariable() {
    const { peak } = this;
    this.peak = this.depth;
    this.descend();
    const variable = this.readChain() ?? this.error(T.T_VARIABLE);
    if (!isVariable(variable) && variable.kind !== "new") this.error();
    this.depth--;
    if (peak > this.peak) this.peak = peak;
    return variable;
  }
  /** An operand that `->`, `::`, `[` or `(` may follow, with all that follows it. */
  readChain() {
    switch (this.token) {
      case T.T_VARIABLE:
      case "$":
        return this.recursive_variable_chain_scan(this.read_simple_variable());
      case T.T_CONSTANT_ENCAPSED_STRING:
        return this.recursive_variable_chain_scan(this.readQuotedString());
      case T.T_STRING:
      case T.T_NAME_FULLY_QUALIFIED:
      case T.T_NAME_QUALIFIED:
        return this.readAfterName(this.takeName());
      case "[":
      case T.T_ARRAY:
        return this.recursive_variable_chain_scan(this.read_array());
      case T.T_LNUMBER:
      case T.T_DNUMBER:
        return this.readNumber();
      case "(":
        return this.recursive_variable_chain_scan(this.readParenthesised());
      case T.T_NEW: {
        const created = this.read_new_expr();
        const takesChain = created.args !== void 0 || created.class.kind === "class";
        return takesChain ? this.recursive_variable_chain_scan(created) : created;
      }
      case '"':
        return this.recursive_variable_chain_scan(this.read_encapsed_string('"'));
      case T.T_STATIC:
        return this.peek() === T.T_DOUBLE_COLON ? this.readAfterName(this.takeName()) : void 0;
      case T.T_READ_ONLY:
        return this.peek() === "(" ? this.readAfterName(this.takeName()) : void 0;
      case T.T_DIR:
      case T.T_FILE:
      case T.T_LINE:
      case T.T_NS_C:
      case T.T_CLASS_C:
      case T.T_TRAIT_C:
      case T.T_METHOD_C:
      case T.T_FUNC_C:
        return this.readAfterName(this.takeName());
      default:
        return void 0;
    }
  }
  readNumber() {
    const { start, offset: end } = this.lexer;
    const text = this.text();
    if (text.includes("_") && /_(?![\da-f])/i.test(text)) this.error();
    this.next();
    return { kind: "number", start, end, text, float: end - start > 1 && isFloat(text) };
  }
  /** An assignment binds to the variable on its left whatever comes before: `!$a = f()` is `!($a = f())`. */
  readWrite(target) {
    const { start } = target;
    const { token } = this;
    if (token === "," || token === ")" || token === ";") return target;
    if ((token === T.T_INC || token === T.T_DEC) && isVariable(target)) {
      this.deepen();
      return { kind: "update", start, end: this.next().end, target };
    }
    const operator = ASSIGNMENTS.get(token);
    if (operator === void 0) return target;
    if (!isVariable(target) && !(target.kind === "array" && operator === "=")) this.error();
    this.deepen();
    this.next();
    const byReference = operator === "=" && this.accept("&");
    const value = byReference ? this.readVariable() : this.readExpression(LEVEL.assignment);
    return { kind: "assign", start, end: this.end, operator: byReference ? "=&" : operator, target, value };
  }
  readPrefixed() {
    const { start } = this.lexer;
    const { token } = this;
    if (isUnary(token)) {
      const operand = this.next().readExpression(token === "!" ? LEVEL.not : LEVEL.prefix);
      return { kind: "unary", start, end: this.end, operator: token, operand };
    }
    const type2 = CASTS.get(token);
    if (type2 !== void 0) {
      const operand = this.next().readExpression(type2 === "void" ? LEVEL.any : LEVEL.prefix);
      return { kind: "cast", start, end: this.end, type: type2, operand };
    }
    switch (token) {
      case T.T_ISSET:
      case T.T_EMPTY:
      case T.T_EVAL:
      case T.T_INCLUDE:
      case T.T_INCLUDE_ONCE:
      case T.T_REQUIRE:
      case T.T_REQUIRE_ONCE:
        return this.read_internal_functions_in_yacc();
      case T.T_FUNCTION:
      case T.T_FN:
      case T.T_STATIC:
      case T.T_ATTRIBUTE:
        return this.readClosure(this.readAttributes());
      case T.T_THROW:
        return this.construct(start, "throw", [this.next().read_expr()]);
      case T.T_INC:
      case T.T_DEC: {
        const target = this.next().readVariable();
        return { kind: "update", start, end: this.end, target };
      }
      case T.T_START_HEREDOC:
        return this.read_encapsed_string(T.T_END_HEREDOC);
      case "`":
        return this.read_encapsed_string("`");
      case T.T_LIST:
        return this.readList();
      case T.T_MATCH:
        return this.read_match_expression();
      case T.T_PRINT:
        return this.construct(start, "print", [this.next().readExpression(LEVEL.print)]);
      case T.T_YIELD:
        return this.readYield();
      case T.T_CLONE:
        return this.readFunctionLike("clone");
      case T.T_EXIT:
        return this.readFunctionLike("exit");
      default:
        return this.error();
    }
  }
  construct(start, keyword, operands) {
    return { kind: "construct", start, end: this.end, keyword, operands };
  }
  /** Without `=` after it, a `list()` can only be an item of another. */
  readList() {
    const { start } = this.lexer;
    this.next().skip("(");
    const items = this.read_array_pair_list(false);
    this.skip(")");
    const list3 = array(this, start, items);
    if (!this.at(",") && !this.at(")")) this.expect("=");
    return this.readWrite(list3);
  }
  /** `default` may have a trailing comma like any other condition. */
  read_match_arm_conds() {
    if (!this.accept(T.T_DEFAULT)) return super.read_match_arm_conds();
    this.accept(",");
    this.skip(T.T_DOUBLE_ARROW);
    return null;
  }
  /** Any white space or comment may stand between `yield` and `from`. */
  readYield() {
    const { start } = this.lexer;
    if (this.peekWord() === "from") {
      return this.construct(start, "yield from", [this.next().next().readExpression(LEVEL.print)]);
    }
    this.next();
    if (!this.is("EXPR") && !this.at(T.T_THROW) && !this.at(T.T_ATTRIBUTE)) return this.construct(start, "yield", []);
    const operands = [this.readExpression(LEVEL.print)];
    if (this.accept(T.T_DOUBLE_ARROW)) operands.push(this.readExpression(LEVEL.print));
    return this.construct(start, "yield", operands);
  }
  /** `exit` (PHP 8.4) and `clone` (8.5) are functions too: with a named or spread argument they give a call. */
  readFunctionLike(keyword) {
    const callee = this.takeName();
    const { start } = callee;
    if (!this.at("(")) {
      return this.construct(start, keyword, keyword === "exit" ? [] : [this.readExpression(LEVEL.clone)]);
    }
    const args = this.read_argument_list();
    if (args.placeholder || args.items.some((item) => item.spread || item.name !== void 0)) {
      return { kind: "call", start, end: this.end, callee, args };
    }
    const operands = args.items.map((item) => item.value);
    const [inner] = operands;
    if (keyword === "exit" || inner === void 0 || operands.length > 1 || this.endsInComma(inner)) {
      return this.construct(start, keyword, operands);
    }
    this.deepen();
    const operand = this.recursive_variable_chain_scan({ kind: "parens", start: args.start, end: args.end, inner });
    return this.construct(start, keyword, [this.readWrite(operand)]);
  }
  endsInComma(argument) {
    return this.lexer._input.startsWith(",", this.lexer.triviaEnd(argument.end, false));
  }
};

// src/php/grammar/statements.ts
var WORD_OPERATORS = /* @__PURE__ */ new Set(["", "and", "or", "xor", "instanceof"]);
function withDocs(statement, docs) {
  if (docs !== void 0 && statement !== null && statement.kind !== "class" && statement.kind !== "function") {
    statement.docs = docs;
  }
  return statement;
}
var StatementRules = class extends ExpressionRules {
  read_start() {
    return this.read_top_statement();
  }
  read_top_statement() {
    const docs = this.docblocks();
    return withDocs(this.readDeclaration(true) ?? super.read_top_statement(), docs);
  }
  read_inner_statement() {
    return this.readDeclaration(false) ?? this.read_statement();
  }
  readDeclaration(top) {
    if (this.at(T.T_VARIABLE)) return void 0;
    if (!this.at(T.T_ATTRIBUTE) && !this.atDeclaration()) {
      return this.at(T.T_FUNCTION) || this.at(T.T_READ_ONLY) ? this.read_statement() : void 0;
    }
    const docs = this.docblocks();
    const head2 = this.readAttributes();
    if (this.atDeclaration()) return this.at(T.T_FUNCTION) ? this.readFunction(head2) : this.readClassLike(head2);
    if (top && this.at(T.T_CONST)) return this.readAttributedConstants(head2);
    this.peak = this.depth;
    this.descend();
    this.descend();
    const expression = this.readOperators(this.readClosure(head2), LEVEL.any);
    this.depth -= 2;
    return withDocs(this.finishExpressionStatement(expression), docs);
  }
  readAttributedConstants({ start, attributes }) {
    const statement = super.read_top_statement();
    if (statement?.kind !== "const") return this.error();
    return Object.assign(statement, { start, attributes });
  }
  atDeclaration() {
    switch (this.token) {
      case T.T_STRING:
        return this.lexer.offset - this.lexer.start === 4 && this.text().toLowerCase() === "enum" && !WORD_OPERATORS.has(this.peekWord());
      case T.T_FUNCTION:
        return this.wordAfterFunction() !== "";
      case T.T_READ_ONLY:
        return this.peek() !== "(";
      case T.T_CLASS:
      case T.T_ABSTRACT:
      case T.T_FINAL:
      case T.T_INTERFACE:
      case T.T_TRAIT:
        return true;
      default:
        return false;
    }
  }
  readClassLike({ start, doc, attributes }) {
    let declaration;
    if (this.at(T.T_INTERFACE)) {
      declaration = this.read_interface_declaration_statement();
    } else if (this.at(T.T_TRAIT)) {
      declaration = this.read_trait_declaration_statement();
    } else if (this.at(T.T_STRING)) {
      this.token = T.T_ENUM;
      declaration = this.read_enum_declaration_statement();
    } else {
      declaration = this.read_class_declaration_statement();
    }
    return Object.assign(declaration, { start, doc, attributes });
  }
  read_statement() {
    const docs = this.docblocks();
    if (this.at("{")) return withDocs(this.read_code_block(), docs);
    this.descend();
    const statement = this.readPlainStatement();
    this.depth--;
    return withDocs(statement, docs);
  }
  readPlainStatement() {
    const { start } = this.lexer;
    switch (this.token) {
      case T.T_VARIABLE:
      case T.T_THROW:
        return this.finishExpressionStatement(this.read_expr());
      case T.T_STRING:
        if (this.peek() !== ":") return this.finishExpressionStatement(this.read_expr());
        return { kind: "label", start, end: this.next().next().end };
      case T.T_STATIC:
        return this.peek() === "$" ? this.readStaticVariables() : this.finishExpressionStatement(this.read_expr());
      case T.T_DECLARE:
        return this.readDeclare();
      case ";": {
        const isCloseTag = this.atCloseTag();
        this.next();
        return isCloseTag ? null : { kind: "block", start, end: this.end, statements: [] };
      }
      default:
        return super.read_statement();
    }
  }
  finishExpressionStatement(expression) {
    this.skip(";");
    return { kind: "expression", start: expression.start, end: this.end, expression };
  }
  readStaticVariables() {
    const { start } = this.lexer;
    const variables = this.next().read_variable_declarations().map((item) => "kind" in item ? { variable: item } : item);
    this.skip(";");
    return { kind: "static", start, end: this.end, variables };
  }
  /** Any statement may be the body, where php-parser wants a block. */
  readDeclare() {
    const { start } = this.lexer;
    this.next().skip("(");
    const directives = this.read_declare_list();
    this.skip(")");
    let inner;
    if (this.at(":")) inner = this.read_short_form(T.T_ENDDECLARE);
    else if (!this.accept(";")) inner = body(this, this.read_statement());
    return { kind: "declare", start, end: this.end, directives, body: inner };
  }
  read_code_block() {
    this.descend();
    const braces = super.read_code_block();
    this.depth--;
    return braces;
  }
  read_short_form(closing) {
    this.descend();
    const statements2 = super.read_short_form(closing);
    this.depth--;
    return statements2;
  }
  /** A loop, because generated code has chains of `elseif` far longer than the stack allows. */
  read_if() {
    const branches = [];
    let colons = false;
    let otherwise;
    let docs;
    for (; ; ) {
      const { start } = this.lexer;
      const isElseIf = this.at(T.T_ELSEIF);
      const condition = this.next().read_if_expr();
      if (!isElseIf) colons = this.at(":");
      const then = this.readBranch(colons);
      const branch2 = { kind: "if", start, end: 0, condition, then, else: void 0 };
      withDocs(branch2, docs);
      branches.push(branch2);
      if (!this.at(T.T_ELSEIF)) {
        if (!this.accept(T.T_ELSE)) break;
        if (colons || !this.at(T.T_IF)) {
          otherwise = this.readBranch(colons);
          break;
        }
      }
      docs = this.docblocks();
    }
    if (colons) {
      this.skip(T.T_ENDIF);
      this.skip(";");
    }
    for (const branch2 of branches.reverse()) {
      branch2.end = this.end;
      branch2.else = otherwise;
      otherwise = branch2;
    }
    return otherwise;
  }
  readBranch(colons) {
    return colons ? this.readColonBranch() : body(this, this.read_statement());
  }
  readColonBranch() {
    const { start } = this.lexer;
    const statements2 = [];
    this.skip(":");
    this.descend();
    while (!this.at(T.T_ELSEIF) && !this.at(T.T_ELSE) && !this.at(T.T_ENDIF)) {
      statements2.push(this.read_inner_statement());
    }
    this.depth--;
    return block(this, start, statements2);
  }
  /** A keyword may name a namespace. */
  read_namespace() {
    const { start } = this.lexer;
    if (this.depth > 0) this.raiseError("a namespace cannot be nested");
    this.next();
    const name = this.atWord() || this.at(T.T_NAME_QUALIFIED) ? this.takeName().text : "";
    const braces = name === "" || this.at("{");
    this.skip(braces ? "{" : ";");
    this.descend();
    const statements2 = this.read_top_statements(!braces);
    this.depth--;
    if (braces) this.skip("}");
    return { kind: "namespace", start, end: this.end, name, statements: statements2 };
  }
  /** The backslash before the brace of a group is a token of its own. */
  read_use_declaration(typed) {
    const of = typed ? this.read_use_type() : null;
    const name = this.read_namespace_name().text;
    if (this.accept(T.T_NS_SEPARATOR)) this.expect("{");
    else if (this.at("{")) this.error();
    return { of, name, alias: this.read_use_alias()?.text };
  }
};

// src/php/lexer/keywords.ts
var BUCKETS = 512;
function bucketOf(source, start, end) {
  const first = source.charCodeAt(start) | 32;
  const last = source.charCodeAt(end - 1) | 32;
  return (first * 31 + last * 7 + (end - start) * 101) % BUCKETS;
}
var KeywordTable = class {
  buckets = new Array(BUCKETS).fill(void 0);
  constructor(keywords) {
    for (const [word, token] of keywords) {
      const bucket = bucketOf(word, 0, word.length);
      this.buckets[bucket] = { word, token, next: this.buckets[bucket] };
    }
  }
  find(source, start, end) {
    const length = end - start;
    for (let keyword = this.buckets[bucketOf(source, start, end)]; keyword !== void 0; keyword = keyword.next) {
      const { word } = keyword;
      if (word.length !== length) continue;
      let same = 0;
      while (same < length && (source.charCodeAt(start + same) | 32) === (word.charCodeAt(same) | 32)) same++;
      if (same === length) return keyword.token;
    }
    return void 0;
  }
};

// src/php/lexer/offset-lexer.ts
var OffsetLexer = class extends PhpLexer {
  /** The start of the current token. */
  start = 0;
  comments = [];
  multilineText = [];
  setInput(source) {
    super.setInput(source);
    this.start = 0;
    this.conditionStack = [];
    this.comments = [];
    this.multilineText = [];
    return this;
  }
  get yytext() {
    return this._input.slice(this.start, this.offset);
  }
  set yytext(_text) {
  }
  input() {
    return this.offset < this.size ? this._input.charAt(this.offset++) : "";
  }
  unput(count) {
    this.offset -= count;
    return this;
  }
  consume(count) {
    this.offset += count;
    return this;
  }
  consume_LABEL() {
    this.offset = labelEnd(this._input, this.offset);
    return this;
  }
  begin(state) {
    this.conditionStack.push(this.curCondition);
    this.curCondition = state;
    return this;
  }
  popState() {
    this.curCondition = this.conditionStack.pop() ?? "ST_IN_SCRIPTING";
  }
  /** Where the token after the current one starts. */
  nextStart() {
    return this.triviaEnd(this.offset, false);
  }
  /** Skips white space and comments. */
  triviaEnd(from, collect) {
    const source = this._input;
    let offset = from;
    while (offset < source.length) {
      const code = source.charCodeAt(offset);
      if (isWhitespace(code)) {
        offset++;
        continue;
      }
      if (code !== SLASH && code !== HASH) break;
      const end = this.commentEnd(offset);
      if (end === offset) break;
      if (collect) this.comments.push({ start: offset, end, doc: this.isDocblock(offset) });
      offset = end;
    }
    return offset;
  }
  /** `start` itself if no comment starts there. */
  commentEnd(start) {
    const source = this._input;
    const second = codeAt(source, start + 1);
    if (source.charCodeAt(start) === HASH) return second === OPEN_BRACKET ? start : this.lineCommentEnd(start);
    if (second === SLASH) return this.lineCommentEnd(start);
    if (second !== STAR) return start;
    const close = source.indexOf("*/", start + 2);
    if (close < 0) throw new SyntaxFault("unterminated comment", start);
    return close + 2;
  }
  /** A `?>` ends a line comment too. */
  lineCommentEnd(start) {
    const source = this._input;
    let offset = start + 1;
    for (; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (isLineBreak(code) || code === QUESTION && codeAt(source, offset + 1) === GREATER) break;
    }
    return offset;
  }
  /** A docblock needs white space after its two stars. */
  isDocblock(start) {
    return this._input.startsWith("/**", start) && isWhitespace(codeAt(this._input, start + 3));
  }
};

// src/php/lexer/text-lexer.ts
var OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=|(?!xml|[\w-]+ +\w+=["']))/gi;
var PROPERTY_IN_STRING = /\??->[A-Za-z_\x80-\uffff]/y;
function startsInterpolation(source, offset, code) {
  if (code === OPEN_BRACE) return codeAt(source, offset + 1) === DOLLAR;
  if (code !== DOLLAR) return false;
  const next = codeAt(source, offset + 1);
  return next === OPEN_BRACE || isLabelStart(next);
}
var TextLexer = class extends OffsetLexer {
  heredocs = [];
  /** Where the last `?>` ended, before the line break that it swallows. */
  closeTagEnd = 0;
  setInput(source) {
    this.heredocs = [];
    this.closeTagEnd = 0;
    return super.setInput(source);
  }
  matchINITIAL() {
    const source = this._input;
    OPEN_TAG.lastIndex = this.offset;
    const tag = OPEN_TAG.exec(source);
    const end = tag?.index ?? this.size;
    if (this.closeTagEnd < end && hasLineBreak(source.slice(this.closeTagEnd, end))) {
      this.multilineText.push({ start: this.closeTagEnd, end });
    }
    this.closeTagEnd = end;
    if (end > this.offset) {
      this.offset = end;
      return T.T_INLINE_HTML;
    }
    if (tag === null) return EOF;
    this.offset += tag[0].length;
    this.curCondition = "ST_IN_SCRIPTING";
    return tag[0] === "<?=" ? T.T_ECHO : this.lex();
  }
  /** `?>` stands for a semicolon. */
  closeTag() {
    this.closeTagEnd = this.start + 2;
    this.offset = lineBreakEnd(this._input, this.closeTagEnd);
    this.curCondition = "INITIAL";
    return ";";
  }
  T_CONSTANT_ENCAPSED_STRING() {
    const source = this._input;
    let multiline = false;
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === QUOTE) return this.quotedString(offset + 1, multiline);
      if (code === BACKSLASH && !isLineBreak(codeAt(source, offset + 1))) offset++;
      else if (isLineBreak(code)) multiline = true;
    }
    throw new SyntaxFault("unterminated string", this.start);
  }
  ST_DOUBLE_QUOTES() {
    const end = this.quotedTextEnd(DOUBLE_QUOTE);
    if (this._input.charCodeAt(end) === DOUBLE_QUOTE) {
      return this.quotedString(end + 1, hasLineBreak(this._input.slice(this.offset, end)));
    }
    this.begin("ST_DOUBLE_QUOTES");
    return '"';
  }
  quotedString(end, multiline) {
    if (multiline) this.multilineText.push({ start: this.start, end });
    this.offset = end;
    return T.T_CONSTANT_ENCAPSED_STRING;
  }
  quotedTextEnd(quote) {
    const source = this._input;
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === BACKSLASH) offset++;
      else if (code === quote || startsInterpolation(source, offset, code)) return offset;
    }
    throw new SyntaxFault("unterminated string", this.start);
  }
  /** The next token between double quotes or backticks. */
  matchQuoted(quote) {
    const end = this.quotedTextEnd(quote);
    if (end > this.offset) return this.text(end);
    if (this._input.charCodeAt(end) !== quote) return this.interpolation();
    this.popState();
    return this.input();
  }
  /** php-parser calls this after the line that opens a heredoc, to look ahead for its end. */
  prematch_ENDOFDOC() {
    this.offset = lineBreakEnd(this._input, this.offset - 1);
    this.heredocs.push({ label: this.heredoc_label.label, start: this.start, bodyStart: this.offset });
  }
  /** The closing token is the last line break, the indentation and the label. */
  matchHeredoc(interpolates) {
    const source = this._input;
    const { label, start, bodyStart } = this.heredocs.at(-1);
    for (let offset = this.offset; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (offset === bodyStart || isLineBreak(code)) {
        const labelStart = blanksEnd(source, lineBreakEnd(source, offset));
        if (source.startsWith(label, labelStart) && !isLabelPart(codeAt(source, labelStart + label.length))) {
          if (offset > this.offset) return this.text(offset);
          this.offset = labelStart + label.length;
          this.heredocs.pop();
          this.popState();
          return T.T_END_HEREDOC;
        }
      }
      if (!interpolates) continue;
      if (code === BACKSLASH && !isLineBreak(codeAt(source, offset + 1))) offset++;
      else if (startsInterpolation(source, offset, code)) {
        return offset > this.offset ? this.text(offset) : this.interpolation();
      }
    }
    throw new SyntaxFault("unterminated heredoc", start);
  }
  text(end) {
    this.offset = end;
    return T.T_ENCAPSED_AND_WHITESPACE;
  }
  interpolation() {
    const source = this._input;
    if (source.charCodeAt(this.offset) === OPEN_BRACE) {
      this.consume(1).begin("ST_IN_SCRIPTING");
      return T.T_CURLY_OPEN;
    }
    if (source.charCodeAt(this.offset + 1) === OPEN_BRACE) {
      this.consume(2).begin("ST_LOOKING_FOR_VARNAME");
      return T.T_DOLLAR_OPEN_CURLY_BRACES;
    }
    this.offset = labelEnd(source, this.offset + 1);
    PROPERTY_IN_STRING.lastIndex = this.offset;
    if (codeAt(source, this.offset) === OPEN_BRACKET) this.begin("ST_VAR_OFFSET");
    else if (PROPERTY_IN_STRING.test(source)) this.begin("ST_LOOKING_FOR_PROPERTY");
    return T.T_VARIABLE;
  }
};

// src/php/lexer/lexer.ts
var OPERATOR_CHARACTERS = ":.|^&+-/*=%!~<>?@";
var OFFSET_IN_STRING = /[\]\w\x80-\uffff[-]|\$[A-Za-z_\x80-\uffff]/y;
function commonPair(code, next) {
  if (code === MINUS && next === GREATER) return T.T_OBJECT_OPERATOR;
  if (code === EQUALS && next === GREATER) return T.T_DOUBLE_ARROW;
  if (code === COLON && next === COLON) return T.T_DOUBLE_COLON;
  return void 0;
}
var Lexer = class extends TextLexer {
  words;
  allWords;
  constructor() {
    super({ tokens: { names: T } });
    this.EOF = EOF;
    this.version = 805;
    this.allWords = this.tableWithout([]);
    this.words = this.allWords;
  }
  /** Reads these words as plain names, as the PHP versions before their reservation did. */
  release(words2) {
    this.words = words2.length === 0 ? this.allWords : this.tableWithout(words2);
    this.castKeywords["void"] = words2.includes("void") ? void 0 : T.T_VOID_CAST;
  }
  reserves(word) {
    return this.words.find(word, 0, word.length) !== void 0;
  }
  /** `enum` is a keyword only at the start of a declaration, which the parser decides. */
  tableWithout(words2) {
    const keywords = Object.entries({ ...this.keywords, fn: T.T_FN, yield: T.T_YIELD });
    return new KeywordTable(keywords.filter(([word]) => word !== "enum" && !words2.includes(word)));
  }
  lex() {
    if (this.curCondition !== "ST_IN_SCRIPTING" || this.done) return this.lexOutsideCode();
    const source = this._input;
    const start = this.startToken();
    if (start >= source.length) return EOF;
    const code = source.charCodeAt(this.offset++);
    if (isLabelStart(code)) return this.word();
    switch (code) {
      case DOLLAR:
        if (!isLabelStart(codeAt(source, start + 1))) return "$";
        this.offset = labelEnd(source, start + 2);
        return T.T_VARIABLE;
      case OPEN_PAREN:
        return this.cast() ?? "(";
      case CLOSE_PAREN:
        return ")";
      case COMMA:
        return ",";
      case SEMICOLON:
        return ";";
      case OPEN_BRACKET:
        return "[";
      case CLOSE_BRACKET:
        return "]";
      case QUOTE:
        return this.T_CONSTANT_ENCAPSED_STRING();
      case OPEN_BRACE:
        this.begin("ST_IN_SCRIPTING");
        return "{";
      case CLOSE_BRACE:
        this.popState();
        return "}";
      default:
        return this.operator(code, codeAt(source, start + 1));
    }
  }
  /** Moves past white space and comments to where the next token starts. */
  startToken() {
    const start = this.triviaEnd(this.offset, true);
    this.start = start;
    this.offset = start;
    return start;
  }
  operator(code, next) {
    if (code === EQUALS && next !== EQUALS && next !== GREATER) return "=";
    const pair = commonPair(code, next);
    if (pair === void 0) return this.rarerToken(code, next);
    this.offset++;
    if (code === MINUS) this.begin("ST_LOOKING_FOR_PROPERTY");
    return pair;
  }
  rarerToken(code, next) {
    switch (code) {
      case DOUBLE_QUOTE:
        return this.ST_DOUBLE_QUOTES();
      case BACKTICK:
        this.begin("ST_BACKQUOTE");
        return "`";
      case HASH:
        this.offset++;
        return T.T_ATTRIBUTE;
      case BACKSLASH:
        if (!isLabelStart(next)) return T.T_NS_SEPARATOR;
        this.offset = this.nameEnd(this.start);
        return T.T_NAME_FULLY_QUALIFIED;
    }
    if (code === QUESTION && next === GREATER) return this.closeTag();
    if (isDigit(code) || code === DOT && isDigit(next)) return this.consume_NUM();
    if (OPERATOR_CHARACTERS.includes(String.fromCharCode(code))) return this.consume_TOKEN();
    throw new SyntaxFault(`unexpected character 0x${code.toString(16).padStart(2, "0")}`, this.start);
  }
  word() {
    const source = this._input;
    const end = this.withinLimit(labelEnd(source, this.offset));
    this.offset = end;
    const next = codeAt(source, end);
    if (next === BACKSLASH) {
      this.offset = this.nameEnd(end);
      if (this.offset > end) return T.T_NAME_QUALIFIED;
    }
    if (end - this.start > 1) return this.words.find(source, this.start, end) ?? T.T_STRING;
    const letter = source.charCodeAt(this.start);
    return letter === LOWER_B || letter === UPPER_B ? this.afterBinaryPrefix(next) : T.T_STRING;
  }
  /** A `b` may stand before any string or heredoc, and means nothing. */
  afterBinaryPrefix(next) {
    this.offset++;
    if (next === QUOTE) return this.T_CONSTANT_ENCAPSED_STRING();
    if (next === DOUBLE_QUOTE) return this.ST_DOUBLE_QUOTES();
    if (next === LESS && this.is_HEREDOC()) return T.T_START_HEREDOC;
    this.offset--;
    return T.T_STRING;
  }
  nameEnd(from) {
    const source = this._input;
    let offset = from;
    while (codeAt(source, offset) === BACKSLASH && isLabelStart(codeAt(source, offset + 1))) {
      offset = labelEnd(source, offset + 1);
    }
    return this.withinLimit(offset);
  }
  withinLimit(nameEnd) {
    if (nameEnd - this.start > MAX_NAME_LENGTH) {
      throw new LimitFault(`a name of more than ${MAX_NAME_LENGTH} bytes`, this.start);
    }
    return nameEnd;
  }
  /** Every cast is one word of three to seven letters in parentheses. */
  cast() {
    const source = this._input;
    const start = blanksEnd(source, this.offset);
    const end = labelEnd(source, start);
    const close = blanksEnd(source, end);
    if (end - start < 3 || end - start > 7 || codeAt(source, close) !== CLOSE_PAREN) return void 0;
    const token = this.castKeywords[source.slice(start, end).toLowerCase()];
    if (token !== void 0) this.offset = close + 1;
    return token;
  }
  lexOutsideCode() {
    this.start = this.offset;
    if (this.done) return EOF;
    switch (this.curCondition) {
      case "ST_LOOKING_FOR_PROPERTY":
        return this.matchST_LOOKING_FOR_PROPERTY();
      case "ST_DOUBLE_QUOTES":
        return this.matchQuoted(DOUBLE_QUOTE);
      case "ST_BACKQUOTE":
        return this.matchQuoted(BACKTICK);
      case "ST_HEREDOC":
        return this.matchHeredoc(true);
      case "ST_NOWDOC":
        return this.matchHeredoc(false);
      case "ST_LOOKING_FOR_VARNAME":
        return this.offset < this.size ? this.matchST_LOOKING_FOR_VARNAME() || this.lex() : EOF;
      case "ST_VAR_OFFSET":
        OFFSET_IN_STRING.lastIndex = this.offset;
        if (!OFFSET_IN_STRING.test(this._input)) throw new SyntaxFault("invalid offset in a string", this.start);
        return this.matchST_VAR_OFFSET();
      default:
        return this.matchINITIAL();
    }
  }
  /** After `->` a keyword is a plain name, also with comments between. A string enters this state before its arrow. */
  matchST_LOOKING_FOR_PROPERTY() {
    const source = this._input;
    const start = this.startToken();
    if (isLabelStart(codeAt(source, start))) {
      this.consume_LABEL().popState();
      return T.T_STRING;
    }
    if (source.startsWith("->", start)) {
      this.offset += 2;
      return T.T_OBJECT_OPERATOR;
    }
    if (source.startsWith("?->", start)) {
      this.offset += 3;
      return T.T_NULLSAFE_OBJECT_OPERATOR;
    }
    this.popState();
    return this.lex();
  }
};

// src/php/parse.ts
var LATER_KEYWORDS = [
  ["void"],
  ["readonly"],
  ["match"],
  ["fn"],
  ["yield", "finally"],
  ["trait", "insteadof", "callable"]
];
var lexer = new Lexer();
var parser = new StatementRules(lexer, factory);
parser.version = lexer.version;
function parse(source) {
  if (source.length > MAX_FILE_SIZE) {
    return { error: { line: 1, message: `larger than ${MAX_FILE_SIZE / 1024 / 1024} MB` } };
  }
  const modern = read(source, []);
  if (!(modern instanceof SyntaxFault)) return { tree: modern };
  let fault = modern;
  const released = [];
  for (const words2 of LATER_KEYWORDS) {
    if (fault instanceof LimitFault) break;
    released.push(...words2);
    if (!new RegExp(`\\b(?:${words2.join("|")})\\b`, "i").test(source)) continue;
    const older = read(source, released);
    if (!(older instanceof SyntaxFault)) return { tree: older };
    if (older.offset > fault.offset) fault = older;
  }
  return { error: { line: lineAt(source, fault.offset), message: fault.message } };
}
function read(source, plainWords) {
  try {
    lexer.release(plainWords);
    const statements2 = parser.parse(source);
    const multilineText = lexer.multilineText.sort((a, b) => a.start - b.start);
    return { statements: statements2, comments: lexer.comments, multilineText };
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    if (error instanceof RangeError) return new LimitFault("nested too deeply for the stack", lexer.start);
    return new SyntaxFault(`the parser failed: ${String(error)}`, lexer.start);
  }
}
function lineAt(source, offset) {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    if (source[index] === "\n" || source[index] === "\r" && source[index + 1] !== "\n") line++;
  }
  return line;
}

// src/facts/summary/state/recorder.ts
var IGNORE_TAG = "@hookshift-ignore";
function emptyFacts() {
  return {
    classes: [],
    functions: [],
    terms: [["unknown"], ["type", ["null"]]],
    calls: [],
    uses: [],
    observations: [],
    mentions: [],
    globals: [],
    aliases: [],
    literals: { keys: [], options: [], strings: [], words: [] },
    error: void 0,
    strictTypes: void 0,
    ignored: void 0,
    catchesErrors: void 0,
    bindsClosures: void 0
  };
}
function emptyFunction(form, name, line) {
  return {
    form,
    name,
    key: lower(name),
    line,
    parameters: [],
    returns: NULL,
    firstCall: 0,
    endCall: 0,
    firstUse: 0,
    endUse: 0,
    ignored: void 0,
    annotations: void 0,
    class: void 0,
    outer: void 0,
    captured: void 0,
    hasStaticVariables: void 0,
    visibility: void 0,
    static: void 0,
    final: void 0,
    abstract: void 0,
    byReference: void 0,
    returnType: void 0,
    docReturn: void 0,
    templates: void 0,
    catchesErrors: void 0,
    readsErrors: void 0,
    always: void 0,
    escapesAt: void 0,
    includes: void 0,
    block: void 0,
    accessor: void 0
  };
}
var Recorder = class {
  constructor(source, tree) {
    this.source = source;
    this.tree = tree;
    this.lineAt = lineCounter(source);
    this.mayIgnore = source.includes(IGNORE_TAG);
  }
  source;
  tree;
  facts = emptyFacts();
  lineAt;
  /** A call to `serialize()` has been met. */
  serializes = false;
  mayIgnore;
  /** The side effects met so far. */
  effects = [];
  /** The function in which each array key was last recorded. */
  keyScopes = /* @__PURE__ */ new Map();
  /** What `$this` may be in each closure that is seen to be rebound. */
  reboundObjects = /* @__PURE__ */ new Map();
  /** The receivers in a long chain that were walked ahead of their calls. */
  walkedAhead = /* @__PURE__ */ new Map();
  /** The position in `calls` or `uses` of each member access that was walked, by the offset of its name. */
  positions = /* @__PURE__ */ new Map();
  shared = /* @__PURE__ */ new Map();
  types = /* @__PURE__ */ new Map([["null", NULL]]);
  strings = /* @__PURE__ */ new Map();
  classNames = /* @__PURE__ */ new Map();
  instances = /* @__PURE__ */ new Map();
  arrays = /* @__PURE__ */ new Map();
  mentioned = {
    string: void 0,
    code: void 0,
    declaration: void 0,
    unparsed: void 0
  };
  place(node, position) {
    this.positions.set(node.name.start, position);
  }
  positionOf(node) {
    const isMember = node.kind === "methodCall" || node.kind === "property" || node.kind === "staticCall" || node.kind === "staticProperty";
    return (isMember ? this.positions.get(node.name.start) : void 0) ?? -1;
  }
  add(term) {
    return this.facts.terms.push(term) - 1;
  }
  /** Like `add`, but equal terms get one position. */
  intern(key, term) {
    return this.shared.get(key) ?? this.addUnder(this.shared, key, term);
  }
  type(name) {
    return this.types.get(name) ?? this.addUnder(this.types, name, ["type", [name]]);
  }
  string(pattern) {
    return this.strings.get(pattern) ?? this.addUnder(this.strings, pattern, ["string", pattern]);
  }
  className(name) {
    return this.classNames.get(name) ?? this.addUnder(this.classNames, name, ["className", name]);
  }
  instance(className) {
    return this.instances.get(className) ?? this.addUnder(this.instances, className, ["new", className]);
  }
  addUnder(known, key, term) {
    const value = this.add(term);
    known.set(key, value);
    return value;
  }
  term(value) {
    return this.facts.terms[value] ?? ["unknown"];
  }
  union(one, other) {
    return one === other ? one : this.add(["union", one, other]);
  }
  unionOf(values) {
    if (values.length === 1) return values[0];
    const distinct = values.length > 8 ? [...new Set(values)] : values.filter((value, position) => values.indexOf(value) === position);
    return distinct.length === 1 ? distinct[0] : this.add(["union", ...distinct]);
  }
  array(element) {
    const key = element ?? -1;
    const known = this.arrays.get(key);
    return known ?? this.addUnder(this.arrays, key, element === void 0 ? ["array"] : ["array", element]);
  }
  arrayOf(elements) {
    return elements.length > 1 ? this.add(["array", ...elements]) : this.array(elements[0]);
  }
  tuple(items) {
    return this.add(["tuple", ...items]);
  }
  element(of) {
    return of === UNKNOWN ? UNKNOWN : this.add(["element", of]);
  }
  /** A union that grows through `extend`, for a variable whose later values reach earlier reads. */
  cell(initial2) {
    return this.add(initial2 === void 0 ? ["union"] : ["union", initial2]);
  }
  extend(cell, value) {
    const term = this.term(cell);
    if (term[0] === "union" && value !== cell && term.at(-1) !== value) term.push(value);
  }
  mention(kind, word, offset) {
    const words2 = this.mentioned[kind] ??= /* @__PURE__ */ new Set();
    if (words2.has(word)) return;
    words2.add(word);
    this.facts.mentions.push([kind, word, this.lineAt(offset)]);
  }
  text(span2) {
    return this.source.slice(span2.start, span2.end);
  }
  commentsIn(start, end) {
    return within(this.tree.comments, start, end);
  }
  commentBefore(offset) {
    return this.tree.comments[firstFrom(this.tree.comments, offset) - 1];
  }
  multilineTextIn(start, end) {
    return within(this.tree.multilineText, start, end);
  }
};
function firstFrom(spans2, start) {
  let low = 0;
  let high = spans2.length;
  while (low < high) {
    const middle = low + high >> 1;
    if ((spans2[middle]?.start ?? start) < start) low = middle + 1;
    else high = middle;
  }
  return low;
}
function within(spans2, start, end) {
  const found = [];
  let position = firstFrom(spans2, start);
  for (let span2 = spans2[position]; span2 && span2.start < end; span2 = spans2[++position]) found.push(spanOf(span2));
  return found;
}
function spanOf({ start, end }) {
  return { start, end };
}

// src/facts/summary/data-file.ts
var SMALLEST = 2048;
var DEEPEST2 = 32;
var SPACE2 = "[ \\t\\r\\n]*";
var SCALAR = "'[^'\\\\]*(?:\\\\'[^'\\\\]*)*'|-?(?:0|[1-9]\\d*)(?:\\.\\d+)?|true|false|null";
var OPENING = /^<\?php[ \t\r\n]+(?:\/\*[^]*?\*\/[ \t\r\n]*)?return \[/;
var ENTRY = new RegExp(
  `${SPACE2}(?:(?:(${SCALAR})${SPACE2}=>${SPACE2})?(?:(\\[)|(${SCALAR})${SPACE2}(?:,|(?=\\])))|\\]${SPACE2}(,|;|(?=\\])))`,
  "y"
);
var ACCESSOR_LIKE = /'(?:get|set|is|has)[A-Z_]/;
function summariseData(source) {
  const opening = source.length < SMALLEST ? void 0 : OPENING.exec(source.slice(0, SMALLEST))?.[0];
  if (opening === void 0 || opening.indexOf("*/") !== opening.lastIndexOf("*/")) return void 0;
  if (ACCESSOR_LIKE.test(source) || source.includes("@hookshift")) return void 0;
  const names2 = /* @__PURE__ */ new Map();
  ENTRY.lastIndex = opening.length;
  for (let depth = 1; depth > 0; ) {
    const entry2 = ENTRY.exec(source);
    if (!entry2 || depth > DEEPEST2) return void 0;
    const { 2: opener, 3: scalar, 4: afterCloser } = entry2;
    if (opener) depth++;
    else if (afterCloser !== void 0) depth--;
    if (afterCloser === ";" !== (depth === 0)) return void 0;
    const value = scalar?.startsWith("'") ? scalar.slice(1, -1) : "";
    if (!isName(value)) {
      if (/->|::|:pr|\0|^[aOC]:\d|[:@.&](?:get|set|is|has)|function /i.test(value)) return void 0;
    } else if (!names2.has(value)) names2.set(value, ENTRY.lastIndex - 1);
  }
  if (/[^ \t\r\n]/.test(source.slice(ENTRY.lastIndex))) return void 0;
  const facts = emptyFacts();
  const lineAt2 = lineCounter(source);
  facts.functions = [emptyFunction("script", "", 1)];
  facts.mentions = Array.from(names2.keys(), (name) => ["string", name, lineAt2(names2.get(name) ?? 0)]);
  return facts;
}

// src/facts/summary/state/variables.ts
var alwaysNull = () => NULL;
var NO_WIDENINGS = [];
var MOST_WIDENINGS = 4;
var Variables = class {
  /**
   * `unassigned` gives the value of a variable before any assignment. Never assign a function literal to it:
   * V8 makes such a closure in the old generation, where it keeps the file's tree until a full collection.
   */
  constructor(recorder, unassigned = alwaysNull) {
    this.recorder = recorder;
    this.unassigned = unassigned;
  }
  recorder;
  unassigned;
  state = { values: /* @__PURE__ */ new Map(), loop: void 0, unreachable: false };
  narrowsProperties = false;
  /** A variable that is bound by reference holds, everywhere, all that it is ever given. */
  cells;
  /** What the last includes and calls of `extract` may have given to a variable that is not assigned here. */
  widenings = NO_WIDENINGS;
  known = /* @__PURE__ */ new Set();
  logs = [];
  get(name, state = this.state) {
    const value = state.values.get(name) ?? this.cells?.get(name);
    if (value !== void 0) return value;
    return state.loop ? this.head(state.loop, name) : this.initial(name);
  }
  set(name, value) {
    const cell = this.cells?.get(name);
    if (cell !== void 0) this.recorder.extend(cell, value);
    const stored = cell ?? value;
    this.known.add(name);
    this.state.values.set(name, stored);
    for (const log of this.logs) {
      const values = log.get(name);
      if (values) values.push(stored);
      else log.set(name, [stored]);
    }
  }
  /** Records what a check has shown. It holds on this path only, and never for a reference. */
  narrow(name, value) {
    this.narrowsProperties ||= name.includes("->");
    if (!this.isReference(name)) this.state.values.set(name, value);
  }
  narrowedProperty(name) {
    return this.narrowsProperties ? this.state.values.get(`this->${name}`) : void 0;
  }
  forgetNarrowed(matches) {
    if (!this.narrowsProperties) return;
    for (const key of this.state.values.keys()) {
      if (key.includes("->") && matches(key)) this.state.values.delete(key);
    }
  }
  isReference(name) {
    return this.cells?.has(name) ?? false;
  }
  /** Makes the variable a reference, and returns the cell that holds its values. */
  bind(name, cell = this.cells?.get(name) ?? this.recorder.cell(this.get(name))) {
    const earlier = this.cells?.get(name);
    if (earlier !== void 0) this.recorder.extend(earlier, cell);
    this.cells ??= /* @__PURE__ */ new Map();
    this.cells.set(name, cell);
    this.set(name, cell);
    return cell;
  }
  /** Gives every variable a further possible value, as `extract` or an included file can. */
  widenAll(extra) {
    for (const name of [...this.known]) this.set(name, this.recorder.union(this.get(name), extra(name)));
    this.widenings = [...this.widenings.slice(1 - MOST_WIDENINGS), extra];
  }
  names() {
    return [...this.known];
  }
  fork(state = this.state) {
    const values = /* @__PURE__ */ new Map();
    state.values.forEach((value, name) => values.set(name, value));
    return { values, loop: state.loop, unreachable: state.unreachable };
  }
  merge(states) {
    const live = states.filter((state) => !state.unreachable);
    const first = live[0] ?? states[0] ?? this.state;
    if (live.length <= 1) return first;
    const values = /* @__PURE__ */ new Map();
    const visit = (_, name) => {
      if (values.has(name)) return;
      const isProperty = this.narrowsProperties && name.includes("->");
      if (isProperty && !live.every((other) => other.values.has(name))) return;
      values.set(name, this.merged(name, live));
    };
    for (const state of live) state.values.forEach(visit);
    return { values, loop: first.loop, unreachable: false };
  }
  merged(name, states) {
    const value = this.get(name, states[0]);
    for (let position = 1; position < states.length; position++) {
      if (this.get(name, states[position]) !== value) {
        return this.recorder.unionOf(states.map((state) => this.get(name, state)));
      }
    }
    return value;
  }
  /** Walks code that may be left at any point, and returns the state that covers every such exit. */
  anyExitOf(walk2) {
    const entry2 = this.fork();
    return this.covering(entry2, this.logged(walk2));
  }
  /** Walks code that may run any number of times. */
  repeat(walk2) {
    const loop = { entry: this.state, heads: /* @__PURE__ */ new Map() };
    this.state = { values: /* @__PURE__ */ new Map(), loop, unreachable: loop.entry.unreachable };
    const assigned2 = this.logged(walk2);
    for (const [name, head2] of loop.heads) {
      for (const value of assigned2.get(name) ?? []) this.recorder.extend(head2, value);
    }
    this.state = this.covering(loop.entry, assigned2);
  }
  initial(name) {
    const value = this.unassigned(name);
    if (this.widenings.length === 0) return value;
    return this.recorder.unionOf([UNKNOWN, value, ...this.widenings.map((extra) => extra(name))]);
  }
  head(loop, name) {
    let head2 = loop.heads.get(name);
    if (head2 === void 0) {
      head2 = this.recorder.cell(this.get(name, loop.entry));
      loop.heads.set(name, head2);
    }
    return head2;
  }
  logged(walk2) {
    const log = /* @__PURE__ */ new Map();
    this.logs.push(log);
    walk2();
    this.logs.pop();
    return log;
  }
  covering(entry2, assigned2) {
    for (const key of this.narrowsProperties ? entry2.values.keys() : []) {
      if (key.includes("->")) entry2.values.delete(key);
    }
    for (const [name, values] of assigned2) {
      entry2.values.set(name, this.recorder.unionOf([this.get(name, entry2), ...values]));
    }
    return entry2;
  }
};

// src/facts/summary/declarations/modifiers.ts
function hasModifier({ modifiers }, text) {
  for (const modifier of modifiers) if (modifier.text === text) return true;
  return false;
}
function visibilityOf(node) {
  if (hasModifier(node, "private")) return "private";
  return hasModifier(node, "protected") ? "protected" : "public";
}
function setVisibilityOf(node) {
  if (hasModifier(node, "protected(set)")) return "protected";
  return hasModifier(node, "private(set)") ? "private" : void 0;
}
function recordAnnotations(scope, facts, node, docs) {
  const { recorder } = scope;
  const annotations = node.attributes.length > 0 ? [...docs.annotations, ...attributeNames(scope, node)] : docs.annotations;
  if (annotations.length > 0) facts.annotations = annotations;
  if (!recorder.mayIgnore) return;
  const lead = recorder.text({ start: leadOf(recorder, node), end: node.modifiers[0]?.start ?? node.start });
  if (lead.includes(IGNORE_TAG)) facts.ignored = true;
}
function attributeNames(scope, node) {
  return node.attributes.flatMap((group) => group.attributes).map(({ name, args }) => {
    for (const { value } of args?.items ?? []) evaluate(scope, value);
    recordOptionsIn(scope, args?.items ?? []);
    if (args && !/(?:^|\\)Deprecated$/i.test(name.text)) {
      mentionAccessorsIn(scope.recorder, scope.recorder.text(args), args.start);
    }
    return scope.names.class(name.text);
  });
}
var SECTION_HEADING = /^(?:#|\/\/|\/\*(?!\*\s))[ \t]*(?:(?:end)?region\b|<\/?editor-fold|[-=*#]{3}|\{\{\{|\}\}\})/i;
function leadOf(recorder, node) {
  const { source } = recorder;
  let start = Math.min(node.start, node.doc?.start ?? node.start);
  for (let comment = recorder.commentBefore(start); comment; comment = recorder.commentBefore(start)) {
    const gap = source.slice(comment.end, start);
    const isDirectlyAbove = isBlank(gap) && gap.split("\n").length <= 2 && startsLine(source, comment.start);
    if (!isDirectlyAbove || SECTION_HEADING.test(recorder.text(comment))) break;
    start = comment.start;
  }
  return start;
}
function trailOf(recorder, { end }) {
  const match = /^[ \t]*(?=\/\/|#(?!\[))/.exec(recorder.source.slice(end, end + 80));
  const start = end + (match?.[0].length ?? 0);
  return (match && recorder.commentsIn(start, start + 1)[0]?.end) ?? end;
}
function parameterAttributes(scope, node) {
  if (node.attributes.length === 0) return void 0;
  const attributes = node.attributes.flatMap((group) => group.attributes);
  for (const { args } of attributes) recordOptionsIn(scope, args?.items ?? []);
  return attributes.map(({ name }) => scope.names.class(name.text));
}

// src/facts/summary/declarations/accessor-shape.ts
function describeAccessor(scope, node) {
  const { recorder } = scope;
  if (!hasAccessorPrefix(node.name.text)) return void 0;
  const arity = /^s/i.test(node.name.text) ? 1 : 0;
  if (node.parameters.length !== arity) return void 0;
  const extent = { start: leadOf(recorder, node), end: trailOf(recorder, node) };
  const outside = [
    ...recorder.commentsIn(extent.start, node.body?.start ?? node.end),
    ...recorder.commentsIn(node.end, extent.end)
  ];
  return {
    extent,
    start: node.start,
    comments: outside.filter((comment) => comment.start !== node.doc?.start),
    doc: node.doc && spanOf(node.doc),
    body: node.body && describeBody(scope, node.body, node.name.text, node.parameters[0]?.name.text)
  };
}
function describeBody(scope, block2, name, parameter2) {
  const { recorder } = scope;
  const body2 = {
    start: block2.start,
    end: block2.end,
    emptyReturns: [],
    comments: recorder.commentsIn(block2.start, block2.end),
    verbatim: recorder.multilineTextIn(block2.start, block2.end),
    plain: void 0,
    relays: void 0,
    single: void 0,
    returnsThis: void 0,
    parentReturn: void 0,
    returnsValue: void 0,
    fallsThrough: void 0,
    methodOnly: void 0,
    work: void 0,
    lazy: void 0,
    parameterUses: void 0
  };
  if (!scope.variables.state.unreachable) body2.fallsThrough = true;
  const returns = scanBody(scope, body2, block2, parameter2);
  if (relaysToParent(scope, block2, name, parameter2)) body2.relays = true;
  if (parameter2 === void 0) describeGetter(body2, block2.statements, returns);
  else {
    describeSetterReturns(scope, body2, block2, name, returns);
    describeSetterAssignment(scope, body2, block2, parameter2);
  }
  return body2;
}
function scanBody({ recorder }, body2, block2, parameter2) {
  const returns = [];
  let thrownEnd = 0;
  let parameterUses = [];
  let closureEnd = 0;
  walk(block2, (node) => {
    if (node.kind === "string" || node.kind === "identifier" || node.kind === "name" || node.kind === "number") {
      return false;
    }
    const nested = node.start < closureEnd;
    if (node.kind === "closure" || node.kind === "arrowFunction" || node.kind === "class" || node.kind === "function") {
      closureEnd = Math.max(closureEnd, node.end);
    }
    if (node.kind === "return" && !nested) returns.push(node);
    if (node.kind === "construct" && node.keyword === "throw") thrownEnd = Math.max(thrownEnd, node.end);
    if (node.kind === "variable" && parameter2 !== "value" && (node.name === parameter2 || node.name === "value")) {
      if (node.name === "value" || nested || recorder.text(node) !== `$${node.name}`) parameterUses = void 0;
      parameterUses?.push(spanOf(node));
    }
    const methodOnly = methodOnlyIn(node, nested);
    const work = body2.work || node.start < thrownEnd ? void 0 : workIn(node);
    if (methodOnly) body2.methodOnly ??= { what: methodOnly, line: recorder.lineAt(node.start) };
    if (work) body2.work ??= { what: work, line: recorder.lineAt(node.start) };
    return true;
  });
  if (parameter2 !== void 0) body2.parameterUses = parameterUses;
  return returns;
}
function relaysToParent({ recorder }, { statements: statements2 }, name, parameter2) {
  if (statements2.length > 1) return false;
  const [only] = statements2;
  let call2;
  if (only?.kind === "return") call2 = only.value;
  else if (only?.kind === "expression" && parameter2) call2 = only.expression;
  if (call2?.kind !== "staticCall") return false;
  const argument = parameter2 ? `$${parameter2}` : "";
  return lower(recorder.text(call2).replaceAll(" ", "")) === lower(`parent::${name}(${argument})`);
}
function describeSetterReturns({ recorder }, body2, block2, name, returns) {
  for (const node of returns) {
    const { value } = node;
    const last = node === block2.statements.at(-1);
    const endsInParent = last && value?.kind === "staticCall" && isParent(value.class) && lower(recorder.text(value.name)) === lower(name);
    if (value && (endsInParent || isThis(value))) body2.returnsThis = true;
    if (endsInParent) body2.parentReturn = { start: node.start, end: value.start };
    else if (value && !isThis(value) && !isConstant(value, "null")) body2.returnsValue = true;
    else if (value || last) body2.emptyReturns.push({ start: node.start, end: node.end, last });
  }
}
function describeSetterAssignment({ recorder }, body2, { statements: statements2 }, parameter2) {
  const last = statements2.at(-1);
  const count = last?.kind === "return" ? statements2.length - 1 : statements2.length;
  if (count === 0 && last?.kind === "return" && last.value) {
    const returned = unwrapped(last.value);
    if (returned.kind !== "assign" || returned.operator !== "=") return;
    if (recorder.text(returned.value) === `$${parameter2}`) body2.plain = ownField(returned.target);
    return;
  }
  const [first] = statements2;
  if (count !== 1 || first?.kind !== "expression" || body2.returnsValue || body2.parentReturn) return;
  const assignment = first.expression;
  if (assignment.kind !== "assign" || assignment.operator !== "=") return;
  const target = ownField(assignment.target);
  if (target === void 0) return;
  body2.single = { start: assignment.value.start, end: assignment.value.end, target };
  const value = unwrapped(assignment.value);
  if (value.kind === "variable" && value.name === parameter2) body2.plain = target;
}
function describeGetter(body2, statements2, returns) {
  const [first] = statements2;
  if (statements2.length === 1 && first?.kind === "return" && first.value) {
    body2.single = spanOf(first.value);
    body2.plain = ownField(first.value);
  }
  if (returns.some((node) => node.value)) body2.returnsValue = true;
  if (returns.some((node) => !node.value)) body2.fallsThrough = true;
  const field2 = body2.plain === void 0 ? returnedField(returns[0]?.value) : void 0;
  if (field2 === void 0 || returns.some((node) => returnedField(node.value) !== field2)) return;
  if (fillsOnFirstUse(statements2, field2)) body2.lazy = field2;
}
function returnedField(expression) {
  const node = expression && unwrapped(expression);
  if (node?.kind === "assign") {
    return node.operator === "=" || node.operator === "??=" ? ownField(node.target) : void 0;
  }
  if (node?.kind === "binary" && node.operator === "??") return sharedField(node.left, node.right);
  if (node?.kind === "ternary" && !node.then) return sharedField(node.condition, node.else);
  return ownField(node);
}
function sharedField(tested, fallback) {
  const field2 = ownField(tested);
  return field2 === returnedField(fallback) ? field2 : void 0;
}
function fillsOnFirstUse(statements2, field2) {
  const [first] = statements2;
  const fieldsIn = (nodes, pick) => {
    const found = [];
    walk(nodes, (node2) => void found.push(ownField(pick(node2)) ?? ""));
    return found.filter(Boolean);
  };
  const assigned2 = fieldsIn(statements2, (node2) => {
    let target = node2.kind === "assign" ? node2.target : void 0;
    while (target?.kind === "offset") target = target.base;
    return target;
  });
  if (!first || !assigned2.includes(field2)) return false;
  if (first.kind === "if") {
    const leaves = first.then.kind === "return" || first.then.kind === "block" && first.then.statements[0]?.kind === "return";
    const tested = fieldsIn([first.condition], (node2) => node2.kind === "property" ? node2 : void 0);
    return tested.some((name) => assigned2.includes(name)) && (leaves || statements2.length === 2 && !first.else);
  }
  let expression;
  if (first.kind === "return") expression = first.value;
  else if (first.kind === "expression" && statements2.length === 2) expression = first.expression;
  const node = expression && unwrapped(expression);
  return returnedField(node) === field2 && !(node?.kind === "assign" && node.operator === "=");
}
var SEES_FRAME = /^\\?(?:func_get_args?|func_num_args|compact|extract|get_defined_vars|debug_backtrace|debug_print_backtrace)$/i;
function methodOnlyIn(node, nested) {
  switch (node.kind) {
    case "constant":
      return /^__(?:function|method|property|line)__$/i.test(node.name.text) ? node.name.text : void 0;
    case "call":
      return node.callee.kind === "name" && SEES_FRAME.test(node.callee.text) ? `${node.callee.text}()` : void 0;
    case "construct":
      if (node.keyword === "include" || node.keyword === "eval") return node.keyword;
      return node.keyword.startsWith("yield") && !nested ? node.keyword : void 0;
    case "dynamicVariable":
      return "a variable variable";
    case "static":
      return "a static variable";
    case "html":
      return "inline HTML";
    default:
      return void 0;
  }
}
function workIn(node) {
  switch (node.kind) {
    case "while":
    case "do":
    case "for":
    case "goto":
      return "loops";
    case "return":
      return node.value?.kind === "closure" || node.value?.kind === "arrowFunction" ? "makes a closure" : void 0;
    case "new":
      return "makes an object";
    case "try":
      return "catches exceptions";
    case "echo":
      return "prints";
    case "global":
    case "staticProperty":
      return "reads shared state";
    case "variable":
      return /^(?:GLOBALS|_[A-Z]+)$/.test(node.name) ? "reads shared state" : void 0;
    case "template":
      return node.shell ? "runs a command" : void 0;
    case "construct":
      if (node.keyword === "clone") return "makes an object";
      return node.keyword === "print" || node.keyword === "exit" ? "prints" : void 0;
    default:
      return void 0;
  }
}

// src/php/docblock.ts
var FRAME = /\r?\n[ \t]*\*? ?/;
function readDocblock(comment) {
  const prose = [];
  const tags = [];
  const body2 = comment.slice(3, -2).replace(/^[ \t]*\*? ?/, "");
  for (const line of body2.split(FRAME)) {
    const opening = line.includes("@") ? /^[ \t]{0,3}@([\w\\:-]+)/.exec(line) : null;
    const last = tags.at(-1);
    if (opening) tags.push({ name: opening[1] ?? "", text: line.slice(opening[0].length) });
    else if (last) last.text += `
${line}`;
    else prose.push(line);
  }
  for (const tag of tags) tag.text = trimBlank(tag.text);
  return { prose: trimBlank(prose.join("\n")), tags };
}
function splitType(text) {
  if (/^&?(?:\.\.\.)?\$(?!this\b)/.test(text)) return ["", text];
  let depth = 0;
  let end = 0;
  for (; end < text.length; end++) {
    const character = text.charAt(end);
    if ("<({[".includes(character)) depth++;
    else if (">)}]".includes(character)) depth--;
    else if (depth <= 0 && " 	\n".includes(character) && !continuesType(text, end)) break;
  }
  return [text.slice(0, end), trimBlank(text.slice(end))];
}
function continuesType(text, space) {
  return "|:".includes(text.charAt(space - 1)) || text[space + 1] === "|";
}

// src/facts/summary/declarations/doc-types.ts
var SYNONYMS = new Map(
  Object.entries({
    "int": "int integer positive-int negative-int non-negative-int non-positive-int int-mask int-mask-of",
    "float": "float double real",
    "string": "string non-empty-string numeric-string literal-string lowercase-string non-falsy-string callable-string",
    "bool": "bool boolean true false",
    "null": "null void",
    "never": "never never-return no-return",
    "array": "array list non-empty-array non-empty-list",
    "scalar": "scalar numeric number array-key",
    "resource": "resource",
    "iterable": "iterable",
    "callable": "callable",
    "object": "object",
    "mixed": "mixed",
    "static": "static $this",
    "self": "self",
    "class-string": "class-string interface-string"
  }).flatMap(([keyword, words2]) => words2.split(" ").map((word) => [word, keyword]))
);
var TOKEN = /\$?[\w\\\x80-\xff][\w\\\x80-\xff-]*(?:::[\w*]+)?|'[^']*'|"[^"]*"|\[\]|\.\.\.|[^ \t\r\n]/g;
var MAX_TOKENS2 = 400;
function parseDocType(text, resolve) {
  if (/^\\?[A-Za-z_][\w\\]*$/.test(text)) return [SYNONYMS.get(lower(text)) ?? resolve(text)];
  return parseCompound(text, resolve);
}
function parseCompound(text, resolve) {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS2) return ["mixed"];
  let position = 0;
  const accept = (token) => tokens[position] === token && ++position > 0;
  function union() {
    const parts = intersection();
    while (accept("|")) parts.push(...intersection());
    return parts;
  }
  function intersection() {
    const members = [postfix()];
    while (tokens[position] === "&" && !/^[$.]/.test(tokens[position + 1] ?? "$") && accept("&")) {
      members.push(postfix());
    }
    return members.length > 1 ? [["&", ...members]] : members[0] ?? [];
  }
  function postfix() {
    if (accept("?")) return [...postfix(), "null"];
    let type3 = primary();
    while (accept("[]")) type3 = [["array", type3]];
    return type3;
  }
  function list3(closing) {
    const items = [];
    while (position < tokens.length && !accept(closing)) {
      if (tokens[position + 1] === ":") position += 2;
      else if (tokens[position + 1] === "?" && tokens[position + 2] === ":") position += 3;
      items.push(union());
      while (position < tokens.length && tokens[position] !== closing && !accept(",")) {
        if (closing !== ")") items[items.length - 1] = ["mixed"];
        position++;
      }
    }
    return items;
  }
  function primary() {
    if (accept("(")) {
      const inner = union();
      return accept(")") ? inner : ["mixed"];
    }
    const token = tokens[position++] ?? "";
    if (/^['"]/.test(token)) return ["string"];
    if (/^\d/.test(token)) return ["int"];
    const keyword = SYNONYMS.get(lower(token));
    const name = keyword ?? (/^\\?[\w\x80-\xff][\w\\\x80-\xff]*$/.test(token) ? resolve(token) : "mixed");
    if (accept("{")) {
      const values = list3("}").flat();
      return [name === "array" ? ["array", values] : "object"];
    }
    if (accept("(")) {
      list3(")");
      return [accept(":") ? ["callable", postfix()] : "callable"];
    }
    return [accept("<") ? withArguments(name, list3(">")) : name];
  }
  const type2 = union();
  return position === tokens.length ? type2 : ["mixed"];
}
function withArguments(name, args) {
  if (name.startsWith("\\")) return [name, ...args];
  return ["array", "iterable", "class-string"].includes(name) ? [name, args.at(-1) ?? ["mixed"]] : name;
}

// src/facts/summary/declarations/docs.ts
var DESCRIPTIVE = /* @__PURE__ */ new Set([
  "author",
  "category",
  "copyright",
  "covers",
  "deprecated",
  "example",
  "inheritdoc",
  "inheritDoc",
  "internal",
  "license",
  "link",
  "note",
  "package",
  "see",
  "since",
  "subpackage",
  "throws",
  "todo",
  "uses",
  "version",
  "warning"
]);
var TELLING_TAG = /(?:^|[^{\w])@(?!author\b|throws\b|see\b|inheritdoc\b)/i;
var NO_DOCS = emptyDocs();
function emptyDocs() {
  return { variables: /* @__PURE__ */ new Map(), returns: void 0, templates: [], extended: [], tagged: [], annotations: [] };
}
function readDocs(around, doc, outerTemplates = around.templates) {
  const { recorder, names: names2 } = around;
  const comment = doc ? recorder.text(doc) : "";
  if (!doc || !TELLING_TAG.test(comment)) return NO_DOCS;
  const docs = emptyDocs();
  const tags = analysersLast(readDocblock(comment).tags);
  for (const { name, text } of tags) {
    if (name.includes("template") && /^(?:\w+-)?template(?:-covariant|-contravariant)?$/.test(name)) {
      docs.templates.push(splitType(text)[0]);
    }
  }
  const isTemplate = (name) => docs.templates.includes(name) || outerTemplates.includes(name);
  const parse3 = (text) => parseDocType(text, (name) => isTemplate(name) ? `#${name}` : `\\${names2.class(name)}`);
  for (const { name, text } of tags) {
    const [type2, rest] = splitType(text);
    const variable = /^&?(?:\.\.\.)?\$([\w\x80-\xff]+)/.exec(rest);
    switch (name.replace(/^(?:psalm|phpstan|template)-/, "")) {
      case "var":
      case "param":
      case "global": {
        const written2 = type2 || splitType(rest.replace(/^[^ \t]*[ \t]*/, ""))[0];
        if (written2 && (variable || name.endsWith("var"))) docs.variables.set(variable?.[1] ?? "", parse3(written2));
        break;
      }
      case "return":
        if (type2) docs.returns = parse3(type2);
        break;
      case "extends":
      case "implements":
      case "use":
        docs.extended.push(...parse3(type2));
        break;
      case "property":
      case "property-read":
      case "property-write":
        if (variable?.[1] && type2) docs.tagged.push([variable[1], parse3(type2)]);
        break;
      case "method": {
        const method = /^(\w+)[ \t]*\(/.exec(rest);
        if (method?.[1]) docs.tagged.push([`${method[1].toLowerCase()}()`, parse3(type2)]);
        break;
      }
      default:
        readAnnotation(around, docs, name, text, doc.start);
    }
  }
  return docs;
}
function readAnnotation(around, docs, name, text, offset) {
  const isDescriptive = DESCRIPTIVE.has(name);
  if (/^[A-Z\\]/.test(name)) docs.annotations.push(around.names.class(name));
  else if (!isDescriptive || name === "deprecated" || name === "internal") docs.annotations.push(`@${name}`);
  if (isDescriptive) return;
  mentionAccessorsIn(around.recorder, text, offset);
  recordAnnotationOptions(around, text, offset);
}
function analysersLast(tags) {
  const rank = ({ name }) => Number(name.startsWith("psalm-") || name.startsWith("phpstan-"));
  return tags.sort((a, b) => rank(a) - rank(b));
}

// src/facts/summary/declarations/functions.ts
function openScope(around, form, name, offset, unassigned) {
  const { recorder, visitor, vocabulary, names: names2, templates } = around;
  const { calls, uses, functions: functions2 } = recorder.facts;
  const facts = emptyFunction(form, name, recorder.lineAt(offset));
  facts.firstCall = calls.length;
  facts.firstUse = uses.length;
  if (around.class) facts.class = around.class.index;
  return {
    recorder,
    visitor,
    vocabulary,
    names: names2,
    templates,
    class: around.class,
    index: functions2.push(facts) - 1,
    function: facts,
    variables: new Variables(recorder, unassigned),
    returned: [],
    yielded: void 0,
    globals: void 0,
    globalTypes: void 0,
    tryDepth: 0,
    interpolating: false
  };
}
function closeScope(scope) {
  const { recorder, function: facts, returned, yielded, variables } = scope;
  if (yielded) for (const value of returned) sendTo(scope, "generator", value);
  facts.endCall = recorder.facts.calls.length;
  facts.endUse = recorder.facts.uses.length;
  if (recorder.serializes && facts.key !== "serialize") inspectReturned(scope);
  if (yielded) facts.returns = recorder.add(["generator", recorder.unionOf(yielded)]);
  else facts.returns = recorder.unionOf(variables.state.unreachable ? returned : [...returned, NULL]);
}
function describeDefault(scope, node) {
  let portable = true;
  walk(node, (inner) => {
    const isNamedConstant = inner.kind === "constant" && !/^(?:null|true|false)$/i.test(inner.name.text);
    if (isNamedConstant || inner.kind === "classConstant" || inner.kind === "new") portable = false;
    return portable && inner.kind !== "constant";
  });
  return { start: node.start, end: node.end, value: evaluate(scope, node), portable };
}
function enter(scope, signature2, docs, given = []) {
  const { recorder, names: names2, function: facts, variables } = scope;
  if (signature2.byReference) facts.byReference = true;
  if (signature2.returnType) facts.returnType = names2.type(signature2.returnType);
  if (docs?.returns) facts.docReturn = docs.returns;
  if (docs?.templates.length) {
    facts.templates = docs.templates;
    scope.templates = [...scope.templates, ...docs.templates];
  }
  facts.parameters = signature2.parameters.map((node, position) => {
    const parameter2 = describeParameter(scope, node, docs);
    const bound = node.variadic ? void 0 : given[position];
    let value = bound ?? recorder.add(["parameter", scope.index, position]);
    if (bound !== void 0 && parameter2.type) value = recorder.add(["is", bound, parameter2.type.ref]);
    variables.set(parameter2.name, value);
    if (parameter2.byReference) parameter2.assigned = variables.bind(parameter2.name);
    return parameter2;
  });
  docs?.variables.forEach((type2, name) => {
    if (facts.parameters.some((parameter2) => parameter2.name === name)) return;
    scope.globalTypes ??= /* @__PURE__ */ new Map();
    scope.globalTypes.set(name, type2);
  });
}
function describeParameter(scope, node, docs) {
  const name = node.name.text;
  const type2 = node.type && scope.names.type(node.type);
  const initial2 = node.default && describeDefault(scope, node.default);
  if (type2 && initial2?.value === NULL && !type2.ref.includes("null") && !type2.ref.includes("mixed")) {
    type2.ref.push("null");
  }
  return {
    name,
    type: type2,
    default: initial2,
    docType: docs?.variables.get(name),
    assigned: void 0,
    byReference: node.byReference || void 0,
    variadic: node.variadic || void 0,
    attributes: parameterAttributes(scope, node)
  };
}
function enterDeclared(scope, node) {
  const docs = readDocs(scope, node.doc);
  recordAnnotations(scope, scope.function, node, docs);
  enter(scope, node, docs);
}
function summariseFunction(around, node) {
  const scope = openScope(around, "function", around.names.declared(node.name.text), node.name.start);
  enterDeclared(scope, node);
  walkStatements(scope, node.body.statements);
  closeScope(scope);
}
function summariseMethod(around, node, before) {
  const scope = openScope(around, "method", node.name.text, node.name.start);
  const facts = scope.function;
  facts.visibility = visibilityOf(node);
  if (hasModifier(node, "static")) facts.static = true;
  if (hasModifier(node, "final")) facts.final = true;
  enterDeclared(scope, node);
  before?.(scope);
  if (node.body) walkMethodBody(scope, node.body);
  else {
    facts.abstract = true;
    scope.variables.state.unreachable = true;
  }
  if (node.body && before) facts.block = spanOf(node.body);
  const accessor2 = describeAccessor(scope, node);
  if (accessor2) facts.accessor = accessor2;
  closeScope(scope);
  return scope.index;
}
function walkMethodBody(scope, body2) {
  const mayInitialise = !scope.function.name.startsWith("test");
  for (const statement of body2.statements) {
    walkStatement(scope, statement, true);
    if (scope.returned.length > 0 || !mayInitialise) continue;
    for (const step of stepsOf(statement) ?? []) {
      scope.function.always ??= [];
      scope.function.always.push([step, statement.end]);
    }
  }
}
function stepsOf(statement, depth = 0) {
  if (statement.kind === "block") {
    const steps2 = statement.statements.map((inner) => stepsOf(inner, depth));
    return steps2.includes(void 0) ? void 0 : steps2.flatMap((inner) => inner ?? []);
  }
  if (statement.kind === "if" && statement.else && depth < 16) {
    const one = stepsOf(statement.then, depth + 1);
    const other = stepsOf(statement.else, depth + 1);
    return one && other ? one.filter((step) => other.includes(step)) : one ?? other;
  }
  if (statement.kind !== "expression") return [];
  let node = statement.expression;
  if (node.kind === "construct" && node.keyword === "throw") return void 0;
  const steps = [];
  for (; node.kind === "assign" && node.operator === "="; node = node.value) {
    const field2 = ownField(node.target);
    if (field2 !== void 0) steps.push(field2);
  }
  while (node.kind === "methodCall" && node.object.kind === "methodCall") node = node.object;
  if (node.kind === "methodCall" && isThis(node.object) && node.name.kind === "identifier") {
    steps.push(`${lower(node.name.text)}()`);
  }
  if (node.kind === "staticCall" && isParent(node.class) && node.name.kind === "identifier") {
    steps.push(`parent::${lower(node.name.text)}()`);
  }
  return steps;
}
function summariseHook(around, property, node) {
  const { recorder } = around;
  const kind = lower(node.name.text);
  const scope = openScope(around, "hook", `$${property}::${kind}`, node.name.start);
  enterDeclared(scope, node);
  if (kind === "set" && node.parameters.length === 0) {
    scope.function.parameters.push({ name: "value" });
    scope.variables.set("value", recorder.add(["parameter", scope.index, 0]));
  }
  if (node.body?.kind === "block") walkStatements(scope, node.body.statements);
  else {
    const value = node.body && evaluate(scope, node.body);
    if (value !== void 0 && kind === "get") scope.returned.push(value);
    if (value !== void 0 && kind === "set") recordOwnWrite(scope, property, value, node.start);
    scope.variables.state.unreachable = true;
  }
  closeScope(scope);
  return scope.index;
}
function recordOwnWrite(scope, name, value, start, access2 = "write") {
  scope.recorder.facts.uses.push({
    name,
    receiver: thisValue(scope),
    own: true,
    access: access2,
    value,
    scope: scope.index,
    line: scope.recorder.lineAt(start),
    start
  });
}
function summariseClosure(outer, node, given) {
  const { recorder } = outer;
  const captured = [];
  const capture = (name) => {
    const value = outer.variables.get(name);
    captured.push(value);
    return value;
  };
  const scope = openScope(
    outer,
    "closure",
    "{closure}",
    node.start,
    node.kind === "arrowFunction" ? capture : void 0
  );
  scope.function.outer = outer.index;
  if (node.static) scope.function.static = true;
  else outer.function.escapesAt ??= node.start;
  const firstEffect = recorder.effects.length;
  if (node.kind === "closure") {
    for (const { variable, byReference } of node.uses) {
      const { name } = variable;
      const value = capture(name);
      if (byReference) scope.variables.bind(name, outer.variables.bind(name));
      else scope.variables.set(name, value);
    }
  }
  enter(scope, node, void 0, given);
  if (node.kind === "closure") walkStatements(scope, node.body.statements);
  else {
    scope.returned.push(evaluate(scope, node.body, { access: node.byReference ? "reference" : "read" }));
    scope.variables.state.unreachable = true;
  }
  closeScope(scope);
  if (captured.length > 0) scope.function.captured = recorder.unionOf(captured);
  recorder.effects.length = firstEffect;
  return recorder.add(["closure", scope.index]);
}
function openScript(around) {
  const { recorder } = around;
  return openScope(
    around,
    "script",
    "",
    0,
    (name) => recorder.intern(`exposed ${name}`, [
      "union",
      UNKNOWN,
      recorder.intern(`seen ${name}`, ["global", "exposed", name]),
      recorder.intern("extracted", ["global", "exposed", ""])
    ])
  );
}
function inspectReturned(scope) {
  for (const value of scope.returned) {
    const stored = serializedBy(scope, value);
    if (stored !== void 0) {
      observeAtLine(scope, "serialized-text", stored, "serialize(), whose text is returned", scope.function.line);
    }
  }
}

// src/facts/builtins/signatures.ts
import { createRequire as createRequire3 } from "node:module";
var loaded;
function entry(section, key) {
  loaded ??= createRequire3(import.meta.url)("./signatures.json");
  return Object.hasOwn(loaded[section], key) ? loaded[section][key] : void 0;
}
var KEYWORD = /^(?:int|float|string|bool|true|false|null|void|never|array|iterable|callable|object|mixed|static|self)$/;
function typeRef(text) {
  const parts = text.startsWith("?") ? [text.slice(1), "null"] : text.split("|");
  return parts.map((part) => KEYWORD.test(part) ? part : `\\${part}`);
}
function declared(text) {
  return text ? { start: 0, end: 0, ref: typeRef(text) } : void 0;
}
function parameterFacts(text) {
  const [, type2, variadic, name = ""] = /^(?:(.*)&)?(\.\.\.)?(.*)$/.exec(text) ?? [];
  return {
    name,
    type: declared(type2),
    byReference: type2 !== void 0 || void 0,
    variadic: !!variadic || void 0
  };
}
function signature(name, parameterList = "", result = "") {
  const parameters = parameterList.split(",").filter(Boolean).map(parameterFacts);
  return Object.assign(emptyFunction("function", name, 0), {
    parameters,
    returnType: declared(result),
    returns: UNKNOWN
  });
}
var functions = /* @__PURE__ */ new Map();
function builtinFunction(name) {
  const known = functions.get(name);
  if (known) return known;
  const text = entry("functions", name);
  if (text !== void 0) functions.set(name, signature(name, ...text.split(":")));
  return functions.get(name);
}
function isBuiltinClass(key) {
  return entry("classes", key) !== void 0;
}
function builtinConstantType(name) {
  return entry("constants", name);
}
var ELEMENTS = new Map(
  Object.entries({
    "ReflectionFunctionAbstract::getParameters": "ReflectionParameter",
    "ReflectionFunctionAbstract::getAttributes": "ReflectionAttribute",
    "ReflectionClass::getAttributes": "ReflectionAttribute",
    "ReflectionClass::getInterfaces": "ReflectionClass",
    "ReflectionClass::getMethods": "ReflectionMethod",
    "ReflectionClass::getProperties": "ReflectionProperty",
    "ReflectionClass::getReflectionConstants": "ReflectionClassConstant",
    "ReflectionClass::getTraits": "ReflectionClass",
    "ReflectionIntersectionType::getTypes": "ReflectionType",
    "ReflectionParameter::getAttributes": "ReflectionAttribute",
    "ReflectionProperty::getAttributes": "ReflectionAttribute",
    "ReflectionUnionType::getTypes": "ReflectionType"
  })
);

// src/facts/summary/expressions/conditions.ts
var TYPE_CHECKS = new Map(
  Object.entries({
    is_array: ["array"],
    is_string: ["string"],
    is_int: ["int"],
    is_integer: ["int"],
    is_float: ["float"],
    is_bool: ["bool"],
    is_null: ["null"],
    is_object: ["object"],
    is_scalar: ["scalar"],
    is_iterable: ["iterable"],
    is_resource: ["resource"],
    is_callable: ["callable"],
    is_numeric: ["scalar"]
  })
);
function isLogical({ operator }) {
  return operator === "&&" || operator === "||" || operator === "and" || operator === "or";
}
function branch(scope, condition) {
  const { variables } = scope;
  const node = unwrapped(condition);
  if (node.kind === "unary" && node.operator === "!") {
    const [passed, failed] = branch(scope, node.operand);
    return [failed, passed];
  }
  if (node.kind === "binary" && isLogical(node)) return branchOnChain(scope, node);
  const firstUse = scope.recorder.facts.uses.length;
  evaluate(scope, node);
  const outcomes = [variables.state, variables.fork()];
  const check = checkIn(scope, node);
  if (check) {
    const holds = outcomes[check.negated ? 1 : 0];
    const fails = outcomes[check.negated ? 0 : 1];
    if (check.sure !== "fails") narrow(scope, holds, check, "is", firstUse);
    if (check.sure !== "holds") narrow(scope, fails, check, "isNot", firstUse);
  }
  return outcomes;
}
function branchOnChain(scope, chain) {
  const { variables } = scope;
  const links = [];
  let first = chain;
  for (; first.kind === "binary" && isLogical(first); first = first.left) links.push(first);
  let [passed, failed] = branch(scope, first);
  for (const { operator, right } of links.reverse()) {
    const both = operator === "&&" || operator === "and";
    variables.state = both ? passed : failed;
    const next = branch(scope, right);
    passed = both ? next[0] : variables.merge([passed, next[0]]);
    failed = both ? variables.merge([failed, next[1]]) : next[1];
  }
  return [passed, failed];
}
function checkIn(scope, node) {
  switch (node.kind) {
    case "variable":
    case "property":
    case "assign":
      return looseNullCheck(node, true);
    case "instanceof":
      return instanceCheck(scope, node);
    case "construct": {
      const [subject] = node.operands;
      const tests = subject && (node.keyword === "empty" || node.keyword === "isset" && node.operands.length === 1);
      return tests ? looseNullCheck(subject, node.keyword === "isset") : void 0;
    }
    case "binary":
      return nullComparison(node);
    case "call":
      return functionCheck(scope, node);
    default:
      return void 0;
  }
}
function looseNullCheck(subject, negated) {
  return { subject, type: ["null"], negated, sure: "fails" };
}
function instanceCheck(scope, node) {
  if (node.class.kind !== "name") return void 0;
  const name = classNameOf(scope, node.class);
  if (name === void 0) return void 0;
  const late = /^static$/i.test(node.class.text);
  return { subject: node.operand, type: [`\\${name}`], sure: late ? "holds" : void 0 };
}
function nullComparison({ left, operator, right }) {
  const nullFirst = isConstant(left, "null");
  if (!nullFirst && !isConstant(right, "null")) return void 0;
  if (!/^[=!]==?$/.test(operator)) return void 0;
  const isStrict = operator.length === 3;
  return {
    subject: nullFirst ? right : left,
    type: ["null"],
    negated: operator.startsWith("!"),
    sure: isStrict ? void 0 : "fails"
  };
}
function functionCheck(scope, { callee, args }) {
  const name = callee.kind === "name" ? scope.names.globalFunction(callee.text) : void 0;
  const subject = args.items[0]?.value;
  if (!subject || name === void 0) return void 0;
  if (name === "is_a" && args.items.length === 2) {
    const second = args.items[1]?.value;
    if (second?.kind !== "classConstant" || second.class.kind !== "name") return void 0;
    const className = classNameOf(scope, second.class);
    return className === void 0 ? void 0 : { subject, type: [`\\${className}`], sure: "holds" };
  }
  const type2 = TYPE_CHECKS.get(name);
  return type2 && { subject, type: type2, sure: name === "is_callable" || name === "is_numeric" ? "holds" : void 0 };
}
function narrow(scope, state, { subject, type: type2 }, kind, firstUse) {
  const { recorder, variables } = scope;
  let node = unwrapped(subject);
  if (node.kind === "assign" && node.operator === "=") node = node.target;
  const field2 = ownField(node);
  variables.state = state;
  if (node.kind === "variable" && node.name !== "this") {
    variables.narrow(node.name, recorder.add([kind, variables.get(node.name), type2]));
  }
  if (field2 === void 0) return;
  const use2 = recorder.facts.uses.findLastIndex(
    (candidate, position) => position < firstUse || candidate.own && candidate.name === field2
  );
  if (use2 < firstUse) return;
  const current = variables.narrowedProperty(field2) ?? recorder.add(["property", use2]);
  variables.narrow(`this->${field2}`, recorder.add([kind, current, type2]));
}

// src/facts/summary/expressions/operators.ts
function evaluateInstanceOf(scope, node) {
  evaluate(scope, node.operand);
  if (node.class.kind !== "name") evaluate(scope, node.class);
  return scope.recorder.type("bool");
}
function evaluateUnary(scope, node) {
  const { recorder } = scope;
  const operand = evaluate(scope, node.operand);
  if (node.operator === "!") return recorder.type("bool");
  const literal = node.operator === "@" || node.operand.kind === "number";
  return literal ? operand : operatorResult(scope, node.operator === "~" ? "^" : "-", operand, recorder.type("int"));
}
function evaluateUpdate(scope, node) {
  const { recorder } = scope;
  const stored = recorder.cell();
  const old = evaluate(scope, node.target, { access: "read-write", value: stored });
  recorder.extend(stored, recorder.add(["arithmetic", "++", old, old]));
  return recorder.union(old, stored);
}
function evaluateBinary(scope, node) {
  const { recorder, variables } = scope;
  if (isLogical(node)) {
    variables.state = variables.merge(branch(scope, node));
    return recorder.type("bool");
  }
  if (node.operator === "??") {
    const left = evaluate(scope, node.left, { access: "isset" });
    const skipped = variables.fork();
    const right = evaluate(scope, node.right);
    variables.state = variables.merge([skipped, variables.state]);
    return recorder.union(recorder.add(["isNot", left, ["null"]]), right);
  }
  const links = [];
  let first = node;
  for (; first.kind === "binary" && !isLogical(first) && first.operator !== "??"; first = first.left) links.push(first);
  let value = evaluate(scope, first);
  for (const { operator, right } of links.reverse()) {
    const other = evaluate(scope, right);
    if (recorder.serializes) inspect(scope, [value, other], right.start, operator !== ".");
    if (/^(?:[<>]=?|<=>)$/.test(operator) && recorder.term(other)[0] !== "type") {
      observe(scope, "ordering", value, operator, right.start);
    }
    value = operatorResult(scope, operator, value, other);
  }
  return value;
}
function operatorResult(scope, operator, left, right) {
  const { recorder } = scope;
  switch (operator) {
    case ".":
      return concatenation(scope, [left, right]);
    case "%":
    case "<<":
    case ">>":
    case "<=>":
      return recorder.type("int");
    case "+":
    case "-":
    case "*":
    case "/":
    case "**":
    case "&":
    case "|":
    case "^":
      return recorder.add(["arithmetic", operator, left, right]);
    case "|>":
      return recorder.add(["derived", left]);
    default:
      return recorder.type("bool");
  }
}
function evaluateTernary(scope, node) {
  const { recorder, variables } = scope;
  let value;
  let otherwise;
  if (node.then) {
    [variables.state, otherwise] = branch(scope, node.condition);
    value = evaluate(scope, node.then);
  } else {
    value = recorder.add(["isNot", evaluate(scope, node.condition), ["null"]]);
    otherwise = variables.fork();
  }
  const passed = variables.state;
  variables.state = otherwise;
  const other = evaluate(scope, node.else);
  variables.state = variables.merge([passed, variables.state]);
  return recorder.union(value, other);
}
function evaluateMatch(scope, { subject, arms }) {
  const { recorder, variables } = scope;
  evaluate(scope, subject);
  const ends = [];
  let untested = variables.state;
  const values = arms.toSorted((a, b) => Number(!a.conditions) - Number(!b.conditions)).map(({ conditions = [], body: body2 }) => {
    const entries = conditions.map((condition) => {
      variables.state = untested;
      const [passed, failed] = branch(scope, condition);
      untested = isConstant(subject, "true") ? failed : variables.merge([variables.fork(passed), failed]);
      return isConstant(subject, "true") ? passed : variables.fork(untested);
    });
    variables.state = entries.length > 0 ? variables.merge(entries) : untested;
    const value = evaluate(scope, body2);
    ends.push(variables.state);
    return value;
  });
  variables.state = variables.merge(ends);
  return recorder.unionOf(values);
}

// src/facts/summary/expressions/assignments.ts
function evaluateAssignment(scope, { operator, target, value: source }) {
  const { recorder, variables } = scope;
  const firstEffect = recorder.effects.length;
  const takesReference = operator === "=&" || target.kind === "array" && holdsReference(target);
  const skipped = operator === "??=" ? variables.fork() : void 0;
  const aliased = takesReference ? recorder.cell() : UNKNOWN;
  const value = evaluate(scope, source, takesReference ? { access: "reference", value: aliased } : READ);
  if (skipped) variables.state = variables.merge([variables.state, skipped]);
  const overtakenBy = recorder.effects.slice(firstEffect);
  if (target.kind === "offset" && target.offset?.kind === "string") recordOption(scope, target.offset.value, source);
  if (operator === "=&") recorder.extend(aliased, evaluate(scope, target, { access: "reference", value }));
  if (operator === "=") assignTo(scope, target, value, overtakenBy);
  if (operator === "=" || operator === "=&") return value;
  const stored = recorder.cell();
  const old = evaluate(scope, target, { access: "read-write", value: stored, overtakenBy });
  const result = operator === "??=" ? recorder.union(recorder.add(["isNot", old, ["null"]]), value) : operatorResult(scope, operator.slice(0, -1), old, value);
  recorder.extend(stored, result);
  return result;
}
function holdsReference(pattern) {
  return pattern.kind === "array" && pattern.items.some((item) => item && (item.byReference || holdsReference(item.value)));
}
function assignTo(scope, target, value, overtakenBy) {
  if (target.kind !== "array") return void evaluate(scope, target, { access: "write", value, overtakenBy });
  target.items.forEach((item, position) => {
    if (!item) return;
    if (item.key) evaluateKey(scope, item.key);
    const part = scope.recorder.add(item.key ? ["offset", value] : ["item", value, position]);
    if (item.byReference) evaluate(scope, item.value, { access: "reference", value: part });
    else assignTo(scope, item.value, part, overtakenBy);
  });
}
function assignVariable(scope, name, value) {
  scope.variables.set(name, value);
  scope.recorder.effects.push(`assign ${name}`);
  const { globals } = scope.recorder.facts;
  if (scope.function.form === "script") globals.push(["top-level", name, value]);
  else if (scope.globals?.has(name)) globals.push(["declared", name, value]);
}
function referenceVariable(scope, name, value = UNKNOWN) {
  const cell = scope.variables.bind(name);
  assignVariable(scope, name, scope.recorder.union(value, UNKNOWN));
  return cell;
}
function globalCell({ recorder }, name) {
  recorder.facts.globals.push(["named", name, UNKNOWN]);
  return recorder.cell(recorder.add(["sharedVariable", name]));
}

// src/facts/summary/expressions/places.ts
var SUPERGLOBAL = /^(?:GLOBALS|_(?:GET|POST|SERVER|SESSION|COOKIE|FILES|ENV|REQUEST))$/;
function writes(access2) {
  return access2 !== "read" && access2 !== "isset" && access2 !== "argument";
}
function evaluateVariable(scope, { name, start }, context) {
  const { recorder, variables } = scope;
  if (name === "this") {
    scope.function.escapesAt ??= start;
    return scope.class ? thisValue(scope) : receiveFrom(scope, "bound");
  }
  if ((name.startsWith("_") || name === "GLOBALS") && SUPERGLOBAL.test(name)) {
    if (context.value !== void 0) recordSuperglobalWrite(scope, name, context.value, start);
    return receiveFrom(scope, `$${name}`);
  }
  if (context.access === "write") {
    assignVariable(scope, name, context.value ?? UNKNOWN);
    return context.value ?? UNKNOWN;
  }
  let value = variables.get(name);
  if (scope.function.form === "script") {
    value = recorder.union(value, recorder.intern(`global ${name}`, ["global", "declared", name]));
  }
  switch (context.access) {
    case "reference":
      return referenceVariable(scope, name, context.value);
    case "read-write":
      assignVariable(scope, name, context.value ?? UNKNOWN);
      break;
    case "indirect-write":
      if (context.value !== void 0) {
        assignVariable(scope, name, recorder.union(recorder.add(["isNot", value, ["null"]]), context.value));
      } else recorder.effects.push(`assign ${name}`);
      break;
    case "unset":
      variables.set(name, NULL);
      break;
    case "argument":
      if (context.argument) variables.set(name, recorder.add(["passed", variables.get(name), ...context.argument]));
      recorder.effects.push(`pass ${name}`);
      break;
    default:
  }
  return value;
}
function recordSuperglobalWrite(scope, name, value, offset) {
  const { recorder } = scope;
  sendTo(scope, `$${name}`, value);
  if (name === "GLOBALS") recorder.facts.globals.push(["declared", "", UNKNOWN]);
  if (name === "_SESSION") observeAtLine(scope, "serialize", value, "$_SESSION", recorder.lineAt(offset));
}
function evaluateDynamicVariable(scope, node, context) {
  const { recorder, variables } = scope;
  evaluate(scope, node.name);
  if (writes(context.access)) widenVariables(scope, context.value ?? UNKNOWN);
  return recorder.add(["derived", ...variables.names().map((name) => variables.get(name))]);
}
function widenVariables({ variables, recorder, function: { form } }, given) {
  const value = given === UNKNOWN ? UNKNOWN : recorder.union(UNKNOWN, given);
  variables.widenAll(() => value);
  if (form === "script") recorder.facts.globals.push(["declared", "", UNKNOWN]);
}
function evaluateProperty(scope, node, context) {
  const { recorder, variables } = scope;
  const firstEffect = recorder.effects.length;
  const computed = node.name.kind === "identifier" ? void 0 : evaluate(scope, node.name);
  const own = isThis(node.object);
  const access2 = receiverAccess(context.access);
  const inner = context.argument && node.object.kind === "offset" ? context : { access: access2, quiet: context.quiet, overtakenBy: overtaking(scope, context, firstEffect) };
  const receiver = own ? thisValue(scope) : evaluate(scope, node.object, inner);
  const name = node.name.kind === "identifier" ? node.name.text : "";
  const narrowed = own ? variables.narrowedProperty(name) : void 0;
  if (writes(context.access) && context.access !== "object-write") {
    variables.forgetNarrowed((path) => name === "" || path.endsWith(`->${name}`));
  }
  const value = recordUse(scope, { name, computed, receiver, own: own || void 0 }, node.name.start, context);
  recorder.place(node, recorder.facts.uses.length - 1);
  return narrowed ?? (node.nullsafe ? recorder.union(value, NULL) : value);
}
function receiverAccess(access2) {
  if (writes(access2)) return "object-write";
  return access2 === "isset" ? "isset" : "read";
}
function evaluateStaticProperty(scope, node, context) {
  const { recorder } = scope;
  const receiver = evaluateClass(scope, node.class);
  const computed = node.name.kind === "identifier" ? void 0 : evaluate(scope, node.name);
  recorder.place(node, recorder.facts.uses.length);
  const name = node.name.kind === "identifier" ? node.name.text : "";
  return recordUse(scope, { name, computed, receiver, static: true }, node.name.start, context);
}
function recordUse(scope, subject, start, { access: access2, argument, value }) {
  const { recorder } = scope;
  const { name, computed, receiver, own } = subject;
  const use2 = {
    name,
    computed,
    receiver,
    own,
    static: subject.static,
    access: access2,
    argument,
    value,
    scope: scope.index,
    line: recorder.lineAt(start),
    start
  };
  if (writes(access2) && access2 !== "object-write") recorder.effects.push("write");
  return recorder.add(["property", recorder.facts.uses.push(use2) - 1]);
}
function evaluateOffset(scope, node, context) {
  const { recorder } = scope;
  if (node.base.kind === "variable" && node.base.name === "GLOBALS" && node.offset?.kind === "string") {
    if (writes(context.access)) {
      const stored = context.access === "reference" ? UNKNOWN : context.value ?? NULL;
      recorder.facts.globals.push(["declared", node.offset.value, stored]);
    }
    return globalCell(scope, node.offset.value);
  }
  const firstEffect = recorder.effects.length;
  const early = ["variable", "property", "offset", "methodCall", "staticCall"].includes(unwrapped(node.base).kind);
  let key = node.offset && early ? evaluateKey(scope, node.offset) : UNKNOWN;
  const base = evaluate(scope, node.base, baseContext(scope, context, firstEffect));
  if (node.offset && !early) key = evaluateKey(scope, node.offset);
  if (context.access === "write") recordElementWrite(scope, base, key, context.value ?? UNKNOWN);
  if (base !== UNKNOWN && node.offset?.kind === "number" && /^\d$/.test(node.offset.text)) {
    return recorder.add(["item", base, Number(node.offset.text)]);
  }
  return base === UNKNOWN ? UNKNOWN : recorder.add(["offset", base]);
}
function baseContext(scope, context, firstEffect) {
  const { access: access2, argument, quiet } = context;
  const overtakenBy = overtaking(scope, context, firstEffect);
  if (access2 === "read") return { access: access2, quiet, overtakenBy };
  if (!writes(access2)) return { access: access2, argument, quiet, overtakenBy };
  const stored = access2 === "reference" ? UNKNOWN : context.value;
  const value = stored === void 0 ? void 0 : scope.recorder.array(stored);
  return { access: "indirect-write", value, overtakenBy };
}
function overtaking({ recorder }, context, firstEffect) {
  if (recorder.effects.length === firstEffect && !context.overtakenBy?.length) return void 0;
  return [...context.overtakenBy ?? [], ...recorder.effects.slice(firstEffect)];
}

// src/facts/summary/builtins/observers.ts
var OBSERVERS = byWord([
  ["json_encode http_build_query", "json"],
  ["get_object_vars", "vars"],
  ["array_walk array_walk_recursive reset current next end key", "foreach"],
  ["get_mangled_object_vars", "cast"],
  ["get_class_vars", "reflect-properties"],
  ["get_class_methods", "reflect-methods"],
  ["var_dump print_r var_export debug_zval_dump", "dump"],
  ["serialize igbinary_serialize", "serialize"]
]);
var STORES_TEXT = /^(?:unserialize|file_put_contents|fwrite|fputs|apcu?_\w+|shmop_write|msg_send|is_\w+|array_\w+|define)$/;
function observeBuiltin(scope, name, args, offset) {
  const { recorder } = scope;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  const kind = OBSERVERS.get(name);
  if (kind) {
    for (const value of kind === "dump" && name.endsWith("dump") ? args : [first]) {
      observe(scope, kind, value, `${name}()`, offset);
    }
  }
  if (recorder.serializes && !STORES_TEXT.test(name)) inspect(scope, args, offset);
  switch (name) {
    case "sort":
    case "rsort":
    case "asort":
    case "arsort":
    case "max":
    case "min":
      return observe(scope, "ordering", recorder.union(first, recorder.element(first)), `${name}()`, offset);
    case "array_walk":
    case "array_walk_recursive":
      return observe(scope, "foreach-reference", first, `${name}()`, offset);
    case "apcu_store":
    case "apcu_add":
      return observe(scope, "serialize", second, `${name}()`, offset);
    case "property_exists":
      return observe(scope, "property-check", first, "property_exists()", offset, { name: second });
    case "is_callable":
      return recordCallable(scope, first, offset);
    case "method_exists":
      return void recordNamedMethod(scope, "check", first, second, offset);
    case "array_column":
      for (const column of args.slice(1)) {
        if (column !== NULL) {
          observe(scope, "column", recorder.element(first), "array_column()", offset, { name: column });
        }
      }
      return;
    case "mysqli_fetch_object":
    case "pg_fetch_object":
      return observe(scope, "reflect-properties", recorder.unionOf(args.slice(1)), `${name}()`, offset);
    case "define": {
      const constant = spelledName(scope, first);
      return constant === void 0 ? void 0 : sendTo(scope, `const ${shortName(constant)}`, second);
    }
    case "extract":
      recorder.facts.globals.push(["exposed", "", recorder.element(first)]);
      return widenVariables(scope, recorder.element(first));
    case "class_alias": {
      const original = spelledName(scope, first);
      const alias = spelledName(scope, second);
      if (original && alias) recorder.facts.aliases.push([original, alias]);
      return;
    }
    default:
  }
}
function spelledName({ recorder }, value) {
  const term = recorder.term(value);
  return term[0] === "className" || term[0] === "string" ? term[1].replace(/^\\/, "") : void 0;
}

// src/facts/summary/builtins/callbacks.ts
function elementOf({ recorder }, array2) {
  return recorder.element(array2 ?? UNKNOWN);
}
function anyElement(scope, arrays) {
  return scope.recorder.unionOf(arrays.filter((array2) => array2 !== UNKNOWN).map((array2) => elementOf(scope, array2)));
}
function leafOf(scope, array2) {
  return scope.recorder.add(["derived", elementOf(scope, array2), elementOf(scope, elementOf(scope, array2))]);
}
var CALLBACKS = byWord([
  ["array_map", { position: 0, given: (scope, args) => args.slice(1).map((array2) => elementOf(scope, array2)) }],
  [
    "array_find array_find_key array_any array_all",
    { position: 1, given: (scope, [array2]) => [elementOf(scope, array2)] }
  ],
  // With a mode, the first argument may be a key.
  [
    "array_filter",
    { position: 1, given: (scope, args) => [args.length > 2 ? leafOf(scope, args[0]) : elementOf(scope, args[0])] }
  ],
  [
    "array_walk",
    { position: 1, given: (scope, [array2, , extra = UNKNOWN]) => [elementOf(scope, array2), UNKNOWN, extra] }
  ],
  [
    "array_walk_recursive",
    { position: 1, given: (scope, [array2, , extra = UNKNOWN]) => [leafOf(scope, array2), UNKNOWN, extra] }
  ],
  ["usort uasort", { position: 1, given: (scope, [array2]) => [elementOf(scope, array2), elementOf(scope, array2)] }],
  [
    "array_udiff array_udiff_assoc array_uintersect array_uintersect_assoc",
    { position: -1, given: (scope, args) => [anyElement(scope, args), anyElement(scope, args)] }
  ],
  [
    "array_reduce",
    {
      position: 1,
      given: (scope, [array2, , initial2 = UNKNOWN]) => [
        scope.recorder.cell(scope.recorder.union(UNKNOWN, initial2)),
        elementOf(scope, array2)
      ]
    }
  ],
  ["iterator_apply", { position: 1, given: (scope, [, , list3]) => [elementOf(scope, list3), elementOf(scope, list3)] }],
  ["register_shutdown_function register_tick_function", { position: 0, given: (_, args) => args.slice(1) }],
  ["set_exception_handler", { position: 0, given: (scope) => [receiveFrom(scope, "thrown")] }]
]);
var CALLS_BACK = words("call_user_func call_user_func_array forward_static_call forward_static_call_array");
function callsBack(name) {
  return CALLS_BACK.has(name);
}
function callbackPosition(name, count) {
  const position = CALLBACKS.get(name)?.position;
  return position !== void 0 && position < 0 ? count + position : position;
}
function evaluateCallbackOf(scope, name, callback, args) {
  const given = CALLBACKS.get(name)?.given(scope, args) ?? [];
  const result = evaluateCallback(scope, callback, given);
  if (name === "array_reduce") scope.recorder.extend(given[0] ?? UNKNOWN, result);
  return result;
}
function evaluateIndirectCall(scope, node, callback) {
  const spreads = /_array$/i.test(scope.recorder.text(node.callee));
  const args = node.args.items.slice(1).map(({ value }) => evaluate(scope, value));
  const spreadAt = spreads ? 0 : node.args.items.slice(1).findIndex((item) => item.spread);
  return evaluateCallback(scope, callback, args, spreadAt);
}
function evaluateCallback(scope, callback, args, spreadAt = -1) {
  const { recorder } = scope;
  const { index, call: call2 } = addCallbackCall(scope, callback, args, spreadAt >= 0);
  call2.args = args;
  if (call2.form === "invoke") recordCallable(scope, call2.target, callback.start);
  if (spreadAt >= 0) call2.labels = args.map((_, position) => position === spreadAt ? "..." : null);
  recorder.effects.push(index);
  return recorder.add(["result", index]);
}
function addCallbackCall(scope, callback, args, spreads) {
  const parts = callableParts(callback);
  if (parts) {
    const object = evaluate(scope, parts[0]);
    const name2 = evaluateMethodName(scope, parts[1]);
    return recordNamedMethod(scope, void 0, object, name2, callback.start);
  }
  const name = functionNamedBy(scope, callback);
  if (name !== void 0) {
    observeBuiltin(scope, name, spreads ? args.map((value) => scope.recorder.element(value)) : args, callback.start);
    return addCall(scope, { form: "function", name, target: UNKNOWN }, callback.start);
  }
  const isClosure = callback.kind === "closure" || callback.kind === "arrowFunction";
  const given = spreads ? [] : args;
  const target = isClosure ? summariseClosure(scope, callback, given) : evaluate(scope, callback);
  return addCall(scope, { form: "invoke", name: "", target }, callback.start);
}
function functionNamedBy({ names: names2 }, callback) {
  if (callback.kind === "string") {
    return /^\\?\w[\w\\]*$/.test(callback.value) ? lower(callback.value.replace(/^\\/, "")) : void 0;
  }
  if (callback.kind !== "call" || !callback.args.placeholder || callback.callee.kind !== "name") return void 0;
  const name = names2.globalFunction(callback.callee.text);
  return name !== void 0 && builtinFunction(name) ? name : void 0;
}

// src/facts/summary/builtins/results.ts
var SAME_ELEMENTS = words(
  "array_values array_filter array_reverse array_slice array_splice array_unique array_diff array_diff_key array_intersect array_intersect_key array_udiff iterator_to_array"
);
var ALL_ELEMENTS = words("array_merge array_replace");
var ONE_ELEMENT = words("reset end current next prev array_pop array_shift array_find");
function builtinResult(scope, node, builtin, args) {
  const { recorder } = scope;
  const { name } = builtin;
  const { items } = node.args;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  if (SAME_ELEMENTS.has(name)) return recorder.array(recorder.element(first));
  if (ALL_ELEMENTS.has(name)) return recorder.arrayOf(args.map((value) => recorder.element(value)));
  if (ONE_ELEMENT.has(name)) {
    return recorder.union(recorder.element(first), name.startsWith("array_") ? NULL : recorder.type("false"));
  }
  switch (name) {
    case "get_class":
      return recorder.add(["classOf", args[0] ?? thisValue(scope)]);
    case "get_object_vars":
    case "get_mangled_object_vars":
      return recorder.add(["fields", first]);
    case "serialize":
      recorder.serializes = true;
      return recorder.add(["serialized", first]);
    case "array_keys":
    case "array_flip":
    case "array_count_values":
    case "range":
      return recorder.array(recorder.add(["type", ["int", "string"]]));
    case "array_fill_keys":
      return recorder.array(second);
    case "array_fill":
      return recorder.array(args[2] ?? UNKNOWN);
    case "array_column":
      return recorder.arrayOf([
        UNKNOWN,
        recorder.element(recorder.add(["fields", recorder.element(first)])),
        second === NULL ? recorder.element(first) : NULL
      ]);
    case "array_combine":
      return recorder.array(recorder.element(second));
    case "max":
    case "min":
      return args.length > 1 ? recorder.unionOf(args) : recorder.element(first);
    case "func_get_args":
      return ownArguments(scope);
    case "func_get_arg":
      return recorder.element(ownArguments(scope));
    case "compact":
      return recorder.arrayOf([UNKNOWN, ...items.flatMap(({ value }) => compacted(scope, value))]);
    case "get_defined_vars":
      return recorder.arrayOf([UNKNOWN, ...allVariables(scope)]);
    case "get_called_class":
      return scope.class ? recorder.add(["classOf", thisValue(scope)]) : recorder.type("string");
    case "constant":
      return items[0]?.value.kind === "string" ? receiveFrom(scope, `const ${shortName(items[0].value.value)}`) : UNKNOWN;
    case "sprintf":
      return formatPattern(scope, items[0]?.value);
    case "unserialize":
      return unserializedFrom(scope, args, node.start);
    default:
      return declaredResult(scope, builtin, args);
  }
}
function allVariables({ variables }) {
  return variables.names().map((name) => variables.get(name));
}
function compacted(scope, names2) {
  if (names2.kind === "array") return names2.items.flatMap((item) => item ? compacted(scope, item.value) : []);
  if (names2.kind !== "string") return allVariables(scope);
  recordKey(scope, names2.value);
  return [scope.variables.get(names2.value)];
}
function ownArguments({ recorder, variables, index, function: { parameters } }) {
  const extra = [0, 1, 2].map((more) => recorder.add(["parameter", index, parameters.length + more]));
  const declared2 = parameters.map((parameter2) => variables.get(parameter2.name));
  return recorder.arrayOf([UNKNOWN, ...declared2, ...extra]);
}
function unserializedFrom(scope, args, offset) {
  const { recorder } = scope;
  const nested = args.map((value) => recorder.element(recorder.element(value)));
  observe(scope, "unserialize", recorder.add(["derived", ...nested]), "unserialize()", offset);
  const original = serializedBy(scope, args[0] ?? UNKNOWN);
  return original === void 0 ? recorder.add(["unserialized"]) : recorder.add(["copy", original]);
}
function declaredResult({ recorder }, { name, returnType }, args) {
  const type2 = returnType?.ref ?? ["mixed"];
  const holdsObjects = type2.includes("array") || type2.includes("mixed");
  const result = recorder.intern(`returns ${type2.join()}`, ["type", type2]);
  if (!holdsObjects || !name.startsWith("array_")) return result;
  return recorder.add(["is", recorder.add(["derived", ...args]), type2]);
}
function formatPattern({ recorder }, format) {
  if (format?.kind !== "string" || !/^\w*(?:%s\w*)+$/.test(format.value)) return recorder.type("string");
  return recorder.string(format.value.replaceAll("%s", "*"));
}

// src/facts/summary/builtins/calls.ts
var KEEPS_ELEMENTS = /sort$|^(?:shuffle|reset|end|next|prev|array_pop|array_shift)$/;
function evaluateBuiltinCall(scope, node, builtin, { position }) {
  const { recorder } = scope;
  const { name } = builtin;
  const { items } = node.args;
  if (name === "assert" && items[0]) return evaluateAssertion(scope, items);
  if (name === "function_exists" && isBuiltinName(items[0]?.value)) return recorder.type("bool");
  if (callsBack(name) && items[0]) return evaluateIndirectCall(scope, node, items[0].value);
  const callbackAt = callbackPosition(name, items.length);
  const stored = builtin.parameters.length > 0 ? recorder.cell() : UNKNOWN;
  const args = items.map((item, index2) => {
    if (index2 === callbackAt) return UNKNOWN;
    if (name === "method_exists" && index2 === 1) return evaluateMethodName(scope, item.value);
    const parameter2 = item.name ? builtin.parameters.find((candidate) => candidate.name === item.name) : parameterAt(builtin, index2);
    const value = evaluate(scope, item.value, argumentContext(scope, name, parameter2, stored));
    return item.spread ? recorder.element(value) : value;
  });
  if (name === "array_push" || name === "array_unshift") recorder.extend(stored, recorder.arrayOf(args.slice(1)));
  else if (name.startsWith("array_walk")) recorder.extend(stored, recorder.array(UNKNOWN));
  else if (name === "array_splice") recorder.extend(stored, args[3] ?? recorder.array());
  const callback = callbackAt === void 0 ? void 0 : items[callbackAt]?.value;
  const mapped2 = callback ? evaluateCallbackOf(scope, name, callback, args) : UNKNOWN;
  const { index } = addCall(scope, { form: "function", name, target: UNKNOWN }, node.start);
  recorder.effects.push(index);
  observeBuiltin(scope, name, args, node.start);
  if (position === "statement") return NULL;
  if (name === "array_reduce") return recorder.unionOf([UNKNOWN, mapped2, args[2] ?? NULL]);
  const maps = name === "array_map" && !isConstant(callback, "null");
  return maps ? recorder.array(mapped2) : builtinResult(scope, node, builtin, args);
}
function isBuiltinName(node) {
  return node?.kind === "string" && builtinFunction(lower(node.value)) !== void 0;
}
function evaluateAssertion(scope, [condition, ...descriptions]) {
  if (condition) [scope.variables.state] = branch(scope, condition.value);
  for (const { value } of descriptions) evaluate(scope, value);
  return scope.recorder.type("bool");
}
function parameterAt({ parameters }, position) {
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.variadic ? last : void 0);
}
function argumentContext({ recorder }, name, parameter2, stored) {
  if (!parameter2?.byReference) return READ;
  if (name === "extract") return { access: "indirect-write", byReference: true };
  let value = UNKNOWN;
  if (KEEPS_ELEMENTS.test(name)) value = recorder.array(recorder.cell());
  else if (parameter2.type?.ref.includes("array")) value = stored;
  else if (name.startsWith("preg_match")) value = recorder.type("array");
  return { access: "indirect-write", byReference: true, value };
}

// src/facts/summary/declarations/classes.ts
function summariseClass(outer, node) {
  const { recorder, names: names2 } = outer;
  const docs = readDocs(outer, node.doc, []);
  const facts = {
    // The index tells anonymous classes of different files apart.
    name: node.name ? names2.declared(node.name.text) : `class@anonymous:${node.start}`,
    form: node.form,
    line: recorder.lineAt(node.name?.start ?? node.start),
    interfaces: node.interfaces.map(({ text }) => names2.class(text)),
    traits: [],
    fields: [],
    methods: [],
    ignored: void 0,
    annotations: void 0,
    abstract: void 0,
    final: void 0,
    readonly: void 0,
    parent: void 0,
    adapted: void 0,
    constants: void 0,
    templates: void 0,
    extended: void 0,
    tagged: void 0,
    layout: void 0
  };
  const owner = { index: recorder.facts.classes.push(facts) - 1, facts, self: void 0 };
  const scope = { ...outer, templates: docs.templates, class: owner };
  recordAnnotations(scope, facts, node, docs);
  if (node.parent) facts.parent = names2.class(node.parent.text);
  if (hasModifier(node, "abstract")) facts.abstract = true;
  if (hasModifier(node, "final") || node.form === "enum" || !node.name) facts.final = true;
  if (hasModifier(node, "readonly")) facts.readonly = true;
  if (docs.templates.length > 0) facts.templates = docs.templates;
  if (docs.extended.length > 0) facts.extended = docs.extended;
  if (docs.tagged.length > 0) facts.tagged = docs.tagged;
  if (node.form === "enum") facts.fields.push(...enumFields(scope, node));
  const firstEffect = recorder.effects.length;
  for (const member of node.members) summariseMember(scope, member);
  recorder.effects.length = firstEffect;
  facts.layout = layoutOf(scope, node);
  return facts;
}
function summariseMember(scope, member) {
  const { recorder } = scope;
  const { facts } = scope.class;
  switch (member.kind) {
    case "method": {
      const before = isConstructor(member, facts) ? (body2) => promote(scope, body2, member) : void 0;
      facts.methods.push(summariseMethod(scope, member, before));
      return;
    }
    case "propertyDeclaration":
      return summariseProperties(scope, member);
    case "traitUse":
      return summariseTraitUse(scope, member);
    case "enumCase":
      if (member.value) evaluate(scope, member.value);
      facts.constants ??= [];
      facts.constants.push([member.name.text, recorder.add(["new", recorder.className(facts.name)])]);
      return;
    default:
      facts.constants ??= [];
      for (const { name, value } of member.declarators) facts.constants.push([name.text, evaluate(scope, value)]);
  }
}
function layoutOf({ recorder, names: names2 }, { start, body: body2, members }) {
  const firstMethod = members.findIndex((member) => member.kind === "method");
  const lastHeader = members[(firstMethod < 0 ? members.length : firstMethod) - 1];
  return {
    start,
    body: spanOf(body2),
    names: names2.context,
    anchor: trailOf(recorder, lastHeader ?? { start: body2.start, end: body2.start + 1 }),
    firstMember: members[0]?.start ?? body2.end - 1
  };
}
function enumFields({ names: names2, class: owner }, { backingType }) {
  const shared = { line: owner.facts.line, visibility: "public", readonly: true };
  return [
    { ...shared, name: "name", type: { start: 0, end: 0, ref: ["string"] } },
    ...backingType ? [{ ...shared, name: "value", type: names2.type(backingType) }] : []
  ];
}
function isConstructor({ name }, { form }) {
  return form !== "interface" && lower(name.text) === "__construct";
}
function summariseTraitUse(scope, node) {
  const { facts } = scope.class;
  facts.traits.push(...node.traits.map(({ text }) => scope.names.class(text)));
  for (const { method, alias } of node.adaptations) {
    facts.adapted ??= [];
    facts.adapted.push([lower(method.text), alias ? lower(alias.text) : null]);
  }
  const { extended } = readDocs(scope, node.doc);
  if (extended.length > 0) facts.extended = [...facts.extended ?? [], ...extended];
}
function summariseField(scope, node, name, declarator2) {
  const { recorder, names: names2 } = scope;
  const docs = readDocs(scope, node.doc);
  const modifiers = { start: node.modifiers[0]?.start ?? name.start, end: node.modifiers.at(-1)?.end ?? name.start };
  const layout = {
    declaration: spanOf(node),
    lead: leadOf(recorder, node),
    doc: node.doc && spanOf(node.doc),
    modifiers,
    name: spanOf(name),
    end: declarator2.end,
    group: void 0,
    hooks: void 0,
    attributes: node.attributes.length > 0 || void 0
  };
  const field2 = {
    name: name.text,
    line: recorder.lineAt(name.start),
    layout,
    visibility: visibilityOf(node),
    setVisibility: setVisibilityOf(node),
    type: node.type && names2.type(node.type),
    docType: docs.variables.get(name.text) ?? docs.variables.get(""),
    static: hasModifier(node, "static") || void 0,
    readonly: hasModifier(node, "readonly") || scope.class.facts.readonly,
    abstract: hasModifier(node, "abstract") || scope.class.facts.form === "interface" || void 0,
    ignored: void 0,
    annotations: void 0,
    default: void 0,
    promoted: void 0,
    hooks: void 0
  };
  recordAnnotations(scope, field2, node, docs);
  if (node.hooks) {
    layout.hooks = spanOf(node.hooks);
    field2.hooks = summariseHooks(scope, name.text, node.hooks);
  }
  scope.class.facts.fields.push(field2);
  return field2;
}
function summariseHooks(scope, property, { items }) {
  const { uses } = scope.recorder.facts;
  const firstUse = uses.length;
  const hooks = new Map(items.map((hook) => [lower(hook.name.text), summariseHook(scope, property, hook)]));
  const backed = uses.slice(firstUse).some((use2) => use2.own && use2.name === property);
  return { get: hooks.get("get"), set: hooks.get("set"), virtual: !backed };
}
function summariseProperties(scope, node) {
  const { declarators } = node;
  declarators.forEach((declarator2, position) => {
    const field2 = summariseField(scope, node, declarator2.name, declarator2);
    if (declarator2.default) field2.default = describeDefault(scope, declarator2.default);
    if (declarators.length === 1) return;
    const previous = declarators[position - 1];
    const next = declarators[position + 1];
    field2.layout.group = {
      before: previous && { start: previous.end, end: declarator2.start },
      after: next && { start: declarator2.end, end: next.start }
    };
  });
}
function promote(scope, body2, constructor) {
  constructor.parameters.forEach((node, position) => {
    if (node.modifiers.length === 0 && !node.hooks) return;
    const field2 = summariseField(scope, node, node.name, node.default ?? node.name);
    const parameter2 = body2.function.parameters[position];
    field2.promoted = [body2.index, position];
    if (parameter2?.docType) field2.docType ??= parameter2.docType;
    if (parameter2 && field2.docType) parameter2.docType = field2.docType;
    const access2 = node.byReference ? "reference" : "write";
    recordOwnWrite(body2, field2.name, body2.variables.get(field2.name), node.name.start, access2);
  });
}

// src/facts/summary/expressions/long-chains.ts
var STRETCH = 32;
function evaluateReceiver(scope, call2, context) {
  const { walkedAhead } = scope.recorder;
  const { object } = call2;
  if (!baseOf(object)) return evaluate(scope, object, context);
  const known = walkedAhead.get(object);
  if (known !== void 0) return known;
  for (const receiver of stretchesBelow(object, walkedAhead).reverse()) {
    walkedAhead.set(receiver, evaluate(scope, receiver, context));
  }
  return evaluate(scope, object, context);
}
function stretchesBelow(top, walked) {
  const receivers = [];
  let length = 0;
  for (let link = top; link && !walked.has(link); link = baseOf(link)) {
    if (++length < STRETCH || link.kind !== "methodCall" || !baseOf(link.object) || walked.has(link.object)) continue;
    receivers.push(link.object);
    length = 0;
  }
  return receivers;
}
function baseOf(node) {
  if (node.kind === "methodCall" || node.kind === "property") return node.object;
  return node.kind === "offset" ? node.base : void 0;
}

// src/facts/summary/calls/call-sites.ts
function describeSite(scope, node, context, firstEffect) {
  const { recorder } = scope;
  const site2 = {
    start: node.start,
    nameStart: node.name.start,
    open: node.args.start,
    end: node.end,
    access: context.byReference ? "reference" : context.access,
    argument: context.argument,
    position: node.args.placeholder ? "closure" : context.position,
    interpolated: scope.interpolating || void 0,
    nullsafe: node.kind === "methodCall" && node.nullsafe || void 0,
    quiet: context.quiet || void 0,
    followsSetter: void 0,
    comments: void 0,
    chain: void 0,
    unwritable: void 0,
    overtaken: void 0,
    value: void 0,
    fluent: void 0
  };
  const value = node.args.items[0]?.value;
  if (value) site2.value = describeValue(scope, value);
  const commentsInValue = value ? recorder.commentsIn(value.start, value.end).length : 0;
  const rewrittenFrom = node.kind === "staticCall" ? node.start : node.name.end;
  if (recorder.commentsIn(rewrittenFrom, node.end).length > commentsInValue) site2.comments = true;
  const isSetter3 = "sS".includes(recorder.source.charAt(node.name.start));
  const effects = isSetter3 ? recorder.effects.slice(firstEffect, -1) : context.overtakenBy ?? [];
  if (effects.length > 0) {
    site2.overtaken = overtaking2(scope, node.kind === "methodCall" ? node.object : void 0, effects);
  }
  const matters = isSetter3 || effects.length > 0 || writes(context.access) || context.access === "isset" || context.quiet;
  if (matters && node.kind === "methodCall") describeReceiver(scope, node, site2);
  return site2;
}
function describeValue({ recorder }, node) {
  const value = spanOf(node);
  if (node.kind === "binary" && ["and", "or", "xor"].includes(node.operator)) value.loose = true;
  const verbatim = recorder.multilineTextIn(node.start, node.end);
  if (verbatim.length > 0) value.verbatim = verbatim;
  return value;
}
function describeReceiver({ recorder }, call2, site2) {
  const chain = [];
  let node = unwrapped(call2.object);
  for (; ; ) {
    const position = recorder.positionOf(node);
    if (node.kind === "offset") chain.push(["offset"]);
    else if (node.kind === "property" || node.kind === "staticProperty") chain.push(["property", position]);
    else if ((node.kind === "methodCall" || node.kind === "staticCall") && isGetterCall(node)) {
      chain.push(["call", position]);
    } else break;
    if (node.kind === "staticCall" || node.kind === "staticProperty") break;
    node = unwrapped(node.kind === "offset" ? node.base : node.object);
  }
  if (chain.length > 0) site2.chain = chain;
  else if (node.kind === "methodCall" && /^set/i.test(recorder.text(node.name))) site2.followsSetter = true;
  const writable = ["variable", "staticProperty", "methodCall", "staticCall"].includes(node.kind) || node.kind === "call" && chain.at(-1)?.[0] !== "offset";
  if (!writable || holdsNullsafe(call2)) site2.unwritable = true;
}
function isGetterCall(node) {
  return node.name.kind === "identifier" && node.args.items.length === 0 && hasAccessorPrefix(node.name.text);
}
function holdsNullsafe(call2) {
  for (let node = call2; ; ) {
    if (node.kind === "offset") node = unwrapped(node.base);
    else if (node.kind !== "methodCall" && node.kind !== "property") return false;
    else if (node.nullsafe) return true;
    else node = unwrapped(node.object);
  }
}
function variablesIn(nodes) {
  const names2 = /* @__PURE__ */ new Set();
  walk(nodes, (node) => {
    if (node.kind === "variable" && node.name !== "this") names2.add(node.name);
  });
  return [...names2];
}
function overtaking2(scope, receiver, effects) {
  const names2 = receiver && !isThis(receiver) ? variablesIn([receiver]) : [];
  const calls = effects.filter((effect) => typeof effect === "number");
  const result = { calls };
  if (effects.includes("write")) result.writes = true;
  const rebound = (name) => effects.includes(`assign ${name}`) || calls.length > 0 && scope.variables.isReference(name) && !scope.globals?.has(name);
  if (names2.some(rebound)) result.rebinds = true;
  if (names2.some((name) => effects.includes(`pass ${name}`))) result.passes = true;
  const globals = names2.filter((name) => scope.function.form === "script" || scope.globals?.has(name));
  if (globals.length > 0) result.globals = globals;
  return result;
}

// src/facts/summary/calls/calls.ts
function finishCall(scope, { index, call: call2 }, args) {
  const { recorder } = scope;
  const rules = scope.vocabulary.rulesFor(call2.form === "function" ? shortName(call2.name) : call2.name);
  if (args && args.items.length > 0) evaluateArguments(scope, { index, call: call2 }, args.items, rules);
  if (args?.placeholder) {
    call2.named = "callable";
    return recorder.add(["callable", index]);
  }
  recorder.effects.push(index);
  let result;
  for (const rule of rules) {
    if (args) rule.record?.(scope, call2, args);
    result ??= rule.result?.(scope, call2);
  }
  call2.result = result;
  return result ?? recorder.add(["result", index]);
}
function evaluateArguments(scope, { index, call: call2 }, items, rules) {
  const outer = scope.interpolating;
  scope.interpolating = false;
  call2.args = items.map(({ value, byReference }, position) => {
    if (value.kind !== "string" && value.kind !== "array") {
      const context = byReference ? { access: "reference" } : { access: "argument", argument: [index, position] };
      return evaluate(scope, value, context);
    }
    const isInert2 = call2.form !== "function" && rules.some((rule) => rule.isInert?.(value, position));
    return isInert2 ? UNKNOWN : evaluate(scope, value);
  });
  scope.interpolating = outer;
  if (items.some(isLabelled)) call2.labels = items.map((item) => item.spread ? "..." : item.name ?? null);
  recordOptionsIn(scope, items);
}
function isLabelled({ spread, name }) {
  return spread || name !== void 0;
}
function isIntercepted(scope, node, { name, target }) {
  if (node.name.kind !== "identifier" || node.args.items[0]?.value.kind !== "string") return false;
  return scope.vocabulary.rulesFor(name).some((rule) => rule.intercept?.(scope, node, target));
}
function evaluateMethodCall(scope, node, context) {
  const { recorder } = scope;
  const written2 = node.name.kind === "identifier" ? node.name.text : "";
  const hasSite = hasAccessorPrefix(written2) && node.args.items.length <= 1;
  const own = isThis(node.object);
  const quiet = hasSite && node.args.items.length === 0 && (context.quiet || context.access === "isset");
  const target = own ? thisValue(scope) : evaluateReceiver(scope, node, quiet ? { access: "read", quiet } : READ);
  const computed = node.name.kind === "identifier" ? void 0 : evaluate(scope, node.name);
  const entry2 = addCall(scope, { form: "method", name: lower(written2), target }, node.name.start);
  const { index, call: call2 } = entry2;
  if (computed !== void 0) setComputedName(scope, call2, computed);
  if (own) call2.own = node.name.start;
  recorder.place(node, index);
  if (isIntercepted(scope, node, call2)) {
    recorder.effects.push(index);
    return recorder.add(["result", index]);
  }
  const firstEffect = recorder.effects.length;
  const result = finishCall(scope, entry2, node.args);
  if (hasSite) call2.site = describeSite(scope, node, context, firstEffect);
  if (own && !hasSite) scope.variables.forgetNarrowed(() => true);
  return node.nullsafe ? recorder.union(result, NULL) : result;
}
function evaluateStaticCall(scope, node, context) {
  const written2 = node.name.kind === "identifier" ? node.name.text : "";
  if (node.class.kind === "staticProperty" && isParent(node.class.class) && /^[gs]et$/i.test(written2)) {
    const property = node.class.name.kind === "identifier" ? node.class.name.text : "";
    return evaluateParentHook(scope, node, property);
  }
  const target = evaluateClass(scope, node.class);
  const computed = node.name.kind === "identifier" ? void 0 : evaluate(scope, node.name);
  const entry2 = addCall(scope, { form: "static", name: lower(written2), target }, node.name.start);
  const { index, call: call2 } = entry2;
  if (computed !== void 0) setComputedName(scope, call2, computed);
  const keyword = node.class.kind === "name" ? keywordOf(node.class) : "";
  if (keyword === "self" || keyword === "static" || keyword === "parent") {
    call2.keyword = keyword;
    call2.own = node.name.start;
  }
  scope.recorder.place(node, index);
  const firstEffect = scope.recorder.effects.length;
  const result = finishCall(scope, entry2, node.args);
  if (call2.keyword && hasAccessorPrefix(written2) && node.args.items.length <= 1) {
    call2.site = describeSite(scope, node, context, firstEffect);
  }
  return result;
}
function evaluateParentHook(scope, { args, start }, name) {
  const { recorder } = scope;
  const [value] = args.items.map((item) => evaluate(scope, item.value));
  const access2 = value === void 0 ? "read" : "write";
  const use2 = {
    name,
    receiver: thisValue(scope),
    own: true,
    access: access2,
    value,
    scope: scope.index,
    line: recorder.lineAt(start),
    start
  };
  return recorder.add(["property", recorder.facts.uses.push(use2) - 1]);
}
function evaluateNew(scope, node) {
  const { recorder } = scope;
  const target = node.class.kind === "class" ? recorder.className(summariseClass(scope, node.class).name) : evaluateClass(scope, node.class);
  const term = recorder.term(target);
  const special = term[0] === "className" && /^(?:Reflection|Array)\w+$/i.test(term[1]) ? lower(term[1]) : "";
  if (special === "reflectionmethod" && recordReflectionMethod(scope, node)) return recorder.add(["new", target]);
  const entry2 = addCall(scope, { form: "new", name: "__construct", target }, node.start);
  finishCall(scope, entry2, node.args);
  const subject = entry2.call.args[0];
  if (subject !== void 0 && (special === "reflectionclass" || special === "reflectionobject")) {
    return recorder.add(["reflector", subject]);
  }
  if (subject !== void 0 && (special === "arrayobject" || special === "arrayiterator")) {
    return recorder.add(["container", target, subject]);
  }
  return recorder.instance(target);
}
function evaluateFunctionCall(scope, node, context) {
  if (node.callee.kind !== "name") return evaluateInvocation(scope, node, node.callee);
  const global = scope.names.globalFunction(node.callee.text);
  const builtin = global === void 0 ? void 0 : builtinFunction(global);
  if (builtin && node.args.placeholder) {
    scope.recorder.mention("string", builtin.name, node.start);
    return scope.recorder.add(["is", scope.recorder.string(builtin.name), ["\\Closure"]]);
  }
  if (builtin) return evaluateBuiltinCall(scope, node, builtin, context);
  const name = scope.names.function(node.callee.text);
  const entry2 = addCall(scope, { form: "function", name, target: UNKNOWN }, node.start);
  return finishCall(scope, entry2, node.args);
}
function evaluateInvocation(scope, node, callee) {
  const target = evaluate(scope, callee, { access: "read", position: "callee" });
  const entry2 = addCall(scope, { form: "invoke", name: "", target }, node.start);
  const result = finishCall(scope, entry2, node.args);
  recordCallable(scope, target, node.start);
  const held = sourceTerm(scope, target);
  const named = held[0] === "is" ? scope.recorder.term(held[1]) : held;
  if (named[0] === "string") observeBuiltin(scope, lower(named[1]), entry2.call.args, node.start);
  return result;
}

// src/facts/summary/expressions/arrays.ts
var MOST_NAMES = 60;
function isMemberTable(key, value) {
  return value.kind === "array" && /^[A-Z]/.test(key) && value.items.every((item) => item?.key?.kind === "string" && item.value.kind === "string") && isBuiltinClass(lower(key));
}
function isTuple({ items }) {
  if (items.length < 2 || items.length > 5 || !items.every(isPositional)) return false;
  return items.some((item) => item?.value.kind !== "string" && item?.value.kind !== "number");
}
function isPositional(item) {
  if (!item || item.key || item.spread) return false;
  return !item.byReference || item.value.kind === "variable" && item.value.name === "this";
}
function evaluateArray(scope, node) {
  const { recorder } = scope;
  if (node.items.length === 0) return recorder.array();
  const callable = evaluateCallableArray(scope, node);
  if (callable !== void 0) return callable;
  if (isTuple(node)) return recorder.tuple(node.items.map((item) => item ? evaluate(scope, item.value) : NULL));
  const elements = /* @__PURE__ */ new Set();
  for (const item of node.items) {
    if (!item) continue;
    if (item.key) evaluateKey(scope, item.key);
    if (item.key?.kind === "string") recordOption(scope, item.key.value, item.value);
    if (item.key?.kind === "string" && isMemberTable(item.key.value, item.value)) {
      elements.add(recorder.array(recorder.type("string")));
      continue;
    }
    if (item.value.kind === "string" && elements.size > MOST_NAMES) {
      mentionString(recorder, item.value.value, item.start, false);
      elements.add(recorder.type("string"));
      continue;
    }
    const value = evaluate(scope, item.value, item.byReference ? { access: "reference" } : READ);
    elements.add(item.spread ? recorder.element(value) : value);
  }
  return elements.size > MOST_NAMES ? recorder.array(recorder.unionOf([...elements])) : recorder.arrayOf([...elements]);
}

// src/facts/summary/expressions/expressions.ts
var LONGEST_FILE_NAME = 100;
var EVALUATORS = new Map(
  Object.entries({
    variable: evaluateVariable,
    string: (scope, node) => evaluateString(scope, node, false),
    methodCall: evaluateMethodCall,
    property: evaluateProperty,
    call: evaluateFunctionCall,
    staticCall: evaluateStaticCall,
    new: evaluateNew,
    array: evaluateArray,
    assign: evaluateAssignment,
    binary: evaluateBinary,
    offset: evaluateOffset,
    number: ({ recorder }, node) => recorder.type(node.float ? "float" : "int"),
    constant: evaluateConstant,
    classConstant: evaluateClassConstant,
    staticProperty: evaluateStaticProperty,
    dynamicVariable: evaluateDynamicVariable,
    parens: (scope, node, context) => evaluate(scope, node.inner, context.position ? { ...context, position: void 0 } : context),
    template: evaluateTemplate,
    closure: (scope, node) => summariseClosure(scope, node),
    arrowFunction: (scope, node) => summariseClosure(scope, node),
    ternary: evaluateTernary,
    match: evaluateMatch,
    cast: evaluateCast,
    construct: evaluateConstruct,
    instanceof: evaluateInstanceOf,
    unary: evaluateUnary,
    update: evaluateUpdate
  })
);
function evaluateByKind(scope, node, context) {
  return EVALUATORS.get(node.kind)(scope, node, context);
}
function evaluateClassConstant(scope, node) {
  const className = evaluateClass(scope, node.class);
  if (node.name.kind !== "identifier") return scope.recorder.add(["derived", evaluate(scope, node.name)]);
  const { text } = node.name;
  if (!/^class$/i.test(text)) {
    return scope.recorder.intern(`constant ${className} ${text}`, ["constant", className, text]);
  }
  const term = scope.recorder.term(className);
  if (term[0] === "className") scope.recorder.mention("string", term[1], node.start);
  return className;
}
function evaluateConstant(scope, { name }) {
  const { recorder } = scope;
  const text = name.text.startsWith("\\") ? name.text.slice(1) : name.text;
  switch (lower(text)) {
    case "null":
      return NULL;
    case "true":
    case "false":
      return recorder.type(lower(text));
    case "__line__":
      return recorder.type("int");
    case "__class__":
      return scope.class ? recorder.className(scope.class.facts.name) : recorder.type("string");
    // A method that forwards `__FUNCTION__` names just itself.
    case "__function__":
      return stringValue(recorder, scope.function.name);
    case "__method__":
    case "__dir__":
    case "__file__":
    case "__namespace__":
    case "__trait__":
      return recorder.type("string");
    default: {
      const type2 = builtinConstantType(text);
      return type2 === void 0 ? receiveFrom(scope, `const ${shortName(text)}`) : recorder.type(type2);
    }
  }
}
function evaluateCast(scope, { type: type2, operand, start }) {
  const { recorder } = scope;
  const value = evaluate(scope, operand);
  switch (type2) {
    case "array":
      observe(scope, "cast", value, "an array cast", start);
      return recorder.add(["fields", value]);
    case "object": {
      const receiver = recorder.add(["new", recorder.className("stdClass")]);
      recorder.facts.uses.push({
        name: "",
        computed: UNKNOWN,
        receiver,
        access: "write",
        value: recorder.element(value),
        scope: scope.index,
        line: recorder.lineAt(start),
        start
      });
      return recorder.union(recorder.add(["is", value, ["object"]]), receiver);
    }
    case "unset":
    case "void":
      return NULL;
    default:
      return recorder.type(type2);
  }
}
function evaluateConstruct(scope, { keyword, operands, start }, context) {
  const { recorder, variables } = scope;
  const quiet = keyword === "isset" || keyword === "empty";
  let operandContext = READ;
  if (quiet) operandContext = { access: "isset" };
  else if (keyword === "yield" && scope.function.byReference) operandContext = { access: "reference" };
  const values = operands.map((operand) => evaluate(scope, operand, operandContext));
  const last = values.at(-1) ?? NULL;
  if (!quiet && keyword !== "clone" && keyword !== "throw") recorder.effects.push("write");
  if (keyword === "include" || keyword === "eval") {
    scope.function.includes = true;
    scope.function.escapesAt ??= start;
  }
  switch (keyword) {
    case "isset":
    case "empty":
      return recorder.type("bool");
    case "clone":
      return recorder.add(["copy", last]);
    case "print":
      inspect(scope, values, start);
      return recorder.type("int");
    case "throw":
    case "exit":
      if (keyword === "throw") sendTo(scope, "thrown", last);
      variables.state.unreachable = true;
      return context.position ? NULL : recorder.cell();
    case "yield":
    case "yield from":
      scope.yielded ??= [];
      scope.yielded.push(keyword === "yield" ? last : recorder.element(last));
      if (values.length > 1) sendTo(scope, "generator", values[0] ?? UNKNOWN);
      return receiveFrom(scope, "generator");
    case "eval":
      variables.widenAll(() => UNKNOWN);
      return UNKNOWN;
    case "include":
      return evaluateInclude(scope, operands[0]);
  }
}
function evaluateInclude(scope, path) {
  const { recorder, variables } = scope;
  for (const name of variables.names()) recorder.facts.globals.push(["exposed", name, variables.get(name)]);
  variables.widenAll((name) => recorder.intern(`included ${name}`, ["global", "top-level", name]));
  sendTo(scope, "bound", thisValue(scope));
  const end = path && concatenatedParts(path).at(-1);
  const ending = end?.kind === "string" ? /[^/\\]*$/.exec(end.value.slice(-LONGEST_FILE_NAME))?.[0] : void 0;
  return receiveFrom(scope, `included ${ending ?? ""}`);
}

// src/facts/summary/state/names.ts
var KEYWORDS = /* @__PURE__ */ new Set([
  "int",
  "float",
  "string",
  "bool",
  "true",
  "false",
  "null",
  "void",
  "never",
  "array",
  "iterable",
  "callable",
  "object",
  "mixed",
  "static",
  "self",
  "parent"
]);
var LONGEST_KEYWORD = 8;
var Names = class {
  constructor(namespace) {
    this.namespace = namespace;
    this.context = { namespace, imports: [] };
  }
  namespace;
  context;
  classes = /* @__PURE__ */ new Map();
  functions = /* @__PURE__ */ new Map();
  resolved = /* @__PURE__ */ new Map();
  import({ items }) {
    if (this.resolved.size > 0) this.resolved.clear();
    for (const { of, name, alias = shortName(name) } of items) {
      if (of === "function") this.functions.set(lower(alias), name);
      if (of !== "class") continue;
      this.classes.set(lower(alias), name);
      this.context.imports.push([alias, name]);
    }
  }
  declared(name) {
    return this.namespace ? `${this.namespace}\\${name}` : name;
  }
  class(written2) {
    let name = this.resolved.get(written2);
    if (name === void 0) {
      name = this.resolveClass(written2);
      this.resolved.set(written2, name);
    }
    return name;
  }
  resolveClass(written2) {
    const separator = written2.indexOf("\\");
    if (separator === 0) return written2.slice(1);
    const head2 = lower(separator < 0 ? written2 : written2.slice(0, separator));
    const rest = separator < 0 ? "" : written2.slice(separator);
    if (head2 === "namespace" && rest) return this.declared(rest.slice(1));
    const imported = this.classes.get(head2);
    return imported === void 0 ? this.declared(written2) : imported + rest;
  }
  /** The function that PHP tries first, in lower case. */
  function(written2) {
    if (written2.includes("\\")) return lower(this.class(written2));
    return lower(this.functions.get(lower(written2)) ?? this.declared(written2));
  }
  /** The function outside any namespace that the name may mean, in lower case. */
  globalFunction(written2) {
    const key = lower(written2);
    const name = key.includes("\\") || this.functions.has(key) ? this.function(written2) : key;
    return name.includes("\\") ? void 0 : name;
  }
  type(node) {
    return { start: node.start, end: node.end, ref: this.typeRef(node) };
  }
  typeRef(node) {
    switch (node.kind) {
      case "name": {
        const keyword = node.text.length > LONGEST_KEYWORD ? "" : lower(node.text);
        return [KEYWORDS.has(keyword) ? keyword : `\\${this.class(node.text)}`];
      }
      case "nullableType":
        return [...this.typeRef(node.type), "null"];
      case "unionType":
        return node.types.flatMap((type2) => this.typeRef(type2));
      case "intersectionType":
        return [["&", ...node.types.map((type2) => this.typeRef(type2))]];
    }
  }
};

// src/facts/summary/calls/fluent-chains.ts
var MOST_LINKS = 500;
function markFluentChain(scope, statement, firstEffect) {
  const top = statement.kind === "return" ? statement.value : statement.expression;
  const assigned2 = top?.kind === "assign" && top.operator === "=" && statement.kind === "expression" ? top : void 0;
  const end = assigned2?.value ?? top;
  let link = end;
  while (link?.kind === "methodCall" && !isSetter(link)) link = link.object;
  if (end && link?.kind === "methodCall") markChain(scope, statement, chainOf(scope, end), assigned2, firstEffect);
}
function isSetter({ name, args }) {
  return name.kind === "identifier" && args.items.length <= 1 && "sS".includes(name.text.charAt(0)) && /^set./i.test(name.text);
}
function markChain(scope, statement, chain, assigned2, firstEffect) {
  if (chain.links.length > MOST_LINKS) return;
  if (!assigned2 && statement.kind === "expression" && chain.links.length === 1) return;
  const subject = assigned2?.target ?? chain.root;
  const field2 = assigned2 || ownField(subject) === void 0 ? void 0 : scope.recorder.positionOf(subject);
  if (field2 === void 0) {
    if (subject.kind !== "variable") return;
    if (assigned2 && !mayAssignEarly(scope, subject.name, chain)) return;
  }
  const overtaken = overtaking2(scope, subject, scope.recorder.effects.slice(firstEffect, assigned2 ? -1 : void 0));
  chain.links.forEach((link, position) => {
    const site2 = scope.recorder.facts.calls[link.call]?.site;
    if (!site2 || !link.isSetter) return;
    const cut = assigned2 ? cutAssigned(chain, position) : cutUnassigned(scope, chain, position, statement);
    if (!cut) return;
    const gaps = cut.returned ? [...cut.cuts, cut.returned] : cut.cuts;
    if (!gaps.every((gap) => isBlank(scope.recorder.text(gap)))) return;
    const dropped = cut.dropped.filter(
      (span2) => span2.start < span2.end && scope.recorder.commentsIn(span2.start, span2.end).length === 0
    );
    if (cut.returned && scope.recorder.commentsIn(statement.start, chain.root.start).length > 0) return;
    site2.fluent = {
      through: cut.through,
      cuts: cut.cuts,
      dropped,
      returned: cut.returned,
      subject: scope.recorder.text(subject),
      field: field2,
      statement: statement.start,
      overtaken
    };
  });
}
function chainOf({ recorder }, top) {
  const links = [];
  let node = top;
  for (; node.kind === "methodCall" && node.name.kind === "identifier" && !node.nullsafe; node = node.object) {
    const gap = { start: node.object.end, end: recorder.source.lastIndexOf("->", node.name.start) };
    links.push({ node, call: recorder.positionOf(node), gap, isSetter: isSetter(node) });
  }
  return { root: node, links: links.reverse() };
}
function mayAssignEarly(scope, name, { links }) {
  const args = links.flatMap(({ node }) => node.args.items.map((item) => item.value));
  const readsByName = args.some(
    (argument) => /compact|get_defined_vars|\$\$|\$\{/i.test(scope.recorder.text(argument))
  );
  return scope.tryDepth === 0 && !readsByName && !scope.variables.isReference(name) && !variablesIn(args).includes(name);
}
function cutUnassigned(scope, chain, position, statement) {
  return statement.kind === "return" ? cutReturned(scope, chain, statement) : cutStatement(chain, position);
}
function cutStatement({ links }, position) {
  if (position === links.length - 1 && !links[position - 1]?.isSetter) return void 0;
  const [own, next] = links.slice(position).map((link) => link.gap);
  return {
    through: links.slice(0, next ? position + 1 : position).map((link) => link.call),
    cuts: [position > 0 ? own : void 0, next].filter((gap) => gap !== void 0),
    dropped: position === 0 && own ? [own] : []
  };
}
function cutAssigned({ root, links }, position) {
  const bare = position === 0 && root.kind === "parens" && root.inner.kind === "new";
  return {
    through: links.slice(position).map((link) => link.call),
    cuts: links.slice(position, position + 2).map((link) => link.gap),
    dropped: bare ? [
      { start: root.start, end: root.inner.start },
      { start: root.inner.end, end: root.end }
    ] : []
  };
}
function cutReturned(scope, { root, links }, statement) {
  if (scope.function.byReference || scope.function.form === "method" && hasAccessorPrefix(scope.function.name)) {
    return void 0;
  }
  const count = links.findLastIndex((link) => link.isSetter) + 1;
  const [first, ...others] = links.slice(0, count).map((link) => link.gap);
  const end = links.at(-1)?.node.end ?? root.end;
  return {
    through: links.slice(0, count).map((link) => link.call),
    cuts: others,
    dropped: [{ start: statement.start, end: root.start }, ...first ? [first] : []],
    returned: links[count]?.gap ?? { start: end, end }
  };
}

// src/facts/summary/statements.ts
var LISTED = { listed: true, documented: void 0 };
var ALONE = { listed: false, documented: void 0 };
var STATEMENT = { access: "read", position: "statement" };
var WALKERS = new Map(
  Object.entries({
    block: (scope, { statements: statements2 }) => walkStatements(scope, statements2),
    expression: walkExpression,
    return: walkReturn,
    echo: walkEcho,
    unset: (scope, { operands }) => operands.forEach((operand) => evaluate(scope, operand, { access: "unset" })),
    global: walkGlobal,
    static: walkStatic,
    if: walkIf,
    while: walkWhile,
    do: walkDo,
    for: walkFor,
    foreach: walkForeach,
    switch: walkSwitch,
    try: walkTry,
    break: leave,
    continue: leave,
    label: ({ variables }) => {
      variables.state.unreachable = false;
      variables.widenAll(() => UNKNOWN);
    },
    namespace: (scope, { name, statements: statements2 }) => {
      scope.names = new Names(name);
      walkStatements(scope, statements2);
    },
    use: ({ names: names2 }, statement) => names2.import(statement),
    declare: walkDeclare,
    const: (scope, { declarators }) => declarators.forEach(({ name, value }) => sendTo(scope, `const ${name.text}`, evaluate(scope, value))),
    class: summariseClass,
    function: (scope, statement) => summariseFunction({ ...scope, class: void 0, templates: [] }, statement),
    goto: void 0,
    html: void 0,
    halt: void 0
  })
);
function walkByKind(scope, statement, listed) {
  const docs = "docs" in statement ? statement.docs : void 0;
  const documented = docs && inlineTypes(scope, docs);
  let placement = listed ? LISTED : ALONE;
  if (documented) {
    applyInlineTypes(scope, documented);
    placement = { listed, documented };
  }
  const walker = WALKERS.get(statement.kind);
  walker?.(scope, statement, placement);
}
function walkEcho(scope, { operands, start }) {
  const values = operands.map((operand) => evaluate(scope, operand));
  inspect(scope, values, start);
}
function walkExpression(scope, statement, { listed, documented }) {
  const { expression } = statement;
  const firstEffect = scope.recorder.effects.length;
  evaluate(scope, expression, STATEMENT);
  if (expression.kind === "methodCall" && expression.name.kind === "identifier") {
    for (const rule of scope.vocabulary.rulesFor(lower(expression.name.text))) rule.statement?.(scope, expression);
  }
  if (listed) markFluentChain(scope, statement, firstEffect);
  if (documented && expression.kind === "assign" && expression.target.kind === "variable") {
    applyInlineTypes(scope, documented, expression.target.name);
  }
}
function walkReturn(scope, statement, { listed }) {
  const firstEffect = scope.recorder.effects.length;
  const context = scope.function.byReference ? { access: "reference" } : READ;
  const { value } = statement;
  if (value && isThis(value)) scope.returned.push(thisValue(scope));
  else scope.returned.push(value ? evaluate(scope, value, context) : NULL);
  if (listed) markFluentChain(scope, statement, firstEffect);
  leave(scope);
}
function leave({ variables }) {
  variables.state.unreachable = true;
}
function walkGlobal(scope, { operands }) {
  const { recorder, variables } = scope;
  for (const operand of operands) {
    if (operand.kind !== "variable") variables.widenAll(() => UNKNOWN);
    else {
      const value = globalCell(scope, operand.name);
      const type2 = scope.globalTypes?.get(operand.name);
      variables.bind(operand.name, type2 ? recorder.cell(recorder.add(["documented", value, type2])) : value);
      scope.globals ??= /* @__PURE__ */ new Set();
      scope.globals.add(operand.name);
    }
  }
}
function walkStatic(scope, { variables }) {
  scope.function.hasStaticVariables = true;
  for (const { variable, default: initial2 } of variables) {
    scope.variables.bind(variable.name, scope.recorder.cell(initial2 ? evaluate(scope, initial2) : NULL));
  }
}
function walkWhile(scope, { condition, body: body2 }) {
  scope.variables.repeat(() => {
    [scope.variables.state] = branch(scope, condition);
    walkStatement(scope, body2);
  });
}
function walkDo(scope, { condition, body: body2 }) {
  const { variables } = scope;
  variables.repeat(() => {
    variables.state = variables.anyExitOf(() => walkStatement(scope, body2));
    evaluate(scope, condition);
  });
}
function walkFor(scope, { init, conditions, steps, body: body2 }) {
  const { variables } = scope;
  for (const expression of init) evaluate(scope, expression);
  variables.repeat(() => {
    for (const condition of conditions.slice(0, -1)) evaluate(scope, condition);
    const last = conditions.at(-1);
    if (last) [variables.state] = branch(scope, last);
    variables.state = variables.anyExitOf(() => walkStatement(scope, body2));
    for (const step of steps) evaluate(scope, step);
  });
}
function walkDeclare(scope, { directives, body: body2 }) {
  const { recorder } = scope;
  if (directives.some(({ name, value }) => /^strict_types$/i.test(name.text) && recorder.text(value) === "1")) {
    recorder.facts.strictTypes = true;
  }
  if (body2) walkStatement(scope, body2);
}
function inlineTypes(scope, docs) {
  return new Map(docs.flatMap((doc) => [...readDocs(scope, doc).variables]));
}
function applyInlineTypes({ recorder, variables }, types, assigned2) {
  for (const [written2, type2] of types) {
    const name = written2 || assigned2;
    if (name && name !== "this" && (assigned2 ?? name) === name) {
      variables.state.values.set(name, recorder.add(["documented", variables.get(name), type2]));
    }
  }
}
function walkIf(scope, statement) {
  const { variables } = scope;
  const ends = [];
  let rest = statement;
  for (; rest?.kind === "if"; rest = rest.else) {
    const [passed, failed] = branch(scope, rest.condition);
    variables.state = passed;
    walkStatement(scope, rest.then);
    ends.push(variables.state);
    variables.state = failed;
  }
  if (rest) walkStatement(scope, rest);
  variables.state = variables.merge([...ends, variables.state]);
}
function walkForeach(scope, statement, { documented }) {
  const { recorder, variables } = scope;
  const { value: target } = statement;
  const byReference = statement.byReference || target.kind === "array" && target.items.some((item) => item?.byReference);
  const written2 = recorder.cell();
  const context = byReference ? { access: "indirect-write", value: recorder.array(written2) } : READ;
  const subject = evaluate(scope, statement.subject, context);
  observe(scope, "foreach", subject, "foreach", statement.start);
  if (statement.byReference) observe(scope, "foreach-reference", subject, "foreach by reference", statement.start);
  variables.repeat(() => {
    if (statement.key) assignTo(scope, statement.key, recorder.add(["key", subject]));
    if (byReference && target.kind === "variable") {
      variables.bind(target.name, written2);
      assignVariable(scope, target.name, recorder.element(subject));
    } else {
      if (byReference) recorder.extend(written2, UNKNOWN);
      assignTo(scope, target, recorder.element(subject));
    }
    if (documented && target.kind === "variable") applyInlineTypes(scope, documented, target.name);
    walkStatement(scope, statement.body);
  });
}
function walkSwitch(scope, { subject, cases }) {
  const { variables } = scope;
  evaluate(scope, subject);
  const last = cases.at(-1)?.statements.at(-1);
  let breaks = false;
  variables.state = variables.anyExitOf(() => {
    let untested = variables.state;
    let fallen = [];
    for (const { test, statements: statements2 } of cases) {
      variables.state = untested;
      let entered;
      if (test && isConstant(subject, "true")) [entered, untested] = branch(scope, test);
      else {
        if (test) evaluate(scope, test);
        untested = variables.state;
        entered = variables.fork();
      }
      variables.state = variables.merge([entered, ...fallen]);
      walkStatements(scope, statements2);
      fallen = [variables.state];
      breaks ||= statements2.some((statement) => statement.kind !== "return" && statement.kind !== "expression");
    }
  });
  if (!breaks && last?.kind === "return" && cases.some(({ test }) => !test)) variables.state.unreachable = true;
}
function walkTry(scope, statement) {
  const { recorder, variables } = scope;
  const ends = [];
  scope.tryDepth++;
  const anywhere = variables.anyExitOf(() => {
    const thrown = variables.anyExitOf(() => walkStatement(scope, statement.body));
    ends.push(variables.state);
    for (const { types, variable, body: body2 } of statement.catches) {
      variables.state = variables.fork(thrown);
      const classes = types.map(({ text }) => scope.names.class(text));
      const isCaught = !rethrows(body2) && classes.some((name) => noteCaught(scope, name));
      if (isCaught && variable && readsError(recorder.text(body2), variable.name)) scope.function.readsErrors = true;
      const type2 = classes.map((name) => `\\${name}`);
      if (variable) assignVariable(scope, variable.name, recorder.add(["is", receiveFrom(scope, "thrown"), type2]));
      walkStatement(scope, body2);
      ends.push(variables.state);
    }
  });
  scope.tryDepth--;
  const after = variables.merge(ends);
  variables.state = statement.finally ? anywhere : after;
  if (!statement.finally) return;
  walkStatement(scope, statement.finally);
  variables.state.unreachable ||= after.unreachable;
}
function rethrows({ statements: statements2 }) {
  const last = statements2.at(-1);
  if (last?.kind !== "expression" || last.expression.kind !== "construct") return false;
  return last.expression.keyword === "throw" && last.expression.operands[0]?.kind === "variable";
}
function readsError(body2, variable) {
  return body2.replace(/get_class\(\$\w+\)|\$\w+(?:::class| instanceof)/g, "").includes(`$${variable}`);
}

// src/facts/summarise.ts
var VISITOR = { evaluate: evaluateByKind, walk: walkByKind };
function summarise(source, vocabulary) {
  const data = summariseData(source);
  if (data) return data;
  const parsed = parse(source);
  if ("error" in parsed) return summariseUnparsed(source, parsed.error);
  try {
    return summariseTree(source, parsed.tree, vocabulary);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return summariseUnparsed(source, { line: 1, message: "the code is too deeply nested to analyse" });
  }
}
function summariseUnparsed(source, error) {
  const lineAt2 = lineCounter(source);
  const lines = /* @__PURE__ */ new Map();
  for (const { 0: word, index } of source.matchAll(WORD2)) {
    if (!lines.has(word)) lines.set(word, lineAt2(index));
  }
  return Object.assign(emptyFacts(), { error, mentions: [...lines].map(([word, line]) => ["unparsed", word, line]) });
}
function summariseTree(source, tree, vocabulary) {
  const recorder = new Recorder(source, tree);
  const script = openScript({ recorder, visitor: VISITOR, vocabulary, names: new Names(""), templates: [] });
  walkStatements(script, tree.statements);
  closeScope(script);
  if (recorder.mayIgnore && source.slice(0, headerEnd(recorder, tree.statements)).includes(IGNORE_TAG)) {
    recorder.facts.ignored = true;
  }
  return recorder.facts;
}
function headerEnd(recorder, statements2) {
  const first = statements2.find((statement) => !["html", "declare", "use"].includes(statement.kind));
  if (first?.kind === "namespace") return headerEnd(recorder, first.statements);
  if (first?.kind === "class") return leadOf(recorder, first);
  return first?.start ?? recorder.source.length;
}

// src/base/trace.ts
var NO_STEPS = [];
function traceAt(location, certainty) {
  return { location, certainty, steps: NO_STEPS };
}
function weakened({ location, steps }) {
  return { location, certainty: "possible", steps };
}

// src/facts/text/scanning.ts
var LONGEST_LOOK = 120;
function blanking(stretches) {
  const openers = stretches.map(({ opener }) => `(${opener.source})`).join("|");
  return (text) => {
    const search2 = new RegExp(openers, "g");
    const unclosed = /* @__PURE__ */ new Set();
    let result = "";
    let done = 0;
    for (let match = search2.exec(text); match; match = search2.exec(text)) {
      const { 0: opener, index: start } = match;
      const stretch = stretches[match.indexOf(opener, 1) - 1];
      if (!stretch || unclosed.has(stretch)) continue;
      const closer = text.indexOf(stretch.closer, search2.lastIndex);
      if (closer < 0) {
        unclosed.add(stretch);
        continue;
      }
      const content = text.slice(search2.lastIndex, closer);
      search2.lastIndex = closer + stretch.closer.length;
      if (stretch.mayRun?.(content)) continue;
      result += text.slice(done, start) + " ".repeat(search2.lastIndex - start);
      done = search2.lastIndex;
    }
    return result + text.slice(done);
  };
}
function isWordByte(code) {
  const isDigit2 = code >= 48 && code <= 57;
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  return isLetter || isDigit2 || code === 95 || code >= 128;
}
function nameBefore(text, offset) {
  const limit = Math.max(0, offset - LONGEST_LOOK);
  let end = offset;
  while (end > limit && " 	\r\n?()".includes(text.charAt(end - 1))) end--;
  let start = end;
  while (start > limit && isWordByte(text.charCodeAt(start - 1))) start--;
  return text.slice(start, end);
}
function textBefore(text, offset) {
  return text.slice(Math.max(0, offset - LONGEST_LOOK), offset);
}
function textAfter(text, offset) {
  return text.slice(offset, offset + LONGEST_LOOK);
}
function chainBefore(text, offset) {
  const before = textBefore(text, offset).replace(/\(\)|\?/g, "").replaceAll("->", ".").trimEnd();
  let start = before.length;
  while (start > 0 && (before[start - 1] === "." || isWordByte(before.charCodeAt(start - 1)))) start--;
  return before.slice(start);
}

// src/facts/text/configuration.ts
var withoutXmlComments = blanking([{ opener: /<!--/, closer: "-->" }]);
var DEEPEST_ENTRY = 3;
var YAML_KEY = /^([ \t]*)['"]?([\w\\.@-]+)['"]?:.*/gm;
function yamlOf(file) {
  return { file, format: "yaml", code: file.text.replace(/^[ \t]*#.*/gm, (comment) => " ".repeat(comment.length)) };
}
function xmlOf(file) {
  return { file, format: "xml", code: withoutXmlComments(file.text) };
}
function yamlEntries({ code }) {
  const entries = [];
  const open = [];
  const close = (indent, end) => {
    for (let entry2 = open.at(-1); entry2 && entry2.indent >= indent; entry2 = open.at(-1)) {
      open.pop();
      entry2.body = code.slice(entry2.offset, end);
      if (open.length <= DEEPEST_ENTRY) entries.push(entry2);
    }
  };
  for (const { 0: line, 1: blanks = "", 2: written2 = "", index: offset } of code.matchAll(YAML_KEY)) {
    close(blanks.length, offset);
    const key = written2.replaceAll("\\\\", "\\");
    const entry2 = { key, offset, indent: blanks.length, line, body: "", parent: open.at(-1), children: [] };
    entry2.parent?.children.push(entry2);
    open.push(entry2);
  }
  close(0, code.length);
  return entries;
}
function classEntries(configuration) {
  if (configuration.format !== "yaml" || !/^['"\\]{0,2}[A-Z]/m.test(configuration.code)) return [];
  return yamlEntries(configuration).filter(({ parent }) => !parent);
}
function xmlElements({ format, code }, names2) {
  if (format !== "xml") return [];
  const matches = [...code.matchAll(new RegExp(String.raw`<(?:\w{1,20}:)?(${names2})\s([^<>]*)>`, "g"))];
  return matches.map(({ 1: name = "", 2: attributes = "", index: offset }, position) => {
    return { name, offset, attributes, body: code.slice(offset, matches[position + 1]?.index) };
  });
}
function attributeValue({ attributes }, names2) {
  return new RegExp(String.raw`(?:^|\s)(?:${names2})=["']([^"']*)`).exec(attributes)?.[1];
}
function describedClass(element) {
  return attributeValue(element, "class") ?? attributeValue(element, "name|id|namespace") ?? "";
}
function wordsIn(text, parts) {
  return [...text.matchAll(parts)].flatMap(([part]) => part.split(/\W+/));
}

// src/base/maps.ts
function append(lists, key, value) {
  const list3 = lists.get(key);
  if (list3) list3.push(value);
  else lists.set(key, [value]);
}
function cached(cache, key, make) {
  const known = cache.get(key);
  if (known !== void 0 || cache.has(key)) return known;
  const value = make();
  cache.set(key, value);
  return value;
}

// src/facts/text/references.ts
var CLASS_NAME = /^\\?[A-Z][\w\\]*$/;
function stemOf(name) {
  return lower(name).replaceAll("_", "");
}
var References = class {
  /** The first place that names a method outright, by lower-case name. */
  methods = /* @__PURE__ */ new Map();
  /** Reads such as `a.b` that try a property and then methods, by lower-case name. */
  attributes = /* @__PURE__ */ new Map();
  /** Reads that reach only a property, by name. */
  properties = /* @__PURE__ */ new Map();
  /** The steps of property paths, which a framework turns into accessor calls, by stem. */
  paths = /* @__PURE__ */ new Map();
  /** The properties that a container assigns, by name. */
  assigned = /* @__PURE__ */ new Map();
  /** Values that are written as JSON, each named by a chain such as `story` or `page.stories`. */
  encoded = [];
  /** Variables that are printed whole, which a framework's collection does as JSON. */
  printed = [];
  /** Values whose member is chosen at run time. */
  computed = [];
  /** By the name that they bind. `name()` stands for the arguments of a macro. */
  bindings = /* @__PURE__ */ new Map();
  mappings = [];
  /** The settings that are switched on, of those that a framework looks for. */
  switches = /* @__PURE__ */ new Set();
  listed = /* @__PURE__ */ new Set();
  addMethod(file, offset, name) {
    const key = lower(name);
    if (!this.methods.has(key)) this.methods.set(key, { file, offset, name });
  }
  /** The first framework that describes a class at some place wins. */
  addMapping(file, offset, name, kind, members = {}) {
    if (!CLASS_NAME.test(name) || !this.isNew(`mapping ${file.path} ${offset}`)) return;
    this.mappings.push({ file, offset, name: name.replace(/^\\/, ""), kind, members });
  }
  bind(file, name, sources) {
    append(this.bindings, name, { file, sources });
  }
  addAssigned(file, offset, name) {
    this.assigned.set(name, { file, offset, name });
  }
  addPath(file, offset, path) {
    for (const name of path.split(/\W+/)) {
      if (name && this.isNew(`path ${name}`)) append(this.paths, stemOf(name), { file, offset, name });
    }
  }
  /** Of references that differ only in their place, the first is enough. */
  addMember(table, reference) {
    const { name, receiver, called: called2, quiet, probed } = reference;
    if (this.isNew(`${table} ${receiver} ${name} ${called2} ${quiet} ${probed}`)) {
      append(this[table], table === "attributes" ? lower(name) : name, reference);
    }
  }
  isNew(identity) {
    if (this.listed.has(identity)) return false;
    this.listed.add(identity);
    return true;
  }
};
var counters = /* @__PURE__ */ new WeakMap();
function locateText({ file, offset }) {
  return { path: file.path, line: cached(counters, file, () => lineCounter(file.text))(offset) };
}

// src/project/model.ts
function locate({ file, facts }) {
  return { path: file.path, line: facts.line };
}
function callsIn({ file, facts }) {
  return file.callsBetween(facts.firstCall, facts.endCall);
}
function usesIn({ file, facts }) {
  return file.uses.slice(facts.firstUse, facts.endUse);
}
function isWrite({ facts: { access: access2 } }) {
  return access2 !== "read" && access2 !== "isset" && access2 !== "object-write" && access2 !== "argument";
}

// src/types/type.ts
var BOOL = 2;
var INT = 4;
var FLOAT = 8;
var STRING = 16;
var ARRAY = 32;
var OPEN = 128;
var SCALAR2 = BOOL | INT | FLOAT | STRING;
function typeOf(flags, atoms, element, items) {
  return { flags, atoms, element, items };
}
var NO_ATOMS = [];
var FLAG_TYPES = Array.from({ length: OPEN + 1 }, (_, flags) => typeOf(flags, NO_ATOMS));
function ofFlags(flags) {
  return FLAG_TYPES[flags & OPEN ? OPEN : flags];
}
var NOTHING = ofFlags(0);
var ANYTHING = ofFlags(OPEN);
function isOpen(type2) {
  return (type2.flags & OPEN) !== 0;
}
function classesOf(atom) {
  return atom.exact ? [atom.class] : atom.class.family;
}

// src/types/proof.ts
function isProven(type2) {
  return !type2.includes("mixed");
}

// src/guards/change.ts
function isRenamed({ field: field2, name }) {
  return field2 !== void 0 && field2.facts.name !== name;
}
function isExposed(change) {
  return change.field?.facts.visibility !== "public" || isRenamed(change);
}
function isReshaped(change) {
  return !change.field || isRenamed(change) || change.getHook;
}
function replacesMagic({ hookBodies, replaced }) {
  return hookBodies.length === 0 && replaced.length === 0;
}
function isNarrowed({ field: field2, writable }) {
  if (field2?.facts.visibility !== "public") return false;
  const { setVisibility, readonly, hooks } = field2.facts;
  return !setVisibility && !readonly && !hooks && writable !== "public";
}
function isHooked({ getHook, setHook }) {
  return getHook || setHook;
}
function gainsType({ field: field2, type: type2 }) {
  return field2 !== void 0 && !field2.facts.type && type2 !== void 0 && isProven(type2);
}
function concreteClasses({ owner }) {
  return owner.family.filter(({ facts }) => facts.form === "class" && !facts.abstract);
}
function isReplaced(declaration, { hookBodies, replaced }) {
  return hookBodies.includes(declaration) || replaced.includes(declaration);
}
function losesStoredData(change) {
  const { field: field2 } = change;
  if (isRenamed(change)) return true;
  return field2?.facts.visibility === "private" && field2.owner.descendants.some(({ parent }) => parent?.is(field2.owner));
}

// src/guards/accessor-names.ts
var GETTER_PREFIXES = ["get", "is", "has"];
function isSetter2({ facts }) {
  return /^set/i.test(facts.name);
}
function attributeOf({ facts }) {
  return facts.name.replace(ACCESSOR_PREFIX, "").replace(/^[A-Z]/, lower);
}
function snakeCase(name) {
  return lower(name.replace(/([a-z0-9])([A-Z])/g, "$1_$2"));
}
function conventionalMethod(owner, prefixes, name) {
  return prefixes.map((prefix) => owner.findMethod(lower(prefix + name))).find((method) => method?.facts.visibility === "public");
}
function isAbsorbed(method, change) {
  if (isReplaced(method, change)) return true;
  const hasHook = isSetter2(method) ? change.setHook : change.getHook;
  return change.field !== void 0 && method.facts.accessor?.body?.plain === change.field.facts.name && !hasHook;
}

// src/query/per-project.ts
function perProject(make) {
  const results = /* @__PURE__ */ new WeakMap();
  return (project) => results.get(project.input) ?? cached(results, project.input, () => make(project));
}

// src/query/class-traces.ts
function findInFamily(entries, owner) {
  if (entries.size === 0) return void 0;
  return entries.get(owner) ?? entries.get(owner.descendants.find((member) => entries.has(member)) ?? owner);
}
function withDescendants(traces) {
  for (const [owner, trace] of [...traces]) {
    for (const member of owner.descendants) if (!traces.has(member)) traces.set(member, trace);
  }
  return traces;
}
function argumentsOf(call2, ...positions) {
  const { args, labels } = call2.facts;
  const chosen = labels || positions.length === 0 ? args : args.filter((_, position) => positions.includes(position));
  return chosen.map((value) => ({ file: call2.file, value, location: locate(call2) }));
}
function resultOf(declaration, location = locate(declaration)) {
  return { file: declaration.file, value: declaration.facts.returns, location };
}
function reaching(project, sinks, traversal, names2 = false) {
  const reach = project.reach(traversal, names2);
  for (const sink of sinks) reach.from(sink.file, sink.value, sink);
  const traces = /* @__PURE__ */ new Map();
  reach.forEachClass((owner, trace) => traces.set(owner, trace));
  return traces;
}
var byAnnotation = perProject((project) => {
  const uses = /* @__PURE__ */ new Map();
  for (const owner of project.classes) {
    const add = ({ annotations, line }) => {
      for (const annotation of annotations ?? []) {
        if (!annotation.startsWith("@")) append(uses, annotation, [owner, line]);
      }
    };
    add(owner.facts);
    owner.facts.fields.forEach(add);
    for (const method of owner.methods.values()) add(method.facts);
  }
  return uses;
});
function annotatedWith(project, pattern) {
  const traces = /* @__PURE__ */ new Map();
  for (const [annotation, uses] of byAnnotation(project)) {
    if (!pattern.test(annotation)) continue;
    for (const [owner, line] of uses) cached(traces, owner, () => traceAt({ path: owner.file.path, line }, "certain"));
  }
  return traces;
}
var descendantsByName = perProject((project) => {
  const descendants = /* @__PURE__ */ new Map();
  for (const owner of project.classes) {
    for (const ancestor of owner.ancestors) {
      if (ancestor.descendants[0] === owner) descendants.set(ancestor.facts.name, ancestor.descendants);
    }
  }
  return descendants;
});
function descendingFrom(project, ...ancestors) {
  const owners = ancestors.flatMap((name) => descendantsByName(project).get(name) ?? []);
  return new Map(owners.map((owner) => [owner, traceAt(locate(owner), "certain")]));
}

// src/guards/evidence.ts
function certain(reason, location, message) {
  return traced(reason, traceAt(location, "certain"), message);
}
function possible(reason, location, message) {
  return traced(reason, traceAt(location, "possible"), message);
}
function traced(reason, { location, certainty, steps }, message) {
  return { reason, location, certainty, steps: [...steps], message };
}
function suspected(reason, { location, steps }, message) {
  return traced(reason, { location, certainty: "possible", steps }, message);
}

// src/guards/patterns/outside-writes.ts
function outsideWriteGuard(findWriter) {
  return (change, { project }) => {
    const trace = isNarrowed(change) ? findWriter(change, project) : void 0;
    const message = `lets a framework assign $${change.name} from outside ${change.owner.name}.`;
    return trace && suspected("framework-write", trace, message);
  };
}
function filledClassGuard(classes) {
  return outsideWriteGuard(({ owner }, project) => findInFamily(classes(project), owner));
}

// src/facts/text/file-roles.ts
var PROSE2 = words("md markdown mdx rst adoc tex textile wiki");
function fileNameOf(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

// src/facts/text/inert-files.ts
var TOOLS = "phpstan|psalm|phpcs|phpmd|phpdoc|infection|deptrac|rector|phpbench";
var TOOL_FILES = [
  new RegExp(String.raw`^\.?(?:${TOOLS})(?:[-.]baseline)?(?:\.dist)?\.(?:neon|xml|json5?|ya?ml)(?:\.dist)?$`),
  /^(?:composer|package|tsconfig|clover|coverage|junit)\.(?:json|xml)$/
];
var TOOL_FOLDER = /(?:^|\/)\.(?:github|idea|vscode)\//;
var TOOL_OUTPUT = [
  /^[ \t]+ignoreErrors:/m,
  /<psalm\s|<files psalm-version=|<phpmd-baseline|<checkstyle\b/,
  /<coverage (?:generated|line-rate)=|<testsuites[\s>][^]*\bassertions="|<\w+ xmlns="[^"]*\/coverage\//,
  /<title>(?:Code Coverage|Dashboard) for /
];
var HEAD_LENGTH = 4e3;
var TRANSLATION_FOLDER = /(?:^|\/)(?:i18n|l10n|lang|languages|locales?|translations)\/(.*)\.(?:json|ya?ml|neon|ini|xml)$/;
var LOCALE = /^([a-z]{2,3})(?:[-_][a-z\d]{2,4}){0,2}$/;
var WIRING = /\b(?:services|calls|factory|setup)["']?\s*:\s*(?:$|[[{])|<(?:service|call)\s/m;
var languages;
function isInert(file, dialects) {
  const path = file.path.toLowerCase();
  const name = fileNameOf(path);
  if (TOOL_FOLDER.test(path) || TOOL_FILES.some((pattern) => pattern.test(name))) return true;
  if (dialects.some(({ inertFiles }) => inertFiles?.test(name))) return true;
  if (isNamedForLocale(path)) return !WIRING.test(file.text);
  const head2 = file.text.slice(0, HEAD_LENGTH);
  return TOOL_OUTPUT.some((pattern) => pattern.test(head2));
}
function isNamedForLocale(path) {
  const steps = TRANSLATION_FOLDER.exec(path)?.[1]?.split(/[/.]/) ?? [];
  return steps.some((step) => {
    const language = LOCALE.exec(step)?.[1];
    languages ??= new Intl.DisplayNames("en", { type: "language", fallback: "none" });
    return language !== void 0 && languages.of(language) !== void 0;
  });
}

// src/facts/text/read-text.ts
function readTextFile(file, dialects, references) {
  if (isInert(file, dialects)) return;
  const name = lower(file.path).replace(/\.dist$/, "");
  if (/\.(?:ya?ml|neon)$/.test(name)) readConfiguration(yamlOf(file), dialects, references);
  if (name.endsWith(".xml")) readConfiguration(xmlOf(file), dialects, references);
  if (/\.(?:json|ini)$/.test(name)) readValues(file, references);
  for (const { templates = {} } of dialects) {
    for (const [ending, read2] of Object.entries(templates)) if (name.endsWith(ending)) read2(file, references);
  }
}
function readConfiguration(configuration, dialects, references) {
  const { file, code } = configuration;
  for (const { 0: name, index } of code.matchAll(/\b(?:get|set|is|has)\w+/gi)) {
    const isStatic = dialects.some(({ staticOption }) => staticOption?.test(textBefore(code, index)));
    if (!isStatic) references.addMethod(file, index, name);
  }
  for (const dialect of dialects) dialect.readConfiguration?.(configuration, references);
}
function readValues(file, references) {
  const values = file.text.matchAll(/(?:["':@.=]|= )((?:get|set|is|has)\w+)(?=["'(\r\n]|$)/gi);
  for (const { 1: name = "", index } of values) references.addMethod(file, index, name);
}

// src/query/references.ts
var referencesOf = perProject((project) => {
  const references = new References();
  for (const file of project.input.textFiles) readTextFile(file, project.frameworks, references);
  for (const framework of project.frameworks) framework.readInlineTemplates?.(project, references);
  return references;
});
function mappingsOf(project, ...kinds) {
  const found = /* @__PURE__ */ new Map();
  for (const mapping of referencesOf(project).mappings) {
    if (!kinds.includes(mapping.kind)) continue;
    for (const owner of classesNamed(mapping.name, project)) found.set(owner, mapping);
  }
  return found;
}
function mappedAs(project, ...kinds) {
  const mappings = [...mappingsOf(project, ...kinds)];
  return new Map(mappings.map(([owner, mapping]) => [owner, traceAt(locateText(mapping), "certain")]));
}
function classesNamed(name, project) {
  if (name.endsWith("\\")) return project.classes.filter((owner2) => owner2.name.startsWith(name));
  const owner = project.hierarchy.projectClass(name);
  return owner ? [owner] : [];
}

// src/query/calls.ts
function callsNamed({ catalogue }, ...keys) {
  return new Array().concat(...keys.map((key) => catalogue.calls(key)));
}
function classCalled({ file, facts }) {
  const term = file.term(facts.target);
  return term[0] === "className" ? term[1] : "";
}
function receiverCall({ file, facts }) {
  const term = file.term(facts.target);
  return term[0] === "result" ? file.call(term[1]) : void 0;
}
var constructionsOf = perProject(({ catalogue }) => {
  const constructions = /* @__PURE__ */ new Map();
  for (const call2 of catalogue.calls("__construct")) {
    const name = classCalled(call2);
    if (name) append(constructions, name, call2);
  }
  return constructions;
});
function leavesProject(call2, project) {
  const { functions: functions2, unknown, missing } = project.targetsOf(call2);
  return unknown || missing || functions2.some(({ file }) => file.origin === "vendor");
}
function hasCall(file, names2) {
  return file.calls.some(({ facts }) => names2.test(facts.name));
}

// src/query/literals.ts
var unpacked = /* @__PURE__ */ new WeakMap();
function literalsOf(file) {
  return cached(unpacked, file, () => file.packed.literals());
}
function stringAt(file, value) {
  const term = file.term(value ?? UNKNOWN);
  return term[0] === "string" && !term[1].includes("*") ? term[1] : void 0;
}
function stringsIn(file) {
  return file.termsOf("string").map((term) => term[1]);
}
var quotedNames = /* @__PURE__ */ new WeakMap();
function quotes(file, name) {
  const names2 = cached(quotedNames, file, () => {
    const keys = literalsOf(file).keys.map(([key]) => key);
    const mentioned = file.mentions.filter(([kind]) => kind === "string").map(([, word]) => word);
    return /* @__PURE__ */ new Set([...keys, ...mentioned, ...stringsIn(file)]);
  });
  return names2.has(name);
}
function optionValues(file, names2) {
  return literalsOf(file).options.filter(([name]) => names2.test(name)).map(([, value]) => value);
}
function stringsAsTexts(file, sign) {
  const strings2 = literalsOf(file).strings.filter(([text]) => text.includes(sign));
  return strings2.map(([text, line]) => ({ path: file.path, text: "\n".repeat(line - 1) + text }));
}
function classNamesIn(file) {
  return file.termsOf("className").map((term) => term[1]);
}
function projectClassesIn(file, { hierarchy }) {
  const quoted = stringsIn(file).filter((text) => /^[A-Z\\]/.test(text));
  return [...classNamesIn(file), ...quoted].flatMap((name) => hierarchy.projectClass(name) ?? []);
}
function projectClassesInText(text, { hierarchy }) {
  return [...text.matchAll(/[A-Za-z_][\w\\]*/g)].flatMap(([name]) => hierarchy.projectClass(name) ?? []);
}
function projectClassesInType(type2, { hierarchy }) {
  return type2?.ref.flatMap((part) => hierarchy.projectClass(partName(part)) ?? []) ?? [];
}

// src/query/libraries.ts
function importsOf({ facts }) {
  return facts.classes[0]?.layout?.names.imports.map(([, name]) => name) ?? [];
}
function namesIn(file) {
  const parameters = file.functions.flatMap(({ facts }) => facts.parameters);
  const types = parameters.flatMap(({ type: type2 }) => type2?.ref ?? []).map((part) => partName(part).slice(1));
  return [...importsOf(file), ...classNamesIn(file), ...types];
}
var namesInUse = perProject((project) => {
  const names2 = new Set(descendantsByName(project).keys());
  for (const file of project.hierarchy.files) {
    const imports = importsOf(file);
    for (const name of imports.length > 0 ? imports : namesIn(file)) names2.add(name);
  }
  return names2;
});
function namesClass(project, name) {
  return namesInUse(project).has(name);
}
function declares({ hierarchy }, { namespace, core }) {
  return hierarchy.projectClass(namespace + core) !== void 0;
}
function dependsOn(project, library) {
  const { packages, namespace } = library;
  if (declares(project, library)) return false;
  if (packages.some((name) => project.input.packages.has(name))) return true;
  return [...namesInUse(project)].some((name) => name.startsWith(namespace));
}
var namesByFile = /* @__PURE__ */ new WeakMap();
function isCallInto(namespace, { file, facts }, project) {
  const isInside2 = (name) => name.startsWith(namespace);
  const { atoms } = project.typeOf(file, facts.target);
  if (atoms.length === 0) return cached(namesByFile, file, () => namesIn(file)).some(isInside2);
  return atoms.some((atom) => [...atom.class.ancestors].some(({ name }) => isInside2(name)));
}
function callsInto(project, namespace, ...keys) {
  return callsNamed(project, ...keys).filter((call2) => isCallInto(namespace, call2, project));
}

// src/query/versions.ts
function parse2(text) {
  const [, major, minor = "0", patch = "0"] = /^[\s^~>=v]*(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(text) ?? [];
  return major === void 0 ? void 0 : [Number(major), Number(minor), Number(patch)];
}
function meets(version, floors) {
  if (!version) return false;
  return floors.some((text, position) => {
    const [major, minor, patch] = parse2(text) ?? [0, 0, 0];
    if (version[0] !== major) return version[0] > major && position === floors.length - 1;
    return version[1] > minor || version[1] === minor && version[2] >= patch;
  });
}
function packageOf({ packages }, { input }) {
  const name = packages.find((candidate) => input.packages.has(candidate)) ?? packages[0];
  return { ...input.packages.get(name), name };
}
function isMet(requirement, project) {
  const { version = "", constraint = "" } = packageOf(requirement, project);
  const candidates = parse2(version) ? [version] : constraint.split(/\|+/);
  return candidates.every((text) => meets(parse2(text), requirement.since));
}
function mayBeMet(requirement, project) {
  const { version = "", constraint = "" } = packageOf(requirement, project);
  if (parse2(version)) return isMet(requirement, project);
  return constraint.split(/\|+/).some((text) => {
    const [major] = parse2(text) ?? [];
    const isUnbounded = major === void 0 || text.includes(">") && !/<\s*\d/.test(text);
    const [ceiling] = parse2(text.split("<")[1] ?? "") ?? [];
    const newest = ceiling === void 0 ? major : ceiling - 1;
    return isUnbounded || meets([newest ?? 0, Infinity, 0], requirement.since);
  });
}
function describeRequirement(requirement, project) {
  const { name, ...found } = packageOf(requirement, project);
  return `${name} ${requirement.since.join(" or ")} (${describePackage(found)})`;
}
function describePackage({ version, constraint }) {
  if (version) return `the project has ${version}`;
  return constraint ? `the project allows ${constraint}` : "its version is not known";
}

// src/frameworks/symfony/components.ts
function component(packageName, name, core = name) {
  return { packages: [`symfony/${packageName}`], namespace: `Symfony\\Component\\${name}\\`, core };
}

// src/frameworks/symfony/property-access.ts
var PROPERTY_ACCESS = component("property-access", "PropertyAccess", "PropertyAccessor");
var VALIDATOR = component("validator", "Validator", "Validation");
var KNOWS_WRITE_VISIBILITY = {
  packages: ["symfony/property-info", "symfony/symfony", "symfony/property-access", "symfony/serializer"],
  since: ["6.4.44", "7.4.17", "8.1.5"]
};
var ANNOTATION_PATH_OPTIONS = /(?:[pP]ropertyPath|Property)$/;
function classesByPath(project, keys) {
  const classes = /* @__PURE__ */ new Map();
  if (!dependsOn(project, PROPERTY_ACCESS)) return classes;
  const objects = /* @__PURE__ */ new Map();
  for (const call2 of callsNamed(project, ...keys)) {
    const { args } = call2.facts;
    if (args.length < 2 || !isCallInto(PROPERTY_ACCESS.namespace, call2, project)) continue;
    for (const sink of argumentsOf(call2, 0)) append(objects, stemOf(stringAt(call2.file, args[1]) ?? "*"), sink);
  }
  for (const [path, sinks] of objects) {
    classes.set(path, reaching(project, sinks, path === "*" ? "everything" : "value"));
  }
  return classes;
}
var accessed = perProject((project) => classesByPath(project, ["getvalue", "setvalue", "isreadable", "iswritable"]));
var written = perProject((project) => classesByPath(project, ["setvalue", "iswritable"]));
var assigned = perProject((project) => classesByPath(project, ["setvalue"]));
function findPath(classes, owner, name) {
  const candidates = [classes.get(stemOf(name)), classes.get("*")];
  return candidates.map((traces) => traces && findInFamily(traces, owner)).find(Boolean);
}
function findWrittenPath(owner, name, project) {
  return findPath(written(project), owner, name);
}
var accessedProperty = (change, { project }) => {
  const { owner, name, writable } = change;
  const read2 = isExposed(change) ? findPath(accessed(project), owner, name) : void 0;
  if (!read2) return void 0;
  if (!conventionalMethod(owner, [...GETTER_PREFIXES, ""], stemOf(name))) {
    return suspected("property-path", read2, `may ask a ${owner.name} for ${name}, which it cannot read today.`);
  }
  const write = conventionalMethod(owner, ["set"], stemOf(name)) ? void 0 : findWrittenPath(owner, name, project);
  if (!write) return void 0;
  if (writable === "public") {
    return suspected("property-path", write, `may write ${name} on a ${owner.name}, which it cannot today.`);
  }
  const assignment = findPath(assigned(project), owner, name);
  if (assignment) {
    const message = `may write ${name} on a ${owner.name}, which would throw an Error in place of its own exception.`;
    return suspected("property-path", assignment, message);
  }
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return void 0;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  return traced("framework-version", write, `would take $${name} for writable before ${needed}.`);
};
var annotatedPaths = perProject((project) => {
  const steps = /* @__PURE__ */ new Map();
  for (const owner of annotatedWith(project, /\\(?:Constraints|Annotation|Attribute|Metadata)\\/).keys()) {
    const paths = optionValues(owner.file, ANNOTATION_PATH_OPTIONS);
    for (const step of paths.flatMap((path) => path.split(/\W+/))) cached(steps, stemOf(step), () => locate(owner));
  }
  return steps;
});
var constraintPaths = perProject((project) => {
  const files = dependsOn(project, VALIDATOR) ? project.hierarchy.files : [];
  return stepsByStem(files, /[pP]ropertyPath$/);
});
function stepsByStem(files, options) {
  const steps = /* @__PURE__ */ new Map();
  for (const file of files) {
    for (const [option, path, line] of literalsOf(file).options) {
      const location = { path: file.path, line };
      for (const name of options.test(option) ? path.split(/\W+/) : []) {
        append(steps, stemOf(name), { name, file, location });
      }
    }
  }
  return steps;
}
function findSpeltPath(stem, { name }, project) {
  const configured = referencesOf(project).paths.get(stem)?.find((step) => step.name !== name);
  const inCode = constraintPaths(project).get(stem)?.find((step) => step.name !== name);
  const location = configured ? locateText(configured) : annotatedPaths(project).get(stem) ?? inCode?.location;
  return location && traceAt(location, "possible");
}
function pathToMethod(trace, { facts }) {
  return suspected("property-path", trace, `has a property path that may lead to ${facts.name}().`);
}
var propertyPath = (method, change, { project }) => {
  const { owner, facts } = method;
  if (facts.visibility !== "public") return void 0;
  const attribute = attributeOf(method);
  const trace = findPath(accessed(project), owner, attribute) ?? findPath(accessed(project), owner, facts.name) ?? findSpeltPath(stemOf(attribute), change, project);
  return trace && pathToMethod(trace, method);
};

// src/frameworks/alice/index.ts
function readFixtures(configuration, references) {
  for (const { key, offset, body: body2 } of classEntries(configuration)) {
    const stems = [...new Set(body2.split(/\W+/).map(stemOf))];
    references.addMapping(configuration.file, offset, key, "fixture", { stems });
  }
}
var fixtures = perProject((project) => mappingsOf(project, "fixture"));
function findFixture(owner, name, project) {
  const fixture = findInFamily(fixtures(project), owner);
  return fixture?.members["stems"]?.includes(stemOf(name)) ? traceAt(locateText(fixture), "possible") : void 0;
}
var fixtureSetter = (method, _, { project }) => {
  const isPublicSetter = method.facts.visibility === "public" && isSetter2(method);
  const trace = isPublicSetter ? findFixture(method.owner, attributeOf(method), project) : void 0;
  return trace && pathToMethod(trace, method);
};
var alice = {
  name: "Alice",
  readConfiguration: readFixtures,
  guards: [outsideWriteGuard(({ owner, name }, project) => findFixture(owner, name, project))],
  methodGuards: [fixtureSetter]
};

// src/query/doubles/doubles.ts
function isWord(role, { facts }, project) {
  return wordsOf(project)(role).test(facts.form === "function" ? shortName(facts.name) : facts.name);
}
var wordsOf = perProject(({ frameworks }) => {
  const patterns = {};
  return (role) => patterns[role] ??= anyOf(frameworks.flatMap(({ doubleWords }) => doubleWords?.[role] ?? []));
});
var allDoubles = perProject(
  (project) => (project.catalogue.observations.get("double") ?? []).flatMap((observation2) => doublesOf(observation2, project))
);
var recordedDoubles = perProject((project) => allDoubles(project).filter((double) => double.class.inProject));
var doublesByClass = perProject((project) => {
  const doubles = /* @__PURE__ */ new Map();
  for (const double of recordedDoubles(project)) append(doubles, double.class, double);
  return doubles;
});
var doublesByFile = perProject((project) => {
  const doubles = /* @__PURE__ */ new Map();
  for (const double of allDoubles(project)) append(doubles, double.scope.file, double);
  return doubles;
});
function doublesOf(observation2, project) {
  const { file, facts } = observation2;
  if (facts.call === void 0) return [];
  const maker = file.call(facts.call);
  const location = locate(observation2);
  const term = file.term(facts.value);
  if (isOwnCode(maker, project)) return [];
  const classes = term[0] === "className" ? [project.hierarchy.resolve(term[1], file)] : [...reaching(project, [{ file, value: facts.value, location }], "value", true).keys()];
  return classes.map((doubled) => ({
    class: doubled,
    location,
    scope: maker.scope,
    makers: [maker],
    only: facts.only
  }));
}
function isOwnCode(maker, project) {
  const kind = maker.file.kindOf(maker.facts.args[0] ?? UNKNOWN);
  if (kind === "className" || kind === "string") return false;
  const { functions: functions2, unknown, missing } = project.targetsOf(maker);
  return !unknown && !missing && functions2.every(({ file }) => file.origin === "project");
}

// src/flow/scopes.ts
function isInside(inner, outer) {
  if (inner === outer) return true;
  return inner?.facts.outer !== void 0 && isInside(inner.file.functions[inner.facts.outer], outer);
}

// src/query/doubles/consumers.ts
var HOLD_NO_OBJECT = /* @__PURE__ */ new Set(["unknown", "string", "className", "constant"]);
var byFile = perProject(() => /* @__PURE__ */ new Map());
function consumersIn(file, project) {
  return cached(byFile(project), file, () => findConsumers(file));
}
function findConsumers(file) {
  const consumers = {
    of: /* @__PURE__ */ new Map(),
    results: /* @__PURE__ */ new Map(),
    reads: /* @__PURE__ */ new Map(),
    parameters: /* @__PURE__ */ new Map(),
    closures: /* @__PURE__ */ new Map(),
    selves: /* @__PURE__ */ new Map()
  };
  const add = (value, consumer) => {
    if (value !== void 0 && !HOLD_NO_OBJECT.has(file.kindOf(value))) append(consumers.of, value, consumer);
  };
  for (let value = 0; value < file.packed.termCount; value++) {
    if (HOLD_NO_OBJECT.has(file.kindOf(value))) continue;
    const term = file.term(value);
    addSource(consumers, file, value, term);
    for (const operand of valuesIn(term)) add(operand, value);
  }
  for (const call2 of file.calls) {
    const { target, args, result } = call2.facts;
    if (result !== void 0) consumers.results.set(call2, result);
    for (const value of /* @__PURE__ */ new Set([target, ...args])) add(value, call2);
  }
  for (const use2 of file.uses) {
    add(use2.facts.receiver, use2);
    add(use2.facts.value, use2);
  }
  return consumers;
}
function addSource(consumers, file, value, term) {
  const use2 = term[0] === "property" ? file.uses[term[1]] : void 0;
  if (use2) consumers.reads.set(use2, value);
  else if (term[0] === "result") consumers.results.set(file.call(term[1]), value);
  else if (term[0] === "parameter") append(consumers.parameters, term[1], [term[2], value]);
  else if (term[0] === "closure") consumers.closures.set(term[1], value);
  else if (term[0] === "this") consumers.selves.set(term[1], value);
}
function valuesIn(term) {
  const kinds = operandsOf(term);
  return term.slice(1).filter((part, at) => typeof part === "number" && (kinds === "*" || kinds[at] === "v"));
}
var readersOfGlobals = perProject(({ hierarchy }) => {
  const readers = /* @__PURE__ */ new Map();
  for (const file of hierarchy.files) {
    for (const [kind, name] of file.facts.globals) if (kind === "named") append(readers, name, file);
    if (!file.functions.some(({ facts }) => facts.includes)) continue;
    for (const { 1: kind, 2: name } of file.termsOf("global")) if (kind === "top-level") append(readers, name, file);
  }
  return readers;
});

// src/query/doubles/passages.ts
var SCALARS = /^(?:null|bool|true|false|int|float|string|resource|void|never)$/;
function admits(type2, doubled, { hierarchy }) {
  return type2.map(partName).some((name) => {
    const named = name.startsWith("\\") ? hierarchy.projectClass(name) : void 0;
    return named ? doubled.is(named) || named.twins.length > 0 : !SCALARS.test(name);
  });
}
function isOtherTest(scope, { scope: maker }) {
  const { owner, facts } = scope;
  if (!owner || !maker.owner || !facts.key.startsWith("test") || !isTestCase(maker.owner)) return false;
  return isTestCase(owner) && !owner.overlaps(maker.owner);
}
function isTestCase({ name }) {
  return name.endsWith("Test");
}
var testCalls = perProject(() => /* @__PURE__ */ new Map());
function callsInTest(role, { scope: { owner, file } }, project) {
  const byRole = cached(testCalls(project), owner ?? file, () => /* @__PURE__ */ new Map());
  return cached(byRole, role, () => {
    const relatives = [...owner?.relatives ?? []].filter(({ inProject }) => inProject);
    const files = /* @__PURE__ */ new Set([file, ...relatives.map((relative) => relative.file)]);
    return [...files].flatMap(({ calls }) => calls.filter((call2) => isWord(role, call2, project)));
  });
}
function testUses(role, double, project) {
  return callsInTest(role, double, project).length > 0;
}
function callbacksOf(double, project) {
  const callbacks = callsInTest("takesCallback", double, project).flatMap(
    ({ file, facts }) => facts.args.flatMap((value) => {
      const term = file.term(value);
      if (term[0] === "closure") return file.functions[term[1]] ?? [];
      return term[0] === "result" && facts.name === "will" ? [] : file.functions;
    })
  );
  return [...new Set(callbacks)];
}
function hasHiddenCallers(scope, double, project) {
  const { owner, file, facts } = scope;
  if (facts.form === "closure") return isHandedOn(scope, project);
  if (facts.form === "script" || facts.form === "hook" || facts.key.startsWith("__")) return true;
  const isInTest2 = file === double.scope.file || !!owner && !!double.scope.owner?.overlaps(owner);
  if (facts.visibility === "private" || facts.visibility === "protected") return project.catalogue.isMentioned(facts.name);
  if (isInTest2 && (facts.key.startsWith("test") || project.callsTo(scope).length === 0)) return true;
  if (project.catalogue.isMentioned(facts.name)) return true;
  if (!owner) return false;
  if ([...owner.relatives].some(({ inProject, methods }) => !inProject && methods.has(facts.key))) return true;
  const isOwnCall = (flow) => flow.file.origin === "project";
  return project.observers.findMethod("computed-call", owner, facts.key, isOwnCall) !== void 0;
}
function isHandedOn(closure, project) {
  const { file } = closure;
  const { closures, of } = consumersIn(file, project);
  const value = closures.get(file.functions.indexOf(closure));
  const consumers = of.get(value ?? -1) ?? [];
  const isInvocation = (consumer) => typeof consumer !== "number" && "args" in consumer.facts && consumer.facts.target === value;
  return consumers.length === 0 || !consumers.every(isInvocation);
}
function readsOf(write, project) {
  const { name, own } = write.facts;
  const { owner } = write.scope;
  const fields2 = project.fieldsOf(write);
  if (fields2) {
    const isPlain = fields2.every((field2) => field2.owner.inProject && !field2.facts.hooks);
    return isPlain ? fields2.flatMap((field2) => project.usesOf(field2)) : void 0;
  }
  if (!own || !name || !owner || owner.family.some((member) => member.findMethod("__set"))) return void 0;
  const inside = [...owner.relatives].flatMap(({ ownUses }) => ownUses?.get(name) ?? []);
  return [...inside, ...project.usesSeenOn(owner, name)];
}

// src/query/doubles/trail-search.ts
var MOST_STEPS = 3e3;
var TrailSearch = class {
  /** The search ends at each stub that gives the method `answered` one result. */
  constructor(double, answered, project, callsAnsweredBy2) {
    this.double = double;
    this.answered = answered;
    this.project = project;
    this.callsAnsweredBy = callsAnsweredBy2;
    const { makers = [], only, runsRealMethods, isGenerated: isGenerated2 } = double;
    const hasMoreArguments = !isGenerated2 && makers.some(({ facts }) => facts.args.length > 1);
    this.isPlain = !hasMoreArguments && !testUses("addsType", double, project);
    this.isPartial = only !== void 0 || !!runsRealMethods || !isGenerated2 && testUses("keepsMethods", double, project);
  }
  double;
  answered;
  project;
  callsAnsweredBy;
  calls = /* @__PURE__ */ new Set();
  uses = /* @__PURE__ */ new Set();
  frames = /* @__PURE__ */ new Map();
  seen = /* @__PURE__ */ new Map();
  pending = [];
  isPlain;
  isPartial;
  isLost = false;
  isArgument = false;
  run() {
    const { makers } = this.double;
    this.isLost = !makers;
    for (const maker of makers ?? []) this.pushResult(maker, void 0);
    this.drain();
    this.runImplicitMethods();
    this.drain();
    return { calls: this.calls, uses: this.uses, isLost: this.isLost, isPartial: this.isPartial };
  }
  drain() {
    for (let count = 0, step = this.pending.shift(); step; step = this.pending.shift()) {
      if (++count > MOST_STEPS) return this.lose("bound");
      this.visit(step);
    }
  }
  lose(why) {
    if (process.env.LOST && !this.isLost) {
      console.log("LOST", this.double.class.name, this.double.location.path, this.double.location.line, why);
    }
    this.isLost = true;
  }
  /** PHP calls the magic methods by itself, and the maker may call the constructor. */
  runImplicitMethods() {
    const { class: doubled, makers = [], isGenerated: isGenerated2 } = this.double;
    const skips = (call2) => call2.facts.args.length <= 1 && isWord("skipsConstructor", call2, this.project);
    const isBuilt = !isGenerated2 && ![...makers, ...this.calls].some(skips);
    const keys = new Set([...doubled.ancestors].flatMap(({ methods }) => [...methods.keys()]));
    for (const key of keys) {
      const method = key.startsWith("__") && (isBuilt || key !== "__construct") ? doubled.findMethod(key) : void 0;
      if (method) this.runOnDouble(method, void 0, void 0);
    }
  }
  push(file, value, frame) {
    const seen2 = cached(this.seen, frame, () => /* @__PURE__ */ new Set());
    if (value === void 0 || seen2.has(file.firstTerm + value)) return;
    seen2.add(file.firstTerm + value);
    this.pending.push({ file, value, frame });
  }
  pushResult(call2, frame) {
    this.push(call2.file, consumersIn(call2.file, this.project).results.get(call2), frame);
  }
  visit(step) {
    const { file, value, frame } = step;
    const isHere = (scope) => !frame || isInside(scope, frame.function);
    for (const consumer of consumersIn(file, this.project).of.get(value) ?? []) {
      if (typeof consumer === "number") this.visitTerm(file.term(consumer), { file, value: consumer, frame });
      else if (!isHere(consumer.scope)) continue;
      else if (isCall(consumer)) this.visitCall(consumer, step);
      else this.visitUse(consumer, value);
    }
    for (const scope of file.functions) {
      const { returns, parameters } = scope.facts;
      if (returns === value && isHere(scope)) this.returnFrom(scope, frame);
      if (parameters.some(({ assigned: assigned2 }) => assigned2 === value)) this.lose("reference");
    }
    for (const [kind, name, held] of file.facts.globals) {
      if (held === value && this.isShared(kind, name, step)) this.lose(`global ${kind} ${name} ${file.path}`);
    }
  }
  visitTerm(term, { file, value, frame }) {
    switch (term[0]) {
      case "classOf":
      case "new":
      case "key":
        return;
      case "serialized":
        return this.lose("serialized");
      case "is":
        if (this.isPlain && !admits(term[2], this.double.class, this.project)) return;
        break;
      case "passed": {
        const { stub, name } = file.call(term[2]).facts;
        if (stub && name === this.answered) return;
        break;
      }
      default:
    }
    this.push(file, value, frame);
  }
  /** Whether code elsewhere can take the value from the variable or the channel. */
  isShared(kind, name, { file, value }) {
    if (kind === "top-level") {
      return !!readersOfGlobals(this.project).get(name)?.some((reader) => reader !== file);
    }
    const write = file.term(value);
    if (kind !== "escaped" || name !== "element" || write[0] !== "tuple") return true;
    const container = this.project.typeOf(file, write[1] ?? value);
    return isOpen(container) || container.atoms.length > 0;
  }
  visitCall(call2, { value, frame }) {
    const { target, args } = call2.facts;
    if (target === value) this.callOnDouble(call2, frame);
    for (const [position, argument] of args.entries()) if (argument === value) this.pass(call2, position, frame);
  }
  callOnDouble(call2, frame) {
    const { double, project } = this;
    const { name, form, named, keyword } = call2.facts;
    this.calls.add(call2);
    if (named === "stub" || named === "check" || form === "new") return;
    if (form !== "invoke" && !name) return this.lose("computed call");
    const key = form === "invoke" ? "__invoke" : name;
    const method = double.class.findMethod(key);
    const isBoundEarly = keyword === "parent" || keyword === "self";
    if (isBoundEarly || call2.scope.owner?.methods.get(key)?.facts.visibility === "private") {
      for (const callee of project.targetsOf(call2).functions) this.runOnDouble(callee, call2, frame);
    }
    if (!method) return this.pushResult(call2, frame);
    const { visibility: visibility2, final, returnType } = method.facts;
    if (this.isPartial || final || visibility2 !== "public") this.runOnDouble(method, call2, frame);
    const mayBeSelf = returnType?.ref.some((part) => part === "static" || part === "self");
    if (mayBeSelf || testUses("givesSelf", double, project)) this.pushResult(call2, frame);
  }
  /** A real method runs with the double for `$this`. */
  runOnDouble(method, call2, caller) {
    const { file, facts } = method;
    if (facts.abstract || facts.static || file.origin === "builtin") return;
    const frame = this.enter(method, call2, caller);
    this.push(file, consumersIn(file, this.project).selves.get(facts.class ?? -1), frame);
    for (const inner of callsIn(method)) {
      if (inner.facts.keyword && !this.calls.has(inner)) this.callOnDouble(inner, frame);
    }
  }
  enter(callee, call2, caller) {
    const frame = cached(this.frames, callee, () => ({
      function: callee,
      entries: /* @__PURE__ */ new Map(),
      returnsIt: false
    }));
    if (!call2) return frame;
    cached(frame.entries, call2, () => /* @__PURE__ */ new Set()).add(caller);
    if (frame.returnsIt) this.pushResult(call2, caller);
    return frame;
  }
  pass(call2, position, frame) {
    const { project } = this;
    const { functions: functions2, unknown, missing } = project.targetsOf(call2);
    const isOwn = functions2.length > 0 && functions2.every(({ file }) => file.origin === "project");
    if (!isOwn && this.passToLibrary(call2, frame)) return;
    const namesakes = unknown ? project.catalogue.methods.get(call2.facts.name) ?? [] : [];
    const callees = [...functions2, ...namesakes];
    if (missing || callees.length === 0 || functions2.length > 0 && !isOwn) {
      this.lose(`callee ${call2.facts.name} ${call2.file.path}:${call2.facts.line}`);
    }
    for (const callee of callees) {
      if (callee.file.origin === "project") this.bind(callee, call2, position, frame);
    }
    if (call2.facts.form === "method") this.passToStub();
  }
  /** Returns whether the call is one that a library of doubles is known to have. */
  passToLibrary(call2, frame) {
    const { project } = this;
    if (isWord("wrapsAnswer", call2, project)) this.pushResult(call2, frame);
    else if (isWord("answers", call2, project)) {
      const answered = this.callsAnsweredBy(call2);
      if (!answered) this.lose(`answer ${call2.file.path}:${call2.facts.line}`);
      for (const source of answered ?? []) this.pushResult(source, void 0);
    } else return isWord("compares", call2, project) && isInTest(call2, this.double);
    return true;
  }
  /** The receiver may be another double, which hands its arguments to the test's closures. */
  passToStub() {
    if (this.isArgument) return;
    this.isArgument = true;
    if (testUses("givesArgument", this.double, this.project)) this.lose("argument");
    for (const callback of callbacksOf(this.double, this.project)) this.bindParameters(callback, void 0, void 0);
  }
  bind(callee, call2, position, caller) {
    if (callee.facts.abstract) return;
    this.bindParameters(callee, call2.facts.labels ? void 0 : position, this.enter(callee, call2, caller));
  }
  /** Without a position, the double may be in any. */
  bindParameters(callee, position, frame) {
    const { file, facts } = callee;
    const values = consumersIn(file, this.project).parameters.get(file.functions.indexOf(callee)) ?? [];
    for (const [own, value] of values) {
      const { type: type2, variadic } = facts.parameters[own] ?? {};
      const isReached = position === void 0 || own === position || variadic && own < position;
      const isAdmitted = !type2 || !this.isPlain || admits(type2.ref, this.double.class, this.project);
      if (isReached && isAdmitted) this.push(file, value, frame);
    }
  }
  returnFrom(scope, frame) {
    const { project, double } = this;
    if (frame?.function === scope) {
      frame.returnsIt = true;
      for (const [call2, callers] of frame.entries) for (const caller of callers) this.pushResult(call2, caller);
      return;
    }
    if (hasHiddenCallers(scope, double, project)) this.lose(`return ${scope.facts.name} ${scope.file.path}`);
    const unknown = scope.facts.form === "method" ? project.unknownCalls(scope.facts.key) : [];
    for (const call2 of [...project.callsTo(scope), ...unknown]) {
      if (call2.facts.named === "callable") this.lose("callable");
      else if (!isOtherTest(call2.scope, double)) this.pushResult(call2, void 0);
    }
  }
  visitUse(use2, value) {
    const { receiver, name } = use2.facts;
    if (receiver === value) {
      this.uses.add(use2);
      const field2 = this.double.class.findField(name);
      const hooks = [field2?.facts.hooks?.get, field2?.facts.hooks?.set];
      for (const hook of hooks.flatMap((position) => field2?.file.functions[position ?? -1] ?? [])) {
        this.runOnDouble(hook, void 0, void 0);
      }
    }
    if (use2.facts.value !== value) return;
    const reads = readsOf(use2, this.project);
    if (!reads) this.lose(`field ${name} ${use2.file.path}`);
    for (const read2 of reads ?? []) {
      if (!isOtherTest(read2.scope, this.double)) {
        this.push(read2.file, consumersIn(read2.file, this.project).reads.get(read2), void 0);
      }
    }
  }
};
function isCall(consumer) {
  return "args" in consumer.facts;
}
function isInTest({ file, scope }, { scope: test }) {
  return file === test.file || !!scope.owner && !!test.owner?.overlaps(scope.owner);
}

// src/query/doubles/trail.ts
var trails = perProject(() => /* @__PURE__ */ new Map());
function trailOf2(double, project) {
  const known = trails(project);
  return cached(known, double, () => {
    known.set(double, { calls: /* @__PURE__ */ new Set(), uses: /* @__PURE__ */ new Set(), isLost: true, isPartial: true });
    return search(double, void 0, project);
  });
}
function trailWithoutAnswer(double, key, project) {
  const whole = trailOf2(double, project);
  return stubsOn(whole, key).some(({ facts }) => facts.stub) ? search(double, key, project) : whole;
}
function stubsOn({ calls }, key) {
  return [...calls].filter(({ facts }) => facts.named === "stub" && facts.name === key);
}
function callsOn({ calls }, key) {
  return [...calls].filter(({ facts }) => facts.named !== "stub" && facts.name === key);
}
function search(double, answered, project) {
  return new TrailSearch(double, answered, project, (answer) => callsAnsweredBy(answer, project)).run();
}
function callsAnsweredBy(answer, project) {
  const methods = methodsBefore(answer);
  const key = (methods.find(({ isStub }) => isStub) ?? methods.at(-1))?.key ?? "";
  const candidates = (doublesByFile(project).get(answer.file) ?? []).filter(
    (double) => double.class.findMethod(key) && mayMake(double, answer)
  );
  const owners = candidates.map((double) => trailOf2(double, project)).filter(({ calls }) => [...calls].some((call2) => isChainedTo(answer, call2)));
  const isKnown = owners.length > 0 && !owners.some(({ isLost }) => isLost);
  return isKnown ? owners.flatMap((trail) => callsOn(trail, key)) : void 0;
}
function mayMake({ scope }, answer) {
  return scope === answer.scope || !scope.facts.key.startsWith("test") || answer.scope.facts.form === "closure";
}
function chainBefore2({ file, facts }) {
  const links = [];
  for (let term = file.term(facts.target); term[0] === "result"; term = file.term(file.call(term[1]).facts.target)) {
    links.push(term[1]);
  }
  return links;
}
function isChainedTo(last, link) {
  return link.file === last.file && chainBefore2(last).some((position) => last.file.call(position) === link);
}
function methodsBefore(call2) {
  return chainBefore2(call2).map((position) => {
    const next = call2.file.call(position + 1).facts;
    const isStub = next.named === "stub";
    return { key: isStub ? next.name : call2.file.call(position).facts.name, isStub };
  });
}

// src/guards/method/doubles.ts
function affects(double, method, project) {
  return mustReplace(double, method, false) || isNamedBeside(double, method, project) || mayBeAsked(double, method, project);
}
function mustReplace({ only, class: doubled }, { facts: { key } }, doublesHooks) {
  const isAbstract = !!doubled.findMethod(key)?.facts.abstract;
  return !!only?.includes(key) || isAbstract && (!doublesHooks || only !== void 0);
}
function isNamedBeside(double, { facts: { key } }, project) {
  const { path } = double.location;
  if (project.catalogue.findMention(key, (mention2) => mention2.location.path === path)) return true;
  return "scope" in double && keysIn(double.scope.file).has(key);
}
var keysByFile = /* @__PURE__ */ new WeakMap();
function keysIn(file) {
  return cached(keysByFile, file, () => new Set(literalsOf(file).keys.map(([key]) => lower(key))));
}
function mayBeAsked(double, method, project) {
  return !double.only && mayBeCalledOn(double, method, project);
}
function mayBeCalledOn(double, method, project) {
  const { key } = method.facts;
  if (!double.makers) return fitsSomeCall(double, method, project);
  const trail = trailWithoutAnswer(double, key, project);
  if (callsOn(trail, key).some((call2) => mayBeReceiver(double, call2, project))) return true;
  if (trail.isLost) return fitsSomeCall({ ...double, runsRealMethods: trail.isPartial }, method, project);
  return project.unknownCalls(key).some((call2) => call2.facts.named !== "stub" && isInside(call2.scope, double.scope));
}
function mayBeReceiver(double, call2, project) {
  const { functions: functions2, unknown, missing } = project.targetsOf(call2);
  return unknown || missing || functions2.some(({ owner }) => !owner || owner.overlaps(double.class));
}
function fitsSomeCall(double, method, project) {
  const isCall2 = ({ facts }) => facts.named !== "stub";
  const fits = project.callsTo(method).some((call2) => isCall2(call2) && mayMeet(call2, double, project));
  return fits || project.unknownCalls(method.facts.key).some(isCall2);
}
function mayMeet({ file, facts, scope }, double, project) {
  const { visibility: visibility2, final, name } = scope.facts;
  const isReplaceable = visibility2 === "public" && !final && !name.startsWith("__");
  if (facts.own !== void 0 && isReplaceable && !double.runsRealMethods && !double.only) return false;
  return project.typeOf(file, facts.target).atoms.some((atom) => !atom.exact && atom.class.overlaps(double.class));
}

// src/guards/patterns/doubles.ts
function doubleAt(call2, doubled, only) {
  return { class: doubled, location: locate(call2), scope: call2.scope, only };
}
function replaceableMethods({ hookBodies, replaced }) {
  return [...hookBodies, ...replaced].flatMap(({ owner, facts }) => owner?.methods.get(facts.key) ?? []).filter(({ facts }) => facts.visibility !== "private" && !facts.final);
}
function replacedMethodGuard(findDouble) {
  return (change, { project }) => {
    for (const method of replaceableMethods(change)) {
      const location = findDouble(method, project, change);
      if (location) return possible("mocked", location, `makes a test double that may replace ${method.facts.name}().`);
    }
    return void 0;
  };
}
function doubleGuard(list3) {
  const byClass = perProject((project) => {
    const doubles = /* @__PURE__ */ new Map();
    for (const double of list3(project)) append(doubles, double.class, double);
    return doubles;
  });
  return replacedMethodGuard((method, project, { owner }) => {
    const { key } = method.facts;
    const doubles = byClass(project);
    if (doubles.size === 0) return void 0;
    const declarers = [...owner.ancestors].filter((ancestor) => ancestor.methods.has(key));
    const candidates = [...owner.family, ...declarers].flatMap((relative) => doubles.get(relative) ?? []);
    return candidates.find((double) => double.replacesClass === true || affects(double, method, project))?.location;
  });
}
function doublesNamedBy(calls, positions, project) {
  return calls.flatMap(
    (call2) => argumentsOf(call2, ...positions).flatMap(({ file, value }) => {
      const type2 = project.typeOf(file, value);
      const names2 = [...type2.atoms, ...type2.element?.atoms ?? []].filter(({ form }) => form === "name");
      return names2.map((atom) => doubleAt(call2, atom.class));
    })
  );
}
function partedByMaker(project, makers) {
  const placeOf = ({ path, line }) => `${path}:${line}`;
  const places = new Set(callsNamed(project, ...makers).map((call2) => placeOf(locate(call2))));
  const isMade = ({ location }) => places.has(placeOf(location));
  const doubles = recordedDoubles(project);
  return { made: doubles.filter(isMade), others: doubles.filter((double) => !isMade(double)) };
}

// src/project/name-patterns.ts
var ANY = ["*"];
var MOST_STEPS2 = 200;
function namePatterns(classes, origin, name) {
  const patterns = /* @__PURE__ */ new Set();
  const seen2 = /* @__PURE__ */ new Set();
  const pending = [[origin, name, 0]];
  for (const [file, value, depth] of pending) {
    const key = `${file.path} ${value} ${depth}`;
    if (seen2.has(key)) continue;
    seen2.add(key);
    if (seen2.size > MOST_STEPS2) return ANY;
    const term = file.term(value);
    switch (term[0]) {
      case "string":
        patterns.add(term[1]);
        break;
      case "union":
      case "array":
      case "tuple": {
        const [kind, ...members] = term;
        for (const member of members) pending.push([file, member, kind === "union" ? depth : depth - 1]);
        break;
      }
      case "element":
      case "offset":
      case "item":
        pending.push([file, term[1], depth + 1]);
        break;
      case "passed":
      case "is":
      case "isNot":
      case "documented":
        pending.push([file, term[1], depth]);
        break;
      case "constant": {
        const constant = constantValue(classes, file, term[1], term[2]);
        if (!constant) return ANY;
        pending.push([...constant, depth]);
        break;
      }
      case "global":
        if (term[1] === "exposed") return ANY;
        break;
      case "type":
        if (term[1].length === 1 && term[1][0] === "int") patterns.add("0");
        else if (term[1][0] !== "null") return ANY;
        break;
      default:
        return ANY;
    }
  }
  return patterns.size > 0 ? [...patterns] : ANY;
}
function constantValue(classes, file, className, name) {
  const term = file.term(className);
  if (term[0] !== "className") return void 0;
  const owner = classes.resolve(term[1], file);
  const constant = owner.facts.constants?.find(([other]) => other === name);
  return constant && [owner.file, constant[1]];
}
function matcherFor(pattern) {
  const [head2 = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === void 0) return (name) => name === pattern;
  return (name) => name.length >= head2.length + tail.length && name.endsWith(tail) && name.startsWith(head2) && middle.every((part) => name.includes(part));
}
var matchers = /* @__PURE__ */ new Map();
var MOST_MATCHERS = 1e3;
function matchesPattern(pattern, name) {
  if (pattern === "*") return true;
  if (!pattern.includes("*")) return name === pattern;
  if (matchers.size > MOST_MATCHERS) matchers.clear();
  const matches = matchers.get(pattern) ?? cached(matchers, pattern, () => matcherFor(pattern));
  return matches(name);
}

// src/types/dispatch.ts
function invokedBy(atom) {
  return atom.closure ?? atom.class.findMethod("__invoke");
}
function argumentsFor({ facts: { args, labels } }, parameter2, position) {
  return args.flatMap((value, index) => {
    const label = labels?.[index];
    if (label === "...") return index <= position || parameter2?.variadic ? [[value, true]] : [];
    const matches = label ? label === parameter2?.name || parameter2?.variadic : index === position || index > position && parameter2?.variadic;
    return matches ? [[value, false]] : [];
  });
}

// src/query/origins.ts
var FARTHEST = 5;
function searchOrigins(project, starts, visit) {
  const seen2 = /* @__PURE__ */ new Map();
  const pending = starts.map((start) => [start, start, 0]);
  for (const [{ file, value }, start, distance] of pending) {
    const values = cached(seen2, file, () => /* @__PURE__ */ new Set());
    if (values.has(value)) continue;
    values.add(value);
    const term = file.term(value);
    const local = operandsOf2(term).map((operand) => ({ file, value: operand }));
    const chosen = makersOf({ file, value }, term).flatMap((call2) => visit(call2, start));
    for (const next of [...local, ...chosen]) pending.push([next, start, distance]);
    if (distance === FARTHEST) continue;
    for (const next of sourcesElsewhere(file, term, project)) pending.push([next, start, distance + 1]);
  }
}
function originsOf(project, values) {
  const calls = [];
  searchOrigins(project, values, (call2) => {
    calls.push(call2);
    return [];
  });
  return calls;
}
function contentsOf2(values, project) {
  return project.frameworks.flatMap((framework) => framework.contentsOf?.(values, project) ?? []);
}
function withContents(values, project) {
  return [...values, ...contentsOf2(values, project)];
}
function receiverOf({ file, facts }) {
  return { file, value: facts.target };
}
function makersOf({ file, value }, term) {
  if (term[0] === "result") return [file.call(term[1])];
  if (term[0] === "type" && term[1].some(isClassPart)) return file.calls.filter(({ facts }) => facts.result === value);
  return term[0] === "new" ? file.calls.filter(({ facts }) => facts.form === "new" && facts.target === term[1]) : [];
}
function isClassPart(part) {
  return partName(part).startsWith("\\");
}
function operandsOf2(term) {
  switch (term[0]) {
    case "union":
    case "derived":
    case "array":
    case "tuple": {
      const [, ...operands] = term;
      return operands;
    }
    case "element":
    case "offset":
    case "item":
    case "passed":
    case "copy":
    case "is":
    case "isNot":
    case "documented":
      return [term[1]];
    default:
      return [];
  }
}
function sourcesElsewhere(file, term, project) {
  switch (term[0]) {
    case "result": {
      const callees = project.targetsOf(file.call(term[1])).functions;
      return callees.filter((callee) => callee.file.origin === "project").map((callee) => ({ file: callee.file, value: callee.facts.returns }));
    }
    case "parameter": {
      const callee = file.functions[term[1]];
      const parameter2 = callee?.facts.parameters[term[2]];
      return (callee ? project.callsTo(callee) : []).flatMap(
        (call2) => argumentsFor(call2, parameter2, term[2]).map(([value]) => ({ file: call2.file, value }))
      );
    }
    case "property": {
      const use2 = file.uses[term[1]];
      const fields2 = (use2 && project.fieldsOf(use2)) ?? [];
      return fields2.flatMap((field2) => valuesStoredIn(field2, project));
    }
    case "global":
      return project.catalogue.globals(term[1], term[2]).map(([source, value]) => ({ file: source, value }));
    default:
      return [];
  }
}
function valuesStoredIn(field2, project) {
  const writes2 = field2.owner.inProject ? project.usesOf(field2).filter(isWrite) : [];
  return writes2.flatMap(({ file, facts: { name, value } }) => name && value !== void 0 ? { file, value } : []);
}

// src/guards/patterns/stubs.ts
var GIVES_ANSWER = /^(?:will(?!implement|extend)|andreturn|andthrow|andyield|passthru)/;
var answers = /* @__PURE__ */ new WeakMap();
function givesAnswer(scope, key) {
  const keys = cached(answers, scope, () => {
    const { file } = scope;
    const listed = literalsOf(file).keys.filter(([, position]) => isInside(file.functions[position], scope));
    const answering = callsIn(scope).filter(({ facts }) => GIVES_ANSWER.test(facts.name));
    return /* @__PURE__ */ new Set([
      ...listed.map(([name]) => lower(name)),
      ...answering.flatMap(methodsBefore).map(({ key: name }) => name)
    ]);
  });
  return keys.has(key);
}
var calledNames = /* @__PURE__ */ new WeakMap();
function callsOrStubs(file, key) {
  return cached(calledNames, file, () => new Set(file.calls.map(({ facts }) => facts.name))).has(key);
}

// src/guards/patterns/generated-doubles.ts
function isGenerated(double) {
  return "sources" in double;
}
function doubledResults({ owner, facts }, { hierarchy }) {
  const parts = (facts.returnType?.ref ?? []).flatMap(
    (part) => part[0] === "&" ? partArguments(part).flat() : [part]
  );
  const names2 = parts.map(partName);
  const named = names2.filter((name) => name.startsWith("\\")).flatMap((name) => hierarchy.projectClass(name) ?? []);
  const results = names2.includes("self") ? [owner, ...named] : named;
  return results.filter((result) => !result.facts.final && result.facts.form !== "enum");
}
function replacedMethodsOf(doubled) {
  const keys = new Set(
    [...doubled.ancestors].flatMap(({ inProject, methods }) => inProject ? [...methods.keys()] : [])
  );
  return [...keys].flatMap((key) => doubled.findMethod(key) ?? []).filter(({ facts }) => facts.returnType && facts.visibility !== "private" && !facts.final && !facts.static);
}
function callsFitting(double, method, project) {
  const known = project.callsTo(method).filter((call2) => mayMeet(call2, double, project));
  return [...known, ...project.unknownCalls(method.facts.key)].filter(({ facts }) => facts.named !== "stub");
}
function generatedBy(generator, project) {
  const makers = /* @__PURE__ */ new Map();
  const sourcesByDouble = /* @__PURE__ */ new Map();
  const makesDouble = (method) => generator.doublesResult(method.facts.returnType?.ref ?? []) && doubledResults(method, project).length > 0;
  const generated = /* @__PURE__ */ new Map();
  const seen2 = /* @__PURE__ */ new Map();
  const pending = [...generator.doubles(project)];
  for (const double of pending) {
    const { class: doubled, only, scope, location } = double;
    for (const method of cached(makers, doubled, () => replacedMethodsOf(doubled).filter(makesDouble))) {
      const { key, abstract } = method.facts;
      const maker = `${doubled.key} ${key} ${only !== void 0}`;
      const isReplaced2 = !only || only.includes(key) || abstract;
      if (!isReplaced2 || !generator.accepts(double, method)) continue;
      if (!isGenerated(double) && givesAnswer(scope, key)) continue;
      const parents = cached(seen2, `${location.path} ${maker}`, () => []);
      if (parents.push(double) > 1) continue;
      const sources = cached(sourcesByDouble, maker, () => callsFitting(double, method, project));
      for (const result of sources.length > 0 ? doubledResults(method, project) : []) {
        const further = { class: result, location, scope, key, parents, sources, isGenerated: true };
        append(generated, result, further);
        pending.push(further);
      }
    }
  }
  return generated;
}
function generatedDoubleGuards(generator) {
  const generated = perProject((project) => generatedBy(generator, project));
  const doublesOf2 = ({ family }, project) => family.flatMap((member) => generated(project).get(member) ?? []);
  const unimplemented = abstractPropertyGuard(
    (owner, project) => generator.doublesProperties?.(project) ? [] : doublesOf2(owner, project).flatMap((double) => madeAs(double, project) ?? [])
  );
  const called2 = replacedMethodGuard((method, project) => {
    const declarers = [...method.owner.ancestors].filter(({ methods }) => methods.has(method.facts.key));
    const doubles = [
      ...doublesOf2(method.owner, project),
      ...declarers.flatMap((owner) => generated(project).get(owner) ?? [])
    ];
    return doubles.length > 0 ? findCalled(doubles, method, project)?.location : void 0;
  });
  return [unimplemented, called2];
}
var madeDoubles = perProject(() => /* @__PURE__ */ new Map());
function madeAs(double, project) {
  const known = madeDoubles(project);
  return cached(known, double, () => {
    known.set(double, double);
    const parents = double.parents.flatMap(
      (parent) => isGenerated(parent) ? madeAs(parent, project) ?? [] : parent
    );
    const lost = parents.find((parent) => trailOf2(parent, project).isLost);
    if (lost) return { ...double, location: lost.location };
    const callsOf = (parent) => callsOn(trailOf2(parent, project), double.key);
    const first = parents.find((parent) => callsOf(parent).length > 0);
    return first && { ...double, location: first.location, makers: [...new Set(parents.flatMap(callsOf))] };
  });
}
function findCalled(doubles, method, project) {
  const { key } = method.facts;
  const calls = [...project.callsTo(method), ...project.unknownCalls(key)];
  const receivers = calls.filter(({ facts }) => facts.own === void 0).map(receiverOf);
  const origins = new Set(originsOf(project, receivers));
  for (const double of doubles) {
    const made = madeAs(double, project);
    if (!made) continue;
    const trail = trailOf2(made, project);
    const isAsked = (source) => origins.has(source) && mayRun(source, double.scope.file, project);
    const isMet2 = [...trail.calls].some(({ facts }) => facts.name === key);
    if (isMet2 || trail.isLost && double.sources.some(isAsked)) return made;
  }
  return void 0;
}
var filesUnderTest = /* @__PURE__ */ new WeakMap();
function mayRun({ file, scope }, test, project) {
  const namedIn = (source) => [...source.classes, ...projectClassesIn(source, project)].flatMap(({ ancestors }) => [...ancestors]).filter(({ inProject }) => inProject).map((owner) => owner.file);
  const files = cached(filesUnderTest, test, () => /* @__PURE__ */ new Set([test, ...[...new Set(namedIn(test))].flatMap(namedIn)]));
  return !scope.owner || files.has(file);
}
function abstractPropertyGuard(doublesOf2) {
  return (change, { project }) => {
    const keys = abstractAccessors(change);
    if (keys.length === 0) return void 0;
    const double = doublesOf2(change.owner, project).find(
      (candidate) => keys.some((key) => candidate.class.findMethod(key)?.facts.abstract)
    );
    if (!double) return void 0;
    const message = `may lead to a test double of ${double.class.name}, which could not implement $${change.name}.`;
    return possible("mocked", double.location, message);
  };
}
function abstractAccessors({ owner, hookBodies, replaced }) {
  return [...hookBodies, ...replaced].map(({ facts }) => facts.key).filter((key) => owner.methods.get(key)?.facts.abstract);
}

// src/frameworks/mockery/doubles.ts
var MAKERS = ["mock", "spy", "namedmock", "instancemock", "partialmock"];
var MOCKERY_MAKERS = [...MAKERS, "mock()", "spy()", "namedmock()"];
var PARTIAL = /\[([\w, ]+)\]$/;
function spelledBy(call2, project) {
  const texts = (call2.facts.literals ?? []).filter((literal) => typeof literal === "string");
  return texts.filter((text) => !isName(text)).flatMap((text) => {
    const only = PARTIAL.exec(text)?.[1]?.split(/[, ]+/).map(lower);
    const replacesClass = /^(?:alias|overload):/.test(text);
    return projectClassesInText(text, project).map((doubled) => ({
      ...doubleAt(call2, doubled, only),
      replacesClass
    }));
  });
}
function doublesMadeBy(call2, project) {
  return [...spelledBy(call2, project), ...doublesNamedBy([call2], [0, 1, 2, 3], project)];
}
var spelledDoubles = perProject((project) => {
  const calls = callsNamed(project, ...MOCKERY_MAKERS);
  return [...calls.flatMap((call2) => spelledBy(call2, project)), ...doublesNamedBy(calls, [1, 2, 3], project)];
});
var spelledDouble = doubleGuard(spelledDoubles);
function expectedResultGuards(doubles) {
  return generatedDoubleGuards({
    doubles,
    doublesResult: (type2) => !type2.includes("null"),
    accepts({ scope: { file } }, { facts }) {
      const isLenient = callsOrStubs(file, "shouldignoremissing") || hasCall(file, /(?:^|\\)spy$/);
      return isLenient || callsOrStubs(file, facts.key) || quotes(file, facts.name);
    }
  });
}
var resultDoubles = expectedResultGuards((project) => [
  ...partedByMaker(project, MOCKERY_MAKERS).made,
  ...spelledDoubles(project)
]);

// src/frameworks/prophecy/doubles.ts
var PROPHECY_MAKERS = ["prophesize", "prophesise", "willimplement", "willextend"];
function prophesiedResultGuards(doubles) {
  return generatedDoubleGuards({
    doubles,
    doublesResult: () => true,
    accepts: ({ scope }, { facts }) => callsOrStubs(scope.file, facts.key)
  });
}

// src/frameworks/phpunit/doubles.ts
var DOUBLES_HOOKS = { packages: ["phpunit/phpunit"], since: ["11.5"] };
var OTHER_MAKERS = [...MOCKERY_MAKERS, ...PROPHECY_MAKERS];
var OLD_CALLS = /^(?:setmethods|setmethodsexcept|withconsecutive)$/;
var ownDoubles = perProject((project) => partedByMaker(project, OTHER_MAKERS).others);
function intersectionDoubles(project) {
  const calls = callsNamed(project, "createmockforintersectionofinterfaces", "createstubforintersectionofinterfaces");
  return doublesNamedBy(calls, [0], project);
}
var intersectionDouble = doubleGuard(intersectionDoubles);
function doublesProperties({ file, by }, project) {
  if (by === "generated code" || !isMet(DOUBLES_HOOKS, project)) return false;
  return !callsNamed(project, ...OTHER_MAKERS).some((call2) => call2.file === file);
}
function stubOfHook(stub, property, project) {
  if (!doublesProperties({ file: stub.file, by: "a test double" }, project)) return void 0;
  return { className: "PHPUnit\\Framework\\MockObject\\Runtime\\PropertyHook", call: `get('${property}')` };
}
function resultDoubleGuards(doubles) {
  return generatedDoubleGuards({
    doubles,
    doublesResult: (type2) => type2.every((part) => /^(?:[\\&]|self$)/.test(partName(part))),
    accepts: () => true,
    doublesProperties: (project) => isMet(DOUBLES_HOOKS, project)
  });
}
var resultDoubles2 = resultDoubleGuards((project) => [...ownDoubles(project), ...intersectionDoubles(project)]);
function stubbedHookGuard(doubles) {
  const byClass = perProject((project) => {
    const partial = /* @__PURE__ */ new Map();
    for (const double of mayBeMet(DOUBLES_HOOKS, project) ? doubles(project) : []) {
      append(partial, double.class, double);
    }
    return partial;
  });
  return (change, { project }) => {
    if (!isHooked(change) || change.writable === "private") return void 0;
    const double = change.owner.family.flatMap((member) => byClass(project).get(member) ?? []).find((candidate) => losesHook(candidate, change, project) && !hasCall(candidate.scope.file, OLD_CALLS));
    const message = `makes a test double that may stub the hooks of $${change.name}, as PHPUnit does from 11.5 on.`;
    return double && possible("mocked", double.location, message);
  };
}
function losesHook(double, change, project) {
  if (double.only && (change.field || replacesMagic(change))) return true;
  return [...change.hookBodies, ...change.replaced].filter(({ facts }) => double.only !== void 0 || facts.final).some((accessor2) => mayBeCalledOn(double, accessor2, project));
}
var stubbedHook = stubbedHookGuard(ownDoubles);

// src/frameworks/codeception/index.ts
var PARTIAL_MAKERS = ["make", "construct"];
var EMPTY_MAKERS = ["makeempty", "makeemptyexcept", "constructempty", "constructemptyexcept"];
function isCodeception(call2) {
  if (/^Codeception\\(?:Util\\)?Stub$/.test(classCalled(call2))) return true;
  return call2.facts.own !== void 0 && !!call2.scope.owner?.isA("Codeception\\Test\\Unit");
}
function stubsMadeBy(project, makers) {
  return doublesNamedBy(callsNamed(project, ...makers).filter(isCodeception), [0], project);
}
function partialStubs(project) {
  return stubsMadeBy(project, PARTIAL_MAKERS).map((double) => ({ ...double, only: [] }));
}
function stubs(project) {
  return stubsMadeBy(project, [...PARTIAL_MAKERS, ...EMPTY_MAKERS]).map((double) => ({
    ...double,
    runsRealMethods: true
  }));
}
var codeception = {
  name: "Codeception",
  modelled: /^Codeception\\/i,
  guards: [
    doubleGuard(stubs),
    ...resultDoubleGuards((project) => stubsMadeBy(project, EMPTY_MAKERS)),
    stubbedHookGuard(partialStubs)
  ]
};

// src/frameworks/doctrine/configuration.ts
var NATIVE_LAZY_OBJECTS = "enable_native_lazy_objects";
var SWITCHED_ON = /enable[_-]native[_-]lazy[_-]objects[:="' ]{1,9}true/;
var YAML_TYPE = /^[ \t]+type:[ \t]*['"]?(embeddable|entity|mappedSuperclass|document)/m;
var XML_ELEMENTS = "entity|mapped-superclass|embeddable|document|embedded-document";
var IDENTIFIERS = /<id\s[^<>]*|^([ \t]+)id:.*(?:\r?\n\1[ \t].*)*/gm;
function readDoctrineConfiguration(configuration, references) {
  const { file, code } = configuration;
  if (SWITCHED_ON.test(code)) references.switches.add(NATIVE_LAZY_OBJECTS);
  const add = (name, type2, { offset, body: body2 }) => {
    const kind = type2 === "embeddable" ? type2 : "entity";
    references.addMapping(file, offset, name, kind, { identifier: wordsIn(body2, IDENTIFIERS) });
  };
  for (const entry2 of classEntries(configuration)) {
    const type2 = YAML_TYPE.exec(entry2.body)?.[1];
    if (type2) add(entry2.key, type2, entry2);
  }
  if (!/-mapping\b/.test(code)) return;
  for (const element of xmlElements(configuration, XML_ELEMENTS)) add(describedClass(element), element.name, element);
}

// src/frameworks/doctrine/entities.ts
var MAPPING = /^Doctrine\\(?:ORM|ODM\\\w+)\\Mapping\\|(?:^|\\)(?:Entity|MappedSuperclass|Embeddable)$/;
var entities = perProject((project) => {
  const loaders = (project.catalogue.methods.get("loadmetadata") ?? []).filter(({ facts }) => facts.static);
  const byCode = loaders.map((method) => [method.owner, traceAt(locate(method), "possible")]);
  return new Map([...byCode, ...mappedAs(project, "entity", "embeddable"), ...annotatedWith(project, MAPPING)]);
});
var embeddables = perProject(
  (project) => new Map([...mappedAs(project, "embeddable"), ...annotatedWith(project, /(?:^|\\)Embeddable$/)])
);
var documents = perProject((project) => annotatedWith(project, /^Doctrine\\ODM\\/));
var entityMappings = perProject((project) => mappingsOf(project, "entity"));
function isIdentifier({ owner, facts: { name, annotations = [] } }, project) {
  const mapping = findInFamily(entityMappings(project), owner);
  if (mapping) return mapping.members["identifier"]?.includes(name) ?? false;
  return annotations.length === 0 ? name === "id" : annotations.some((annotation) => shortName(annotation) === "Id");
}
function associatedEntities(owner, project) {
  const all = entities(project);
  return all.has(owner) ? projectClassesIn(owner.file, project).filter((other) => all.has(other)) : [];
}

// src/frameworks/doctrine/guards.ts
var RAW_ACCESS = { packages: ["doctrine/orm"], since: ["3.4"] };
var GHOST_PROXIES = { packages: ["doctrine/orm"], since: ["3.0"] };
var ASYMMETRIC_GHOSTS = { packages: ["symfony/var-exporter"], since: ["6.4.45", "7.3"] };
var NATIVE_BY_DEFAULT = [
  { packages: ["doctrine/doctrine-bundle"], since: ["3.0"] },
  { packages: ["doctrine/orm"], since: ["4.0"] }
];
function passesFalse({ file, facts }) {
  const term = file.term(facts.args[0] ?? UNKNOWN);
  return term[0] === "type" && term[1][0] === "false";
}
var hasNativeLazyObjects = perProject((project) => {
  const switches = callsNamed(project, "enablenativelazyobjects");
  const switchingOff = switches.filter(passesFalse).map(({ file }) => file);
  const isOn = switches.some(({ file }) => !switchingOff.includes(file)) || referencesOf(project).switches.has(NATIVE_LAZY_OBJECTS) || NATIVE_BY_DEFAULT.some((requirement) => isMet(requirement, project));
  return isOn && isMet(RAW_ACCESS, project);
});
var entityField = (change, { project }) => {
  const { owner, field: field2, name } = change;
  const trace = field2 && findInFamily(entities(project), owner);
  if (!field2 || !trace) return void 0;
  const mapped2 = (consequence) => suspected("orm-mapping", trace, `maps ${owner.name}, so ${consequence}.`);
  if (isRenamed(change)) return mapped2(`queries and columns may know the field as ${field2.facts.name}`);
  if (gainsType(change)) return mapped2(`Doctrine may store a value of another type in $${name}`);
  if (!isHooked(change) || !mayBeUnset(field2, owner, project)) return void 0;
  const message = `declares $${name}, which Doctrine may unset, and PHP forbids that on a hooked property.`;
  return possible("orm-mapping", locate(field2), message);
};
function mayBeUnset(field2, owner, project) {
  if (isIdentifier(field2, project)) return true;
  const isNullable = field2.facts.type?.ref.some((part) => part === "null" || part === "mixed") ?? true;
  return !isNullable && findInFamily(embeddables(project), owner) !== void 0;
}
var entityHooks = (change, { project }) => {
  const { owner } = change;
  const trace = isHooked(change) ? findInFamily(entities(project), owner) : void 0;
  if (!trace) return void 0;
  if (findInFamily(documents(project), owner)) {
    return suspected("orm-mapping", trace, `maps ${owner.name} as a document, whose hydrator may run hooks.`);
  }
  if (hasNativeLazyObjects(project)) return void 0;
  const needed = isMet(RAW_ACCESS, project) ? "native lazy objects switched on" : `${describeRequirement(RAW_ACCESS, project)} with native lazy objects`;
  return traced("framework-version", trace, `maps ${owner.name}, where a hook needs ${needed}.`);
};
function changesVisibility(change) {
  return isExposed(change) || isNarrowed(change);
}
var inheritedEntityField = (change, { project }) => {
  const { field: field2, name, writable } = change;
  const all = entities(project);
  if (!field2 || !changesVisibility(change) || writable !== "private") return void 0;
  if (all.size === 0 || isMet(RAW_ACCESS, project)) return void 0;
  const isEntity = ({ ancestors }) => [...ancestors].some((ancestor) => all.has(ancestor));
  const heir = field2.owner.descendants.find((member) => member.parent?.is(field2.owner) && isEntity(member));
  const needed = describeRequirement(RAW_ACCESS, project);
  const message = `declares an entity that inherits $${name}, which Doctrine can fill despite private(set) from ${needed}.`;
  return heir && certain("framework-version", locate(heir), message);
};
var entityProxy = (change, { project }) => {
  const { owner, field: field2, writable } = change;
  if (!field2 || !changesVisibility(change) || writable === "public") return void 0;
  const all = entities(project);
  const isProxied = (member) => all.has(member) && !member.facts.final && !embeddables(project).has(member);
  const proxied = all.size > 0 ? owner.family.find(isProxied) : void 0;
  const trace = proxied && all.get(proxied);
  if (!trace || hasNativeLazyObjects(project)) return void 0;
  if (writable === "protected" || isIdentifier(field2, project)) return void 0;
  const missing = [GHOST_PROXIES, ASYMMETRIC_GHOSTS].find((requirement) => !isMet(requirement, project));
  if (!missing) return void 0;
  const needed = describeRequirement(missing, project);
  return traced("framework-version", trace, `maps ${proxied.name}, whose proxies handle private(set) from ${needed}.`);
};
var entityPath = (method, { name }, { project }) => {
  if (!findInFamily(entities(project), method.owner)) return void 0;
  const attribute = attributeOf(method);
  for (const spelling of [attribute, snakeCase(attribute)].filter((other) => other !== name)) {
    const mention2 = project.catalogue.findMention(
      spelling,
      ({ kind, word }, file) => kind === "string" && word === spelling && file !== method.file
    );
    const message = `has the string ${spelling}, which as a path leads to ${method.facts.name}() and not to $${name}.`;
    if (mention2) return possible("property-path", mention2.location, message);
  }
  return void 0;
};

// src/frameworks/doctrine/index.ts
var doctrine = {
  name: "Doctrine",
  buildProducts: { content: /^namespace [\w\\]+\\__CG__\b|THIS FILE WAS GENERATED BY DOCTRINE/im },
  readConfiguration: readDoctrineConfiguration,
  modelled: /^Doctrine\\(?:ORM|Persistence)\\/,
  annotations: /^Doctrine\b/,
  fills: (owner, project) => findInFamily(entities(project), owner) !== void 0,
  guards: [entityField, entityHooks, inheritedEntityField, entityProxy],
  methodGuards: [entityPath]
};

// src/guards/patterns/serializers.ts
function sinksAt(project, keys, position, fewest) {
  const calls = callsNamed(project, ...keys).filter(
    (call2) => call2.facts.args.length >= fewest && leavesProject(call2, project)
  );
  return calls.flatMap((call2) => argumentsOf(call2, position));
}
function encodedBy(project, ...others) {
  return reaching(project, [...sinksAt(project, ["serialize"], 0, 2), ...sinksAt(project, others, 0, 1)], "everything");
}
function decodedBy(project, ...keys) {
  const lists = callsNamed(project, ...keys).flatMap(
    (call2) => listedClasses(call2, project).map((owner) => [owner, traceAt(locate(call2), "possible")])
  );
  return new Map([...lists, ...reaching(project, sinksAt(project, keys, 1, 2), "value", true)]);
}
function listedClasses(call2, project) {
  const { file, facts } = call2;
  const type2 = facts.literals?.[1];
  if (typeof type2 === "string" && !type2.includes("*")) return projectClassesInText(type2, project);
  const isPlainName = !facts.labels && file.kindOf(facts.args[1] ?? UNKNOWN) === "className";
  const isBuilt = facts.args.length > 1 && !isPlainName && leavesProject(call2, project);
  return isBuilt ? projectClassesIn(file, project) : [];
}
function withNested(traces, associated, project) {
  for (const [outer, trace] of withDescendants(traces)) {
    for (const owner of outer.ancestors) {
      if (!owner.inProject) continue;
      for (const inner of [...heldClasses(owner, project), ...associated(owner, project)]) {
        if (inner.inProject && !traces.has(inner)) traces.set(inner, weakened(trace));
      }
    }
  }
  return traces;
}
function heldClasses(owner, project) {
  const getters2 = [...owner.methods.values()].filter(({ facts }) => facts.accessor && facts.visibility === "public");
  const stored = [...owner.fields.values()].map((field2) => project.fieldType(field2));
  const returned = getters2.map(({ file, facts }) => project.typeOf(file, facts.returns));
  return [...stored, ...returned].flatMap(classesIn);
}
function classesIn({ atoms, element }) {
  const direct = atoms.flatMap((atom) => [...classesOf(atom), ...atom.args.flatMap(classesIn)]);
  return element ? [...direct, ...classesIn(element)] : direct;
}
function calledAccessor({ owner, facts }, classes) {
  const trace = facts.visibility === "public" ? findInFamily(classes, owner) : void 0;
  return trace && traced("serializer", trace, `lets the serializer reach ${owner.name}, where it calls ${facts.name}().`);
}

// src/frameworks/jms/index.ts
var PACKAGES = ["jms/serializer", "jms/serializer-bundle"];
function mapped(project) {
  return mappedAs(project, "serializer", "validator");
}
var reached = perProject((project) => {
  const annotated = annotatedWith(project, /^JMS\\Serializer\\/);
  if (annotated.size === 0 && !PACKAGES.some((name) => project.input.packages.has(name))) return annotated;
  const seen2 = [...encodedBy(project), ...decodedBy(project, "deserialize", "fromarray")];
  return withNested(new Map([...annotated, ...mapped(project), ...seen2]), associatedEntities, project);
});
var called = perProject((project) => {
  const annotated = annotatedWith(project, /^JMS\\Serializer\\.*\\AccessType$/);
  return withDescendants(new Map([...annotated, ...reached(project).size > 0 ? mapped(project) : []]));
});
var reflectedProperty = (change, { project }) => {
  const { owner, name } = change;
  const differs = isHooked(change) || isRenamed(change) || gainsType(change);
  const trace = differs ? findInFamily(reached(project), owner) : void 0;
  return trace && traced("serializer", trace, `lets JMS Serializer reach ${owner.name}, which would find $${name} changed.`);
};
var jms = {
  name: "JMS Serializer",
  callRules: [{ names: exactly("deserialize fromarray"), record: recordLiteralArguments }],
  modelled: /^JMS\\Serializer\\/,
  annotations: /^JMS\\Serializer\b/,
  fills: (owner, project) => findInFamily(reached(project), owner) !== void 0,
  guards: [reflectedProperty],
  methodGuards: [(method, _, { project }) => calledAccessor(method, called(project))]
};

// src/guards/patterns/encoding.ts
function encodingGuard(encoders) {
  const encoded = perProject(
    (project) => reaching(project, withContents(encodedValues(encoders, project), project), "json")
  );
  return (change, { project }) => {
    const { owner, name } = change;
    const trace = isExposed(change) || isReshaped(change) ? findInFamily(encoded(project), owner) : void 0;
    return trace && traced("state-observed", trace, `has the framework encode a ${owner.name}, which would now show $${name}.`);
  };
}
function resultsOf(owners, keys, project) {
  return [...owners].flatMap((owner) => [...owner.methods.values()]).filter(
    (method) => keys.test(method.facts.key) && method.facts.visibility === "public" && !project.returnsThis(method)
  ).map((method) => resultOf(method));
}
function encodedValues(encoders, project) {
  const passed = encodingCalls(encoders, project).flatMap((call2) => argumentsOf(call2));
  const returned = (encoders.results ?? []).flatMap(
    ([ancestor, keys]) => resultsOf(descendingFrom(project, ancestor).keys(), keys, project)
  );
  return [...passed, ...returned, ...encoders.values?.(project) ?? []];
}
function encodingCalls({ calls = [], staticCalls = [], responses }, project) {
  const isForeign = (name, classes) => !!classes?.test(shortName(name)) && !project.hierarchy.projectClass(name);
  const onClasses = staticCalls.flatMap(
    ([key, classes]) => callsNamed(project, key).filter((call2) => isForeign(classCalled(call2), classes))
  );
  const constructed = [...constructionsOf(project)].flatMap(
    ([name, found]) => isForeign(name, responses) ? found : []
  );
  const byName = callsNamed(project, ...calls).filter(
    (call2) => call2.facts.args.length > 0 && leavesProject(call2, project)
  );
  return [...onClasses, ...constructed, ...byName];
}

// src/frameworks/laminas/index.ts
var laminas = { name: "Laminas", guards: [encodingGuard({ responses: /^JsonModel$/ })] };

// src/guards/patterns/conventions.ts
function below(...ancestors) {
  return perProject((project) => descendingFrom(project, ...ancestors));
}
function conventionGuards(...conventions2) {
  const fillers = conventions2.filter(({ fills }) => fills).map(({ classes }) => filledClassGuard(classes));
  return { guards: [...conventions2.map(exposureGuard), ...fillers], methodGuards: conventions2.map(callGuard) };
}
function exposureGuard({ kind, classes, exposure }) {
  return (change, { project }) => {
    const trace = exposure && isExposed(change) ? findInFamily(classes(project), change.owner) : void 0;
    return trace && traced("public-state", trace, `declares ${kind}, where a public $${change.name} would be ${exposure}.`);
  };
}
function callGuard({ kind, classes, calls }) {
  return ({ owner, facts }, _, { project }) => {
    const mayBeCalled = facts.visibility === "public" && calls?.test(facts.name);
    const trace = mayBeCalled ? findInFamily(classes(project), owner) : void 0;
    const message = `declares ${kind}, whose ${facts.name}() the framework finds by name.`;
    return trace && suspected("component-accessor", trace, message);
  };
}

// src/flow/depths.ts
var DEEPEST3 = 2;
function depthsOf(file, start, origin) {
  const depths = /* @__PURE__ */ new Set();
  const seen2 = /* @__PURE__ */ new Set();
  const pending = [[start, 0]];
  for (const [value, depth] of pending) {
    const key = value * 8 + depth;
    if (Math.abs(depth) > DEEPEST3 || seen2.has(key)) continue;
    seen2.add(key);
    const term = file.term(value);
    if (origin(term)) depths.add(depth);
    switch (term[0]) {
      case "union":
      case "array":
      case "tuple": {
        const [kind, ...operands] = term;
        for (const inner of operands) pending.push([inner, kind === "union" ? depth : depth - 1]);
        break;
      }
      case "element":
      case "offset":
      case "item":
        pending.push([term[1], depth + 1]);
        break;
      case "is":
        if (leavesOpen(term[2], depth)) pending.push([term[1], depth]);
        break;
      case "passed":
      case "copy":
      case "isNot":
      case "documented":
      case "classOf":
      case "reflector":
      case "reflected":
        pending.push([term[1], depth]);
        break;
      default:
    }
  }
  return [...depths];
}
function leavesOpen(check, depth) {
  return check.map(partName).some((name) => name === "object" || depth > 0 && (name === "array" || name === "iterable"));
}

// src/frameworks/laravel/library.ts
var ILLUMINATE = {
  packages: ["laravel/framework", "laravel/lumen-framework", "illuminate/support", "illuminate/collections"],
  namespace: "Illuminate\\",
  core: "Support\\Collection"
};
var usesLaravel = perProject((project) => {
  const helpers = callsNamed(project, "collect()", "data_get()");
  return dependsOn(project, ILLUMINATE) || helpers.some((call2) => leavesProject(call2, project));
});

// src/frameworks/laravel/collections.ts
var COLLECTIONS = /^Illuminate\\.*(?:Collection|Enumerable|Paginator)$/;
var STATIC_MAKERS = words("make wrap times");
var ADDERS = words(`add combine concat crossjoin merge mergerecursive pad prepend push put replace replacerecursive
  union unshift zip offsetset getorput`);
var MAPPERS = words("map flatmap mapwithkeys mapspread maptogroups maptodictionary transform pipe reduce");
var REDUCERS = words(`average avg contains containsstrict count countby doesntcontain every has hasany implode isempty
  isnotempty join keys max median min mode percentage search some sum tojson toprettyjson mapinto`);
var PLUCKERS = words("pluck value");
var ARRAY_PASSERS = words(`collapse except first flatten keyby last only prepend random reject shuffle sort sortdesc
  sortrecursive take where wherenotnull wrap add`);
function isCollectionClass({ ancestors }) {
  return [...ancestors].some(({ name }) => COLLECTIONS.test(name));
}
function isMaker(call2, project) {
  const { form, name, target } = call2.facts;
  if (form === "function") return shortName(name) === "collect" && leavesProject(call2, project);
  if (form !== "new" && !(form === "static" && STATIC_MAKERS.has(name))) return false;
  return project.typeOf(call2.file, target).atoms.some((atom) => isCollectionClass(atom.class));
}
function isArrCall(call2) {
  return /^(?:Illuminate\\Support\\)?Arr$/.test(classCalled(call2));
}
function mayBeOnCollection(call2, project) {
  if (call2.facts.form !== "method" || !leavesProject(call2, project)) return false;
  const receiver = project.typeOf(call2.file, call2.facts.target);
  return isOpen(receiver) || receiver.atoms.some((atom) => isCollectionClass(atom.class));
}
function closuresIn({ file, facts }, project) {
  return facts.args.flatMap((value) => project.typeOf(file, value).atoms).flatMap(({ closure }) => closure ?? []);
}
function keepsItem(callback) {
  const { file, facts } = callback;
  const isItem = (term) => term[0] === "parameter" && file.functions[term[1]] === callback && term[2] === 0;
  return depthsOf(file, facts.returns, isItem).length > 0;
}
function contentsAfter(call2, project) {
  const { file, facts } = call2;
  const { name } = facts;
  if (PLUCKERS.has(name)) {
    const fields2 = project.catalogue.publicFields.get(stringAt(file, facts.args[0]) ?? "") ?? [];
    const stored = fields2.flatMap((field2) => valuesStoredIn(field2, project));
    return { added: stored, keepsItems: false };
  }
  if (MAPPERS.has(name)) {
    const callbacks = closuresIn(call2, project);
    const results = callbacks.map((callback) => resultOf(callback));
    return { added: results, keepsItems: callbacks.length === 0 || callbacks.some(keepsItem) };
  }
  return { added: ADDERS.has(name) ? argumentsOf(call2) : [], keepsItems: !REDUCERS.has(name) };
}
var changesByOrigin = perProject((project) => {
  const changes = /* @__PURE__ */ new Map();
  for (const call2 of callsNamed(project, "push", "put", "add", "prepend", "unshift", "transform")) {
    if (!mayBeOnCollection(call2, project)) continue;
    for (const origin of originsOf(project, [receiverOf(call2)])) append(changes, origin, call2);
  }
  return changes;
});
function collectedIn(values, project) {
  if (!usesLaravel(project)) return [];
  const found = [];
  searchOrigins(project, values, (call2, { location }) => {
    const { added, further } = stepBack(call2, project);
    for (const { file, value } of added) found.push({ file, value, location });
    return [...added, ...further];
  });
  return found;
}
function isDerived({ file, value }, project) {
  const term = file.term(value);
  if (term[0] !== "result") return false;
  const call2 = file.call(term[1]);
  const isOwn = project.targetsOf(call2).functions.some((callee) => callee.file.origin === "project");
  const isCollection = project.typeOf(file, value).atoms.some((atom) => isCollectionClass(atom.class));
  return isCollection && !isOwn && mayBeOnCollection(call2, project);
}
function withDerivedOpened(values, project) {
  const derived = new Set(values.filter((value) => isDerived(value, project)));
  return [...values.filter((value) => !derived.has(value)), ...collectedIn([...derived], project)];
}
function stepBack(call2, project) {
  if (isArrCall(call2)) return { added: addedByArr(call2, project), further: [] };
  const makes = isMaker(call2, project);
  if (!makes && !mayBeOnCollection(call2, project)) return { added: [], further: [] };
  const changes = changesByOrigin(project).get(call2) ?? [];
  const later = changes.flatMap((change) => contentsAfter(change, project).added);
  if (makes) {
    const made = closuresIn(call2, project).map((closure) => resultOf(closure));
    return { added: [...argumentsOf(call2), ...made, ...later], further: [] };
  }
  const { added, keepsItems } = contentsAfter(call2, project);
  if (!keepsItems) return { added: [...added, ...later], further: [] };
  const receiver = receiverOf(call2);
  const isTyped = !isOpen(project.typeOf(receiver.file, receiver.value)) && !isDerived(receiver, project);
  const typed = isTyped ? [receiver] : [];
  return { added: [...added, ...later, ...typed], further: [receiver] };
}
function addedByArr(call2, project) {
  if (ARRAY_PASSERS.has(call2.facts.name)) return argumentsOf(call2);
  if (!MAPPERS.has(call2.facts.name)) return [];
  const { added, keepsItems } = contentsAfter(call2, project);
  return keepsItems ? [...added, ...argumentsOf(call2, 0)] : added;
}

// src/guards/patterns/records.ts
function findColumn({ owner, name }, project) {
  const quoting = [...owner.relatives].find(({ inProject, file }) => inProject && quotes(file, name));
  if (quoting) return locate(quoting);
  return project.catalogue.findMention(name, ({ kind, word }) => kind === "string" && word === name)?.location;
}
function hiddenAttribute(location, { owner, name }) {
  const message = `suggests that ${owner.name} has an attribute ${name}, which the property would hide.`;
  return possible("model-attribute", location, message);
}

// src/frameworks/laravel/eloquent.ts
var SLEEPS_WITH_HOOKS = { packages: ["laravel/framework", "illuminate/database"], since: ["12.38"] };
var MUTATOR = /^(?:get|set).+Attribute$/i;
var models = below("Illuminate\\Database\\Eloquent\\Model");
function findAttributeMethod(change) {
  const { owner, name } = change;
  const mutator = `${name.replaceAll("_", "")}attribute`;
  const method = owner.family.map((member) => conventionalMethod(member, ["get", "set"], mutator) ?? member.findMethod(lower(name))).find(Boolean);
  return method && !isReplaced(method, change) ? locate(method) : void 0;
}
var eloquentProperty = (change, { project }) => {
  const { owner, name, field: field2 } = change;
  const model = findInFamily(models(project), owner);
  if (!model) return void 0;
  const onModel = (reason, clause) => traced(reason, model, `declares an Eloquent model, ${clause}.`);
  if (/.Attribute$/.test(name)) return onModel("model-attribute", `which calls the mutator of ${name}`);
  const hidden = isExposed(change) ? findColumn(change, project) ?? findAttributeMethod(change) : void 0;
  if (hidden) return hiddenAttribute(hidden, change);
  if (!isHooked(change)) return void 0;
  if (field2) return onModel("serialized", `whose __sleep() leaves out a hooked property such as $${name}`);
  if (isMet(SLEEPS_WITH_HOOKS, project)) return void 0;
  const needed = describeRequirement(SLEEPS_WITH_HOOKS, project);
  return onModel("framework-version", `which cannot be serialised with a virtual property before ${needed}`);
};
var eloquentMutator = ({ owner, facts }, _, { project }) => {
  const model = MUTATOR.test(facts.name) ? findInFamily(models(project), owner) : void 0;
  return model && traced("model-attribute", model, `declares an Eloquent model, which calls ${facts.name}() by convention.`);
};

// src/frameworks/laravel/facades.ts
var REAL_TIME = /^Facades\\/i;
function rootsOf(facade, project) {
  const accessor2 = facade.findMethod("getfacadeaccessor");
  if (!accessor2?.owner.inProject) return void 0;
  return [...reaching(project, [resultOf(accessor2)], "value", true).keys()];
}
function realTimeRoot(name, { hierarchy }) {
  return REAL_TIME.test(name) ? hierarchy.projectClass(name.replace(REAL_TIME, "")) : void 0;
}
var swappedRoots = perProject((project) => {
  const calls = callsNamed(project, "shouldreceive", "expects", "spy", "partialmock");
  return calls.filter(({ facts }) => facts.form === "static").flatMap((call2) => {
    const name = classCalled(call2);
    const facade = project.hierarchy.projectClass(name);
    const roots = facade ? rootsOf(facade, project) ?? [] : [realTimeRoot(name, project) ?? []].flat();
    return roots.map((root) => doubleAt(call2, root));
  });
});
var swappedFacadeRoots = [doubleGuard(swappedRoots), ...expectedResultGuards(swappedRoots)];
var facadeRoots = perProject((project) => {
  const accessors = project.catalogue.methods.get("getfacadeaccessor") ?? [];
  return accessors.map(({ owner }) => rootsOf(owner, project) ?? []);
});
function mayBeRoot(owner, project) {
  const leadsTo = (roots) => roots.length === 0 || roots.some((root) => root.overlaps(owner));
  return facadeRoots(project).some(leadsTo) || [...owner.relatives].some(({ name }) => name.startsWith("Illuminate\\"));
}
var aliasingFiles = perProject((project) => {
  const files = /* @__PURE__ */ new Map();
  for (const file of project.hierarchy.files) {
    for (const [key] of literalsOf(file).keys) if (/^[A-Z]/.test(key)) append(files, lower(key), file);
  }
  for (const { file, facts } of callsNamed(project, "alias")) {
    append(files, lower(stringAt(file, facts.args[0]) ?? ""), file);
  }
  return files;
});
function mayStandFor(alias, call2, owner, project) {
  if (REAL_TIME.test(alias.name)) return realTimeRoot(alias.name, project)?.overlaps(owner) ?? false;
  const files = aliasingFiles(project).get(alias.key) ?? [];
  if (files.some((file) => projectClassesIn(file, project).some((named) => named.overlaps(owner)))) return true;
  const mayBeAlias = files.length > 0 || !alias.name.includes("\\");
  return mayBeAlias && call2.facts.form === "static" && mayBeRoot(owner, project);
}
var aliasedCall = ({ owner, facts }, _, { project }) => {
  if (facts.visibility !== "public" || !usesLaravel(project)) return void 0;
  for (const call2 of callsNamed(project, facts.key)) {
    const receivers = project.typeOf(call2.file, call2.facts.target).atoms.map((atom) => atom.class);
    const alias = receivers.find((receiver) => receiver.missing && mayStandFor(receiver, call2, owner, project));
    if (!alias) continue;
    const message = `calls ${facts.name}() on ${alias.name}, which may be a facade or an alias of ${owner.name}.`;
    return possible("unknown-receiver", locate(call2), message);
  }
  return void 0;
};

// src/frameworks/laravel/keys.ts
var METHODS = `average avg contains containsstrict countby doesntcontain duplicates duplicatesstrict every firstorfail
  firstwhere groupby implode keyby max median min mode partition pluck select sole some sort sortby sortbydesc sortdesc
  sum unique uniquestrict value where wherebetween wherein whereinstrict wherenotbetween wherenotin wherenotinstrict
  wherenotnull wherenull wherestrict`.split(/\s+/);
var FUNCTIONS = ["data_get", "data_has", "data_set", "data_fill", "data_forget", "object_get", "array_pluck"];
var KEY_PATH_RULE = {
  names: exactly([...METHODS, ...FUNCTIONS].join(" ")),
  record(scope, call2, args) {
    const hasPath = args.items.some(({ value }) => value.kind === "string" && value.value.includes("."));
    if (hasPath) recordLiteralArguments(scope, call2, args);
  }
};
function keysAt(call2, position, project) {
  const { file, facts } = call2;
  const value = facts.args[position];
  const literal = facts.literals?.[position];
  if (typeof literal === "string") return literal.split(".").filter((step) => step !== "*");
  if (value === void 0) return [];
  const patterns = namePatterns(project.hierarchy, file, value);
  if (!patterns.includes("*")) return patterns;
  const { flags, atoms } = project.typeOf(file, value);
  const isKey = atoms.length === 0 && (flags & (STRING | ARRAY | OPEN)) !== 0;
  return isKey && (facts.args.length > 1 || !/contain|^some$/.test(facts.name)) ? ["*"] : [];
}
function lookUpBy(call2, project) {
  const { form, name } = call2.facts;
  const hasSubject = form === "function" ? leavesProject(call2, project) : isArrCall(call2);
  if (!hasSubject && !mayBeOnCollection(call2, project)) return [[], []];
  const first = hasSubject ? 1 : 0;
  const positions = name.endsWith("pluck") || call2.facts.labels ? [first, first + 1] : [first];
  const objects = hasSubject ? argumentsOf(call2, 0) : [{ ...receiverOf(call2), location: locate(call2) }];
  return [objects, positions.flatMap((position) => keysAt(call2, position, project))];
}
var askedObjects = perProject((project) => {
  const objects = /* @__PURE__ */ new Map();
  if (!usesLaravel(project)) return objects;
  for (const call2 of callsNamed(project, ...METHODS, ...FUNCTIONS.map((name) => `${name}()`))) {
    const [sinks, keys] = lookUpBy(call2, project);
    for (const key of keys) for (const sink of sinks) append(objects, key, sink);
  }
  return objects;
});
var askedClasses = perProject(() => /* @__PURE__ */ new Map());
function classesAskedFor(key, project) {
  return cached(askedClasses(project), key, () => {
    const asked = askedObjects(project).get(key) ?? [];
    return reaching(project, [...asked, ...collectedIn(asked, project)], key === "*" ? "json" : "everything");
  });
}
var keyedLookUp = (change, { project }) => {
  const { owner, name } = change;
  if (!isExposed(change) || replacesMagic(change) && owner.findMethod("__isset")) return void 0;
  for (const key of askedObjects(project).keys()) {
    const trace = matchesPattern(key, name) ? findInFamily(classesAskedFor(key, project), owner) : void 0;
    if (trace) {
      return suspected("state-observed", trace, `may look up ${name} on a ${owner.name}, where it is not set today.`);
    }
  }
  return void 0;
};

// src/guards/patterns/queues.ts
function queueGuard(queued2) {
  return (change, { project }) => {
    const { owner, name } = change;
    const trace = losesStoredData(change) ? findInFamily(queued2(project), owner) : void 0;
    return trace && traced("queued", trace, `puts ${owner.name} in a queue, where waiting objects would lose $${name}.`);
  };
}

// src/frameworks/laravel/queues.ts
var SKIPS_VIRTUAL = { packages: ["laravel/framework", "illuminate/queue"], since: ["12.15"] };
var JOB_OPTIONS = words(`afterCommit backoff connection delay deleteWhenMissingModels failOnTimeout maxExceptions
  messageGroup middleware queue retryAfter retryUntil shouldBeEncrypted timeout timeoutAt tries uniqueFor uniqueId`);
var jobs = below("Illuminate\\Contracts\\Queue\\ShouldQueue");
var modelSerializers = below("Illuminate\\Queue\\SerializesModels");
function selfOf(owner) {
  const { file } = owner;
  const isOwn = (term) => term[0] === "this" && file.classes[term[1]] === owner;
  const values = file.valuesOf("this").filter((value) => isOwn(file.term(value)));
  return values.map((value) => ({ file, value, location: locate(owner) }));
}
var queued = perProject((project) => {
  const selves = [...jobs(project).keys()].flatMap(selfOf);
  return new Map([...reaching(project, selves, "everything"), ...jobs(project)]);
});
var queuedJob = queueGuard(queued);
var jobOption = (change, { project }) => {
  const { owner, name } = change;
  const job = isExposed(change) && JOB_OPTIONS.has(name) ? findInFamily(jobs(project), owner) : void 0;
  return job && traced("public-state", job, `declares a queued job, whose public $${name} Laravel takes for an option.`);
};
var serializesModels = (change, { project }) => {
  const { owner, field: field2, name } = change;
  const trace = findInFamily(modelSerializers(project), owner);
  if (!trace) return void 0;
  if (field2 && (isExposed(change) || isHooked(change))) {
    return traced(
      "queued",
      trace,
      `uses SerializesModels, which would not restore $${name} of a waiting job as it was.`
    );
  }
  if (!isHooked(change) || isMet(SKIPS_VIRTUAL, project)) return void 0;
  const needed = describeRequirement(SKIPS_VIRTUAL, project);
  return traced(
    "framework-version",
    trace,
    `uses SerializesModels, which writes to a virtual property before ${needed}.`
  );
};

// src/frameworks/laravel/routes.ts
var ACTIONS = /^(?!__construct)/;
var VERBS = ["get", "post", "put", "patch", "delete", "options", "any", "match", "fallback", "addroute"];
var RESOURCES = ["resource", "resources", "apiresource", "apiresources", "singleton", "apisingleton", "controller"];
var ROUTERS = /^(?:Route|(?:Illuminate|Laravel\\Lumen)\\.*\\(?:Route|Router|RouteRegistrar|Registrar))$/;
function mayBeOnRouter(call2, project) {
  const receiver = project.typeOf(call2.file, call2.facts.target);
  if (!isOpen(receiver)) {
    return receiver.atoms.some((atom) => [...atom.class.ancestors].some(({ name }) => ROUTERS.test(name)));
  }
  const source = receiverCall(call2);
  if (source?.facts.form === "static") return mayBeOnRouter(source, project);
  return call2.facts.form === "method" && call2.facts.name !== "singleton";
}
function actionResults(call2, project) {
  const { file, facts } = call2;
  const isResource = RESOURCES.includes(facts.name);
  const actions = isResource || facts.name === "fallback" ? facts.args : facts.args.slice(1);
  return actions.flatMap((value) => {
    const type2 = project.typeOf(file, value);
    const atoms = [...type2.atoms, ...type2.element?.atoms ?? []];
    const closures = atoms.flatMap(({ closure }) => closure ?? []).map((closure) => resultOf(closure));
    const controllers = atoms.filter(({ form }) => form === "name").flatMap((atom) => [...atom.class.ancestors]);
    const term = file.term(value);
    const method = term[0] === "tuple" ? stringAt(file, term[2]) : "__invoke";
    const keys = isResource || !method || method.includes("\\") ? ACTIONS : exactly(lower(method));
    return [
      ...closures,
      ...resultsOf(
        controllers.filter(({ inProject }) => inProject),
        keys,
        project
      )
    ];
  });
}
function routeResults(project) {
  if (!usesLaravel(project)) return [];
  const routes = callsNamed(project, ...VERBS, ...RESOURCES).filter((call2) => mayBeOnRouter(call2, project));
  const controllers = project.input.packages.has("laravel/framework") ? project.classes.filter(({ name }) => name.includes("\\Controllers\\")) : [];
  return [...resultsOf(controllers, ACTIONS, project), ...routes.flatMap((call2) => actionResults(call2, project))];
}

// src/frameworks/laravel/responses.ts
function encodedValues2(project) {
  if (!usesLaravel(project)) return [];
  const encoding = callsNamed(project, "tojson", "toprettyjson").filter((call2) => mayBeOnCollection(call2, project));
  const collections = encoding.map((call2) => ({ ...receiverOf(call2), location: locate(call2) }));
  const observed = (project.catalogue.observations.get("json") ?? []).map((observation2) => ({
    file: observation2.file,
    value: observation2.facts.value,
    location: locate(observation2)
  }));
  const responses = callsNamed(project, "response()").filter((call2) => leavesProject(call2, project));
  const contents = [...responses, ...constructionsOf(project).get("Illuminate\\Http\\Response") ?? []];
  return [
    ...withDerivedOpened([...routeResults(project), ...collections], project),
    ...collectedIn(observed, project),
    ...contents.flatMap((call2) => argumentsOf(call2, 0))
  ];
}
var encodedResponse = encodingGuard({
  calls: ["json", "jsonp"],
  staticCalls: [
    ["from", /^Js$/],
    ["encode", /^Js$/],
    ["make", /^Response$/],
    ["render", /^Inertia$/]
  ],
  results: [
    ["Illuminate\\Http\\Resources\\Json\\JsonResource", /^(?:toarray|with)$/],
    ["Illuminate\\Notifications\\Notification", /^to(?:array|database|broadcast)$/],
    ["Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast", /^broadcastwith$/],
    ["Illuminate\\Routing\\Controller", ACTIONS],
    ["Illuminate\\Database\\Eloquent\\Model", /^get.+attribute$/]
  ],
  values: encodedValues2
});

// src/facts/text/php-values.ts
var LONGEST_EXPRESSION = 2e3;
var CHAIN = String.raw`\$\w{1,50}(?:\??->\w{1,50}(?:\(\))?|\[[^[\]]{0,50}\]){0,8}`;
var CHAINS = new RegExp(String.raw`(?<!\b(?:count|isset|empty|array_keys)\()${CHAIN}`, "g");
var PARAMETERS = /\b(?:fn|function) ?\([^()]*\)/g;
var REDUCED = /\.(?:count|sum|avg|pluck|keys|implode|join|isEmpty|map|flatMap|mapWithKeys)$/;
var BINDINGS = [/\$(\w{1,50})(?:\[[^[\]]{0,50}\]){0,4}\s{0,9}(?:\?\?|\+)?=(?![=>])/g, /['"](\w{1,50})['"]\s{0,9}=>/g];
var LOOPS = [
  String.raw`(?<source>${CHAIN})[^$\n]{0,60}?\sas\s{1,9}(?:\$\w{1,50}\s{0,9}=>\s{0,9})?\$(?<name>\w{1,50})`,
  String.raw`(?<source>${CHAIN})[^$\n]{0,60}?\((?:static )?(?:fn|function) ?\([\w\\? ]{0,80}\$(?<name>\w{1,50})`
].map((source) => new RegExp(source, "g"));
function readBindings(file, code, syntax, references) {
  for (const pattern of [...BINDINGS, ...syntax.bindings ?? []]) {
    for (const { 0: whole, 1: written2 = "", index } of code.matchAll(pattern)) {
      const name = written2.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
      references.bind(file, name, () => chainsIn(expressionAt(code, index + whole.length)));
    }
  }
  for (const pattern of [...LOOPS, ...syntax.loops ?? []]) {
    for (const { groups: { source = "", name = "" } = {} } of code.matchAll(pattern)) {
      references.bind(file, name, () => [dotted(source).replace(REDUCED, "")]);
    }
  }
}
function expressionAt(code, start) {
  const text = code.slice(start, start + LONGEST_EXPRESSION);
  let depth = 0;
  for (const { 0: sign, index } of text.matchAll(/'[^'\n]*'|"[^"$\n]*"(?!\$)|[()[\]{},;"]|@end|\?>/g)) {
    if (/^[([{]/.test(sign)) depth++;
    else if (depth > 0 && /^[)\]}]/.test(sign)) depth--;
    else if (depth === 0 && !/^['"]./.test(sign)) return text.slice(0, index);
  }
  return text;
}
function chainsIn(expression) {
  const chains = expression.replace(PARAMETERS, "").match(CHAINS) ?? [];
  return [...new Set(chains)].map(dotted).filter((chain) => !REDUCED.test(chain));
}
function dotted(chain) {
  return (chain.replace(/\[[^\]]*\]/g, "").match(/\w+/g) ?? []).join(".");
}

// src/facts/text/php-expressions.ts
var MEMBER2 = /(->|::)[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|[${])/g;
var QUOTED_ACCESSOR = /['"]((?:get|set|is|has)\w+)['"]/gi;
var PHP_ENCODERS = /\b(?:json_encode|get_object_vars) ?\(/;
var QUIET_BEFORE = /(?:isset|empty|ifset|optional)[ (]+\$[\w>()?-]*$/;
var QUIET_AFTER = /^[\w>-]*\s*(?:\?\?|\|\s*default\b)/;
function phpExpressionReader(syntax) {
  const encoders = new RegExp(anyOf([syntax.encoders, PHP_ENCODERS]), "g");
  return (file, references) => {
    const code = syntax.codeIn(file.text);
    if (!code.includes("$") && !code.includes("->")) return;
    readBindings(file, code, syntax, references);
    readMembers(file, code, references);
    for (const { 1: name = "", index } of code.matchAll(QUOTED_ACCESSOR)) references.addMethod(file, index, name);
    for (const { 0: encoder, index: offset } of code.matchAll(encoders)) {
      const encoded = encoder.endsWith("(") ? expressionAt(code, offset + encoder.length) : tagBefore(code, offset);
      for (const name of chainsIn(encoded)) references.encoded.push({ file, offset, name });
    }
  };
}
function tagBefore(code, offset) {
  const before = textBefore(code, offset);
  return before.slice(before.lastIndexOf("{") + 1);
}
function readMembers(file, code, references) {
  for (const { 0: whole, 1: operator, 2: name, index: offset } of code.matchAll(MEMBER2)) {
    if (code[offset - 1] === "-") continue;
    const receiver = nameBefore(code, offset);
    const rest = textAfter(code, offset + whole.length);
    const called2 = /^\s*\(/.test(rest);
    const isCall2 = called2 || code[offset - receiver.length - 1] === "{";
    if (name && isCall2 && hasAccessorPrefix(name)) references.addMethod(file, offset, name);
    if (operator === "::" || called2) continue;
    if (name) {
      const quiet = QUIET_AFTER.test(rest) || QUIET_BEFORE.test(textBefore(code, offset));
      references.addMember("properties", { file, offset, name, receiver, called: called2, quiet });
    } else {
      references.computed.push({ file, offset, name: chainBefore(code, offset) });
    }
  }
}

// src/query/views.ts
function startsWithText({ file, facts }) {
  const term = file.term(facts.args[0] ?? UNKNOWN);
  return term[0] === "string" || term[0] === "type" && term[1][0] === "string";
}
function renderCallsNamed(project, ...keys) {
  return callsNamed(project, ...keys).filter(
    (call2) => call2.facts.args.length > 0 && (startsWithText(call2) || leavesProject(call2, project))
  );
}
var renderCalls = perProject((project) => [
  ...new Set(project.frameworks.flatMap((framework) => framework.renderCalls?.(project) ?? []))
]);
var rendered = perProject((project) => {
  const values = renderCalls(project).flatMap((call2) => argumentsOf(call2));
  return reaching(project, withContents(values, project), "everything");
});
function isRendered(owner, project) {
  return findInFamily(rendered(project), owner) !== void 0;
}
function isNamedAfter(name, owner) {
  const stem = stemOf(name);
  const singulars = [stem, stem.replace(/s$/, ""), stem.replace(/ies$/, "y")];
  return name.length > 2 && singulars.includes(stemOf(shortName(owner.name)));
}
function mayConcern({ receiver }, owner, project) {
  if (owner.family.some((member) => isNamedAfter(receiver, member))) return true;
  return isRendered(owner, project);
}
function spells2(scope, name) {
  const { file } = scope;
  const isKey = literalsOf(file).keys.some(
    ([key, position]) => key === name && isInside(file.functions[position], scope)
  );
  return isKey || callsIn(scope).some(({ facts }) => facts.args.some((value) => stringAt(file, value) === name));
}
function templatesOf(scope) {
  return callsIn(scope).flatMap(({ facts }) => {
    const first = facts.literals?.[0];
    return typeof first === "string" ? [first] : [];
  });
}
function namesTemplate(text, path) {
  const fileName = path.slice(path.lastIndexOf("/") + 1);
  return text.endsWith(fileName) || text.endsWith(fileName.replace(/\..*/, ""));
}
var callsByVariable = perProject(() => /* @__PURE__ */ new Map());
function callsPassing(variable, template, project) {
  const passing = cached(
    callsByVariable(project),
    variable,
    () => renderCalls(project).filter(({ scope }) => spells2(scope, variable))
  );
  const namesIt = ({ scope }) => templatesOf(scope).some((text) => namesTemplate(text, template));
  if (!passing.some(namesIt)) return passing;
  return passing.filter((call2) => namesIt(call2) || templatesOf(call2.scope).every((text) => text.includes("*")));
}
function elementsNamed(variable, sink, entries) {
  const [kind, ...elements] = sink.file.term(sink.value);
  if (kind !== "array" || !Array.isArray(entries) || entries.length !== elements.length) return void 0;
  const keys = entries.map(([key]) => key);
  if (!keys.every((key) => typeof key === "string" && !key.includes("*"))) return void 0;
  const value = elements[keys.indexOf(variable)];
  return typeof value === "number" ? [{ ...sink, value }] : [];
}
function renderedAs(variable, template, project) {
  const named = [];
  const others = [];
  for (const call2 of callsPassing(variable, template, project)) {
    for (const [position, sink] of argumentsOf(call2).entries()) {
      const elements = elementsNamed(variable, sink, call2.facts.literals?.[position]);
      if (elements) named.push(...elements);
      else others.push(sink);
    }
  }
  return { named, others };
}

// src/frameworks/laravel/views.ts
var readExpressions = phpExpressionReader({
  codeIn: blanking([
    { opener: /\{\{--/, closer: "--}}" },
    // PHP's own tags run in any part of the file, and so do directives in an escaped echo.
    { opener: /(?<!@)@verbatim/, closer: "@endverbatim", mayRun: (content) => content.includes("<?") },
    { opener: /@\{\{(?!--)/, closer: "}}", mayRun: (content) => /@|<\?|\{\{/.test(content) },
    { opener: /(?<!@)@php\b(?! ?\()/, closer: "@endphp", mayRun: () => true }
  ]),
  encoders: /(?:@json|@js|\bJs::from|\bJs::encode) ?\(|->to(?:Pretty)?Json\b/,
  bindings: [/\s:([\w-]{1,50})=["']/g],
  loops: [new RegExp(String.raw`@each ?\([^,]{1,100},\s{0,9}(?<source>${CHAIN})\s{0,9},\s{0,9}['"](?<name>\w+)`, "g")]
});
var ECHOED_VARIABLE = /\{(?:\{|!!)\s{0,9}\$(\w{1,50})\s{0,9}(?:\}|!!)\}/g;
function readBlade(file, references) {
  readExpressions(file, references);
  for (const { 1: name = "", index: offset } of file.text.matchAll(ECHOED_VARIABLE)) {
    references.printed.push({ file, offset, name });
  }
}
function continuesView(call2) {
  const source = receiverCall(call2);
  if (!source) return false;
  const { name } = source.facts;
  return /(?:^|\\)(?:view|make|markdown)$/.test(name) || name === "with" && continuesView(source);
}
function viewCalls(project) {
  return [
    ...renderCallsNamed(project, "view", "view()", "share"),
    ...callsNamed(project, "make").filter((call2) => call2.facts.args.length > 1 && startsWithText(call2)),
    ...callsNamed(project, "with").filter(continuesView)
  ];
}

// src/frameworks/laravel/index.ts
var conventions = conventionGuards(
  {
    kind: "a Blade component",
    classes: below("Illuminate\\View\\Component"),
    exposure: "a variable of its view",
    calls: /./
  },
  { kind: "a mailable", classes: below("Illuminate\\Mail\\Mailable"), exposure: "a variable of its view" },
  {
    kind: "a broadcast event",
    classes: below(
      "Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast",
      "Illuminate\\Contracts\\Broadcasting\\ShouldBroadcastNow"
    ),
    exposure: "broadcast"
  }
);
var laravel = {
  name: "Laravel",
  buildProducts: {
    folders: /\/(?:bootstrap\/cache|storage\/framework)\/$/,
    content: /\$__env->|\/\*\*PATH .* ENDPATH\*\*\//
  },
  callRules: [{ names: exactly("view make markdown"), record: recordLiteralArguments }, KEY_PATH_RULE],
  templates: { ".blade.php": readBlade },
  contentsOf: collectedIn,
  renderCalls: viewCalls,
  guards: [
    eloquentProperty,
    ...conventions.guards,
    jobOption,
    queuedJob,
    serializesModels,
    encodedResponse,
    filledClassGuard(modelSerializers),
    keyedLookUp,
    ...swappedFacadeRoots
  ],
  methodGuards: [eloquentMutator, aliasedCall, ...conventions.methodGuards]
};

// src/frameworks/livewire/index.ts
var livewire = {
  name: "Livewire",
  ...conventionGuards({
    kind: "a Livewire component",
    classes: below("Livewire\\Component", "Livewire\\Form"),
    exposure: "sent to the browser",
    calls: /./,
    fills: true
  })
};

// src/facts/summary/calls/doubles.ts
function recordDouble(scope, call2, { start }, only) {
  if (call2.args.length === 0) return;
  const details = { only, call: scope.recorder.facts.calls.lastIndexOf(call2) };
  observe(scope, "double", firstArgument(call2), "a test double", start, details);
}
function recordStub(scope, node, double) {
  return node.args.items.length === 1 && recordFirstAsMethod(scope, "stub", double, node);
}
function callNamed(node, names2, count) {
  if (node?.kind !== "methodCall" || node.nullsafe || node.name.kind !== "identifier") return void 0;
  return names2.test(lower(node.name.text)) && hasPlainArguments(node.args, count) ? node : void 0;
}
function hasPlainArguments({ items, placeholder }, count) {
  return !placeholder && items.length === count && items.every(({ spread, name }) => !spread && name === void 0);
}
function recordConstantStub(scope, { double, naming, last, answer }) {
  const { recorder } = scope;
  const position = recorder.positionOf(naming) + 1;
  const stub = recorder.facts.calls[position];
  const name = naming.args.items[0]?.value;
  const result = resultGivenBy(scope, answer);
  const variable = variableOf(double);
  if (stub?.named !== "stub" || !name || !result || variable === void 0) return;
  if (recorder.commentsIn(double.end, last.end).length > 0) return;
  stub.stub = { calls: { start: double.end, end: last.end }, name: spanOf(name), ...result };
  scope.variables.narrow(variable, recorder.add(["passed", stub.target, position, 0]));
}
function variableOf(node) {
  if (node.kind === "variable") return node.name === "this" ? void 0 : node.name;
  const field2 = ownField(node);
  return field2 === void 0 ? void 0 : `this->${field2}`;
}
function resultGivenBy({ recorder }, answer) {
  if (typeof answer === "string") return { answer, value: recorder.type(answer) };
  const node = answer.args.items[0]?.value;
  const call2 = recorder.facts.calls[recorder.positionOf(answer)];
  const bindsLoosely = node?.kind === "binary" && ["and", "or", "xor"].includes(node.operator);
  if (!node || !call2 || bindsLoosely || recorder.multilineTextIn(node.start, node.end).length > 0) return void 0;
  return { answer: spanOf(node), value: firstArgument(call2) };
}

// src/frameworks/mockery/chains.ts
var STUBBERS = ["shouldreceive", "shouldnotreceive", "allows", "expects"];
var CHAIN2 = /^\w+(?:->\w+)+$/;
function chainsIn2(literal, ofMaker) {
  const texts = Array.isArray(literal) ? literal.map(([key, value]) => ofMaker ? key : key ?? value) : [];
  if (!ofMaker && !Array.isArray(literal)) texts.push(literal);
  return texts.filter((text) => typeof text === "string");
}
function isMaker2({ facts: { form, name } }) {
  return MOCKERY_MAKERS.includes(form === "function" ? `${shortName(name)}()` : name);
}
function classesStubbedBy(call2, project) {
  const makers = isMaker2(call2) ? [call2] : originsOf(project, [receiverOf(call2)]);
  if (!makers.every(isMaker2)) return [];
  return makers.flatMap((maker) => doublesMadeBy(maker, project)).map((double) => double.class);
}
function resultsOf2(methods, project) {
  const results = methods.map((method) => {
    const declared2 = doubledResults(method, project);
    if (declared2.length > 0) return declared2;
    return project.typeOf(method.file, method.facts.returns).atoms.map((atom) => atom.class);
  });
  return results.some((classes) => classes.length === 0) ? [] : results.flat();
}
function followChain(chain, call2, start, stubs2, project) {
  const keys = chain.split("->").map(lower);
  let classes = start;
  for (const [position, key] of keys.entries()) {
    const declared2 = classes.flatMap((owner) => owner.findMethod(key) ?? []);
    if (declared2.length === 0) cached(stubs2.loose, key, () => locate(call2));
    for (const owner of classes) stubs2.doubles.push(doubleAt(call2, owner, [key]));
    if (position === keys.length - 1) return;
    const methods = declared2.length > 0 ? declared2 : project.catalogue.methods.get(key) ?? [];
    for (const link of methods.flatMap((method) => doubledResults(method, project))) {
      stubs2.links.push(doubleAt(call2, link));
    }
    classes = [...new Set(resultsOf2(methods, project))];
  }
}
var stubsOf = perProject((project) => {
  const stubs2 = { doubles: [], links: [], loose: /* @__PURE__ */ new Map() };
  const calls = callsNamed(project, ...STUBBERS, ...MOCKERY_MAKERS);
  const spelled = /* @__PURE__ */ new Set();
  for (const call2 of calls) {
    const chains = call2.facts.literals?.flatMap((literal) => chainsIn2(literal, isMaker2(call2))) ?? [];
    const classes = chains.length > 0 ? classesStubbedBy(call2, project) : [];
    for (const chain of chains) {
      spelled.add(`${call2.file.path} ${chain}`);
      followChain(chain, call2, classes, stubs2, project);
    }
  }
  const firstCalls = new Map(calls.toReversed().map((call2) => [call2.file, call2]));
  for (const [file, call2] of firstCalls) {
    for (const [text] of literalsOf(file).strings) {
      if (CHAIN2.test(text) && !spelled.has(`${file.path} ${text}`)) followChain(text, call2, [], stubs2, project);
    }
  }
  return stubs2;
});
var stubGuards = [
  doubleGuard((project) => stubsOf(project).doubles),
  replacedMethodGuard(
    ({ owner, facts }, project) => owner.facts.final ? void 0 : stubsOf(project).loose.get(facts.key)
  ),
  abstractPropertyGuard((owner, project) => stubsOf(project).links.filter((link) => link.class.is(owner))),
  ...expectedResultGuards((project) => stubsOf(project).links)
];

// src/frameworks/mockery/index.ts
function recordLooseChains(scope, _, { items }) {
  const isSpelled = ({ value }) => value.kind === "array" ? !value.items.some((item) => item?.spread) : ["string", "classConstant"].includes(value.kind);
  if (!items.every(isSpelled)) recordAllStrings(scope);
}
function doubleMadeBy({ recorder }, { form, target, args }) {
  const [maker, doubled] = [target, args[0] ?? UNKNOWN].map((value) => recorder.term(value));
  const isMockery = form === "static" && maker?.[0] === "className" && maker[1] === "Mockery";
  if (!isMockery || args.length !== 1 || doubled?.[0] !== "className") return void 0;
  return recorder.add(["type", [`\\${doubled[1]}`]]);
}
function recordAnswer(scope, last) {
  const written2 = last.name.kind === "identifier" ? lower(last.name.text) : "";
  const constant = last.args.items.length === 0 ? /null|true|false/.exec(written2)?.[0] : void 0;
  const answer = constant ?? callNamed(last, /^andreturns?$/, 1);
  const naming = callNamed(last.object, /^(?:shouldreceive|allows)$/, 1);
  if (answer && naming) recordConstantStub(scope, { double: naming.object, naming, last, answer });
}
var mockery = {
  name: "Mockery",
  callRules: [
    {
      names: exactly("mock spy"),
      record: (scope, call2, args) => recordDouble(scope, call2, args),
      result: doubleMadeBy
    },
    { names: /^andreturn(?:s|null|true|false)?$/, statement: recordAnswer },
    { names: exactly("shouldreceive shouldnotreceive shouldhavereceived allows expects"), intercept: recordStub },
    { names: exactly([...MAKERS, ...STUBBERS].join(" ")), record: recordLiteralArguments },
    { names: exactly([...MAKERS, "shouldreceive", "allows"].join(" ")), record: recordLooseChains }
  ],
  modelled: /^(?:Mockery|Hamcrest)[\\_]/i,
  skipsConstructor: ({ file }) => hasCall(file, /^(?:makepartial|partialmock|passthru)$/),
  doubleWords: {
    compares: /^(?:with|mustbe|anyof|notanyof|not|contains|hasvalue|subset|issame|isequal)$/,
    answers: /^(?:andreturns?|andreturnvalues)$/,
    takesCallback: /^(?:andreturnusing|withargs|on|capture)$/,
    givesSelf: /^andreturnself$/,
    givesArgument: /^(?:andreturnarg|capture)$/,
    keepsMethods: /^(?:makepartial|partialmock|passthru|shoulddefermissing)$/,
    skipsConstructor: /^(?:mock|spy)$/
  },
  guards: [spelledDouble, ...stubGuards, ...resultDoubles]
};

// src/frameworks/monolog/index.ts
var LEVELS = ["emergency", "alert", "critical", "error", "warning", "notice", "info", "debug"];
var LOGGER = /(?:Logger|LoggerInterface|LogManager|(?:^|\\)Log)$/;
var CONTEXT_POSITIONS = [
  [[...LEVELS, ...LEVELS.map((level) => `add${level}`), "logger()", "info()"], 1],
  [["log", "addrecord", "write"], 2],
  [["withcontext", "sharecontext"], 0]
];
function mayReachLibrary(call2, project) {
  const { form, name, target } = call2.facts;
  const { functions: functions2 } = project.targetsOf(call2);
  const isStandard = functions2.some(({ file }) => file.origin === "builtin");
  if (!isStandard && !leavesProject(call2, project)) return false;
  const receiver = project.typeOf(call2.file, target);
  if (form === "function" || isOpen(receiver)) return name !== "write";
  return receiver.atoms.some((atom) => [...atom.class.ancestors].some((ancestor) => LOGGER.test(ancestor.name)));
}
function contexts(project) {
  const passed = CONTEXT_POSITIONS.flatMap(
    ([keys, position]) => callsNamed(project, ...keys).filter((call2) => call2.facts.args.length > 0 && mayReachLibrary(call2, project)).flatMap((call2) => call2.facts.form === "method" ? argumentsOf(call2, position) : argumentsOf(call2))
  );
  const processors = callsNamed(project, "pushprocessor").filter((call2) => leavesProject(call2, project)).flatMap(({ file, facts }) => project.typeOf(file, facts.args[0] ?? UNKNOWN).atoms).flatMap((atom) => invokedBy(atom) ?? []);
  return [...passed, ...processors.map((processor) => resultOf(processor))];
}
function printsItself(owner) {
  return owner.isA("Throwable") || owner.findMethod("__tostring") !== void 0 && !owner.isA("JsonSerializable");
}
var logged = perProject((project) => {
  const reached2 = [...reaching(project, withContents(contexts(project), project), "json")];
  const encoded = reached2.filter(([owner]) => !printsItself(owner));
  const held = encoded.flatMap(
    ([{ ancestors }, { location }]) => [...ancestors].flatMap(({ fields: fields2 }) => [...fields2.values()]).filter(({ facts }) => facts.visibility === "public").flatMap((field2) => valuesStoredIn(field2, project)).map((value) => ({ ...value, location }))
  );
  return new Map([...reaching(project, held, "json"), ...encoded]);
});
var loggedProperty = (change, { project }) => {
  const { owner, name } = change;
  const trace = isExposed(change) || isReshaped(change) ? findInFamily(logged(project), owner) : void 0;
  return trace && suspected("state-observed", trace, `logs a ${owner.name}, and the record may now show $${name}.`);
};
var monolog = { name: "Monolog", guards: [loggedProperty] };

// src/frameworks/mustache/index.ts
function readMustache(file, references) {
  for (const { 1: path = "", index: offset } of file.text.matchAll(/\{\{[{#^&]?[ \t]*([\w.]+)/g)) {
    let receiver = "";
    for (const name of path.split(".")) {
      if (hasAccessorPrefix(name)) references.addMethod(file, offset, name);
      references.addMember("properties", { file, offset, name, receiver, called: false, quiet: true });
      receiver = name;
    }
  }
}
var mustache = {
  name: "Mustache",
  buildProducts: { content: /^\s*class __Mustache_\w+ extends /m },
  templates: { ".mustache": readMustache }
};

// src/frameworks/nette/index.ts
var withoutComments = blanking([{ opener: /(?<!['"])\{\*/, closer: "*}" }]);
var SWITCHES_SYNTAX = /\{syntax\s|\sn:(?:inner-|tag-)?syntax\b/;
var readExpressions2 = phpExpressionReader({
  codeIn: (text) => SWITCHES_SYNTAX.test(text) ? text : withoutComments(text),
  encoders: /\|json(?:_encode)?\b/,
  bindings: [/[\s,(](\w{1,50})(?::| ?=>) ?(?=[$[])/g]
});
function readScripts(file, references) {
  let isInScript = false;
  for (const { 0: sign, index: offset } of file.text.matchAll(/<\/?script\b|\{=?(?=[$[])/gi)) {
    if (sign.startsWith("<")) isInScript = sign[1] !== "/";
    else if (isInScript) {
      const printed = expressionAt(file.text, offset + sign.length);
      for (const name of chainsIn(printed)) references.encoded.push({ file, offset, name });
    }
  }
}
function readLatte(file, references) {
  readExpressions2(file, references);
  readScripts(file, references);
}
function readAssignments({ file, code }, references) {
  for (const { 1: name = "", index } of code.matchAll(/- \$(\w+) ?=/g)) references.addAssigned(file, index, name);
}
var nette = {
  name: "Nette",
  buildProducts: {
    folders: /\/temp\/cache\/$/,
    content: /^(?:final )?class (?:Template_?[\da-f]{10}|Container_[\da-f]{10}) extends /m
  },
  callRules: [{ names: exactly("rendertostring"), record: recordLiteralArguments }],
  templates: { ".latte": readLatte },
  readConfiguration: readAssignments,
  renderCalls: (project) => renderCallsNamed(project, "rendertostring"),
  guards: [encodingGuard({ calls: ["sendjson"] })]
};

// src/frameworks/phing/index.ts
var phing = {
  name: "Phing",
  ...conventionGuards({
    kind: "a Phing task or type",
    classes: below("Phing\\ProjectComponent", "ProjectComponent"),
    calls: /^set/i
  })
};

// src/frameworks/phpspec/index.ts
var collaborators = perProject((project) => {
  const specs = project.hierarchy.resolve("PhpSpec\\ObjectBehavior").descendants;
  return specs.flatMap((spec) => [...spec.methods.values()]).flatMap((method) => collaboratorsOf(method, project));
});
function collaboratorsOf(method, project) {
  const classes = method.facts.parameters.flatMap(({ type: type2 }) => projectClassesInType(type2, project));
  return classes.map((doubled) => ({ class: doubled, location: locate(method), scope: method }));
}
var phpspec = {
  name: "phpspec",
  guards: [doubleGuard(collaborators), ...prophesiedResultGuards(collaborators)]
};

// src/frameworks/phpunit/call-rules.ts
var MAKES_DOUBLE = /^(?:getmock.*|(?:create|make|build|new|partial|named)\w*(?:mock|stub|double)\w*|stub|double)$/;
var RETURNS_DOUBLE = /^(?:create(?:configured|partial)?(?:mock|stub)|getmock|getmockforabstractclass)$/;
var COMPARES_TEXT = /^(?:assert(?:not)?(?:equals|same)|assertstring\w+|expect(?:exceptionmessage|deprecation))$/;
var LOOKS_LIKE_DUMP = /\0|:pr| \{/;
var PHPUNIT_CALL_RULES = [
  {
    names: /^assert/,
    record(scope, call2, { start }) {
      if (scope.recorder.serializes) inspect(scope, call2.args, start, true);
    }
  },
  { names: exactly("assertinstanceof"), record: narrowAsserted },
  {
    // Text that is only compared names no method to be called.
    names: COMPARES_TEXT,
    isInert: (argument) => argument.kind === "string" && !isName(argument.value) && !LOOKS_LIKE_DUMP.test(argument.value)
  },
  {
    names: exactly("expectexceptionmessage expectexceptionmessagematches"),
    record(scope) {
      scope.function.readsErrors = true;
    }
  },
  {
    names: exactly("expectexception setexpectedexception assertthrows"),
    record(scope, call2) {
      const className = classNameAt(scope, firstArgument(call2));
      if (className !== void 0) noteCaught(scope, className);
    }
  },
  { names: MAKES_DOUBLE, record: (scope, call2, args) => recordDouble(scope, call2, args, replacedMethods(call2, args)) },
  { names: RETURNS_DOUBLE, result: doubleMadeBy2 },
  // The double's observation carries these lists.
  { names: exactly("onlymethods setmethods addmethods"), isInert: isListOfNames, record: narrowDouble },
  { names: exactly("createpartialmock"), isInert: (argument, position) => position === 1 && isListOfNames(argument) },
  { names: exactly("getmockforabstractclass"), record: narrowDouble },
  { names: exactly("method"), intercept: recordMethodStub },
  { names: exactly("willreturn will"), statement: recordAnswer2 }
];
function classNameAt({ recorder }, value) {
  const term = recorder.term(value);
  return term[0] === "className" || term[0] === "string" ? term[1].replace(/^\\/, "") : void 0;
}
function narrowAsserted(scope, call2, { items }) {
  const { recorder, variables } = scope;
  const className = classNameAt(scope, firstArgument(call2));
  const subject = items[1]?.value;
  if (subject?.kind !== "variable" || className === void 0 || className.includes("*")) return;
  variables.narrow(subject.name, recorder.add(["is", variables.get(subject.name), [`\\${className}`]]));
}
function namesIn2(node) {
  if (isConstant(node, "null")) return [];
  if (node?.kind !== "array") return void 0;
  const names2 = node.items.map((item) => item?.value.kind === "string" ? lower(item.value.value) : void 0);
  return names2.every((name) => name !== void 0) ? names2 : void 0;
}
function isListOfNames(argument) {
  return argument.kind === "array" && namesIn2(argument) !== void 0;
}
function replacedMethods({ name }, { items }) {
  if (name === "createpartialmock") return namesIn2(items[1]?.value) ?? [];
  if (name === "getmockforabstractclass") return namesIn2(items[6]?.value) ?? [];
  const listed = name === "getmock" ? namesIn2(items[1]?.value) : void 0;
  return listed?.length ? listed : void 0;
}
function narrowDouble(scope, call2, args) {
  if (call2.form !== "method") return;
  const { recorder } = scope;
  const doubled = builderOf(scope, call2)?.args[0];
  const double = recorder.facts.observations.findLast(({ kind, value }) => kind === "double" && value === doubled);
  const list3 = args.items[0]?.value;
  const names2 = namesIn2(list3) ?? [];
  const replacesAll = call2.name === "setmethods" && list3?.kind === "array" && list3.items.length === 0;
  if (!double) for (const name of names2) recorder.mention("string", name, args.start);
  else if (!replacesAll) double.only = [...double.only ?? [], ...names2];
}
function builderOf({ recorder }, call2) {
  let builder = call2;
  while (builder && builder.name !== "getmockbuilder") {
    const term = recorder.term(builder.target);
    builder = term[0] === "result" ? recorder.facts.calls[term[1]] : void 0;
  }
  return builder;
}
function doubleMadeBy2(scope, call2) {
  const className = classNameAt(scope, call2.args[0] ?? builderOf(scope, call2)?.args[0] ?? UNKNOWN);
  return className === void 0 ? void 0 : scope.recorder.add(["type", [`\\${className}`]]);
}
function recordMethodStub(scope, node, receiver) {
  const { recorder } = scope;
  const before = node.object.kind === "methodCall" ? recorder.facts.calls[recorder.positionOf(node.object)] : void 0;
  return recordStub(scope, node, before?.name === "expects" ? before.target : receiver);
}
function ownCall(node, name, count) {
  if (node?.kind !== "methodCall" && node?.kind !== "staticCall") return void 0;
  const isOwn = node.kind === "methodCall" ? isThis(node.object) : node.class.kind === "name";
  const isNamed = node.name.kind === "identifier" && lower(node.name.text) === name;
  return isOwn && isNamed && hasPlainArguments(node.args, count) ? node : void 0;
}
function recordAnswer2(scope, last) {
  const wrapped = callNamed(last, /^will$/, 1)?.args.items[0]?.value;
  const answer = callNamed(last, /^willreturn$/, 1) ?? ownCall(wrapped, "returnvalue", 1);
  const naming = callNamed(last.object, /^method$/, 1);
  if (!answer || !naming) return;
  const expectation = callNamed(naming.object, /^expects$/, 1);
  if (expectation && !ownCall(expectation.args.items[0]?.value, "any", 0)) return;
  recordConstantStub(scope, { double: (expectation ?? naming).object, naming, last, answer });
}

// src/frameworks/phpunit/index.ts
function skipsConstructor({ only, file }) {
  if (hasCall(file, /^createpartialmock$/)) return true;
  return only !== void 0 && (hasCall(file, /^disableoriginalconstructor$/) || !hasCall(file, /^getmockbuilder$/));
}
var phpunit = {
  name: "PHPUnit",
  callRules: PHPUNIT_CALL_RULES,
  inertFiles: /^\.?phpunit(?:[-.][\w.-]+)?\.xml(?:\.dist)?$/,
  // An assertion compares and prints both of its sides alike. Pest builds on PHPUnit.
  modelled: /^(?:PHPUnit|SebastianBergmann|Pest)[\\_]/i,
  skipsConstructor,
  doublesProperties,
  stubOfHook,
  doubleWords: {
    compares: /^(?:assert\w+|with|withconsecutive|equalto|identicalto|isinstanceof|containsidentical|containsequal)$/,
    answers: /^(?:will|willreturn(?:onconsecutivecalls|map)?)$/,
    wrapsAnswer: /^(?:returnvalue|returnvaluemap|onconsecutivecalls)$/,
    takesCallback: /^(?:willreturncallback|returncallback|callback)$/,
    givesSelf: /^(?:will)?returnself$/,
    givesArgument: /^(?:will)?returnargument$/,
    keepsMethods: /^(?:enableproxyingtooriginalmethods|setmethodsexcept|createtestproxy|getmockfortrait)$/,
    skipsConstructor: /^(?:createmock|createstub|createpartialmock|disableoriginalconstructor)$/
  },
  guards: [intersectionDouble, ...resultDoubles2, stubbedHook]
};

// src/frameworks/prophecy/index.ts
var prophecy = {
  name: "Prophecy",
  callRules: [
    { names: exactly(PROPHECY_MAKERS.join(" ")), record: (scope, call2, args) => recordDouble(scope, call2, args) }
  ],
  modelled: /^Prophecy\\/i,
  doubleWords: {
    compares: /^(?:exact|is)$/,
    takesCallback: /^(?:will|that|should)$/,
    addsType: /^(?:willimplement|willextend)$/,
    skipsConstructor: /^prophesi[sz]e$/
  },
  guards: prophesiedResultGuards((project) => partedByMaker(project, PROPHECY_MAKERS).made)
};

// src/flow/patterns.ts
function patternsOf(hierarchy, file, name) {
  return name === void 0 ? ["*"] : namePatterns(hierarchy, file, name);
}

// src/facts/text/configured-names.ts
var CONFIGURATION_FILE = /\.(?:ya?ml|neon|xml|json|ini|toml|properties|conf|cfg)(?:\.dist)?$/i;
var KEY = /\b(?:name|key)=["']([\w-]{1,80})|\b([A-Za-z_][\w-]{0,80})["']?[ \t]{0,9}[:=]|<([A-Za-z_][\w-]{0,80})/g;
var WORD4 = /[A-Za-z_][\w\\-]{0,200}/g;
function configuredNamesIn({ text }) {
  const names2 = { keys: /* @__PURE__ */ new Map(), words: /* @__PURE__ */ new Map() };
  const code = text.replace(/^[ \t]*[#;].*/gm, (comment) => " ".repeat(comment.length));
  for (const { 1: attribute, 2: plain2, 3: element = "", index } of code.matchAll(KEY)) {
    cached(names2.keys, looseStemOf(attribute ?? plain2 ?? element), () => index);
  }
  for (const { 0: word, index } of code.matchAll(WORD4)) cached(names2.words, word.replaceAll("\\\\", "\\"), () => index);
  return names2;
}
function looseStemOf(name) {
  return stemOf(name.replaceAll("-", ""));
}

// src/query/configured-members.ts
var classesByShortName = perProject(({ classes }) => {
  const byName = /* @__PURE__ */ new Map();
  for (const owner of classes) append(byName, shortName(owner.name), owner);
  return byName;
});
function classesCalled(word, project) {
  const namesakes = classesByShortName(project).get(shortName(word)) ?? [];
  return namesakes.filter(({ name }) => `\\${name}`.endsWith(word.startsWith("\\") ? word : `\\${word}`));
}
var configurationOf = perProject((project) => {
  const configuration = { keys: /* @__PURE__ */ new Map(), byClass: /* @__PURE__ */ new Map() };
  for (const file of project.input.textFiles) {
    if (!CONFIGURATION_FILE.test(file.path) || isInert(file, project.frameworks)) continue;
    const { keys, words: words2 } = configuredNamesIn(file);
    const classes = [...words2.keys()].flatMap((word) => classesCalled(word, project));
    for (const [stem, offset] of keys) cached(configuration.keys, stem, () => locateText({ file, offset }));
    if (classes.length === 0) continue;
    const stems = new Map([...words2].map(([word, offset]) => [looseStemOf(word), locateText({ file, offset })]));
    for (const owner of new Set(classes)) append(configuration.byClass, owner, stems);
  }
  return configuration;
});
function findInConfiguration(method, stem, isWritten, project) {
  const { keys, byClass } = configurationOf(project);
  const files = [...method.owner.relatives].flatMap((relative) => byClass.get(relative) ?? []);
  if (files.length === 0) return void 0;
  return files.map((stems) => stems.get(stem)).find(Boolean) ?? (isWritten ? keys.get(stem) : void 0);
}
function staticNamesIn(file) {
  const isStatic = (position) => position === 0 || !!file.functions[position]?.facts.static;
  const keys = literalsOf(file).keys.filter(([, position]) => isStatic(position)).map(([key]) => key);
  const defaults = file.classes.flatMap(
    ({ facts }) => facts.fields.filter((field2) => field2.static).flatMap((field2) => field2.default?.value ?? [])
  );
  return [...keys, ...defaults.flatMap((value) => listedStrings(file, value))];
}
function listedStrings(file, list3) {
  const term = file.term(list3);
  if (term[0] !== "array" && term[0] !== "tuple") return [];
  const [, ...elements] = term;
  return elements.flatMap((element) => stringAt(file, element) ?? []);
}
var staticStems = /* @__PURE__ */ new WeakMap();
function hasStaticStem(file, stem) {
  return cached(staticStems, file, () => new Set(staticNamesIn(file).map(stemOf))).has(stem);
}
function hasKey(file, stem) {
  return literalsOf(file).keys.some(([key]) => stemOf(key) === stem);
}
function findInCode({ owner }, stem, isWritten, { catalogue }) {
  const relatives = [...owner.relatives].filter(({ inProject }) => inProject);
  const declaring = relatives.find(({ file }) => hasStaticStem(file, stem));
  if (declaring) return locate(declaring);
  const configures = (file) => hasStaticStem(file, stem) || isWritten && !relatives.some((relative) => relative.file === file) && hasKey(file, stem);
  for (const { name } of owner.family) {
    const mention2 = catalogue.findMention(name, (_, file) => configures(file));
    if (mention2) return mention2.location;
  }
  return void 0;
}
function findConfiguredMember(method, member, isWritten, project) {
  const stem = stemOf(member);
  return findInConfiguration(method, stem, isWritten, project) ?? findInCode(method, stem, isWritten, project);
}

// src/guards/method/built-names.ts
var BUILT_ACCESSOR = /^(?:get|set|is|has)_?\*$/;
function builtPatterns({ file, facts }, project) {
  const patterns = patternsOf(project.hierarchy, file, facts.computed);
  const candidates = patterns.includes("*") ? [...patterns, ...stringsIn(file)] : patterns;
  return candidates.map(lower).filter((pattern) => BUILT_ACCESSOR.test(pattern));
}
var callsOnUnknown = perProject((project) => {
  const calls = /* @__PURE__ */ new Map();
  for (const call2 of project.catalogue.computedCalls) {
    for (const pattern of builtPatterns(call2, project)) {
      if (calls.has(pattern) || call2.facts.named === "check") continue;
      if (isOpen(project.typeOf(call2.file, call2.facts.target))) calls.set(pattern, { pattern, location: locate(call2) });
    }
  }
  return [...calls.values()];
});
function builtNameGuard(findCaller) {
  return (method, _, { project }) => {
    const { owner, facts } = method;
    const caller = facts.visibility === "public" ? findCaller(method, project) : void 0;
    const source = caller && findConfiguredMember(method, attributeOf(method), isSetter2(method), project);
    if (!caller || !source) return void 0;
    const place = `${source.path}:${source.line}`;
    const message = `may build the name ${facts.name} from the data at ${place}, for a ${owner.name}.`;
    return traced("computed-name", { location: caller, certainty: "possible", steps: [source] }, message);
  };
}
var builtName = builtNameGuard(
  ({ facts }, project) => callsOnUnknown(project).find(({ pattern }) => matchesPattern(pattern, facts.key))?.location
);

// src/frameworks/silverstripe/index.ts
var LIBRARY = {
  packages: ["silverstripe/framework"],
  namespace: "SilverStripe\\",
  core: "Core\\Injector\\Injector"
};
var usesInjector = perProject((project) => dependsOn(project, LIBRARY));
var injectedSetter = builtNameGuard(
  (method, project) => isSetter2(method) && usesInjector(project) ? locate(method) : void 0
);
var silverstripe = { name: "Silverstripe", methodGuards: [injectedSetter] };

// src/frameworks/slim/index.ts
var slim = { name: "Slim", guards: [encodingGuard({ calls: ["withjson"] })] };

// src/frameworks/smarty/index.ts
var COMMENT_OPENER = /(?<!['"])\{\*(?![\w-]{1,30}:)/;
var readSmarty = phpExpressionReader({
  codeIn: blanking([
    { opener: COMMENT_OPENER, closer: "*}" },
    { opener: /\{literal\}/, closer: "{/literal}" },
    { opener: /\{php\}/, closer: "{/php}", mayRun: () => true }
  ]),
  encoders: /\|@?json(?:_encode)?\b/,
  bindings: [/\s(\w{1,50})=["']?(?=[$[])/g, /\{(?:assign|append)\s+(?:var=)?["']?(\w{1,50})["']?\s+(?:value=)?/g],
  loops: [
    String.raw`\bfrom=(?<source>${CHAIN})[^{}]{0,80}?\sitem=["']?(?<name>\w+)`,
    String.raw`\bitem=["']?(?<name>\w{1,50})[^{}]{0,80}?\sfrom=(?<source>${CHAIN})`,
    String.raw`\bvalue=(?<source>${CHAIN})[^{}]{0,80}?\svar=["']?(?<name>\w+)`
  ].map((source) => new RegExp(source, "g"))
});
var smarty = {
  name: "Smarty",
  buildProducts: { folders: /\/templates_c\/$/, content: /^(?:<\?php )?\/\* Smarty version /m },
  templates: { ".tpl": readSmarty, ".html": readSmarty, ".htm": readSmarty },
  renderCalls: (project) => renderCallsNamed(project, "assign", "display")
};

// src/frameworks/spatie/index.ts
var spatie = {
  name: "Spatie's data objects",
  ...conventionGuards({
    kind: "a data object",
    classes: below(
      "Spatie\\LaravelData\\Data",
      "Spatie\\LaravelData\\Dto",
      "Spatie\\DataTransferObject\\DataTransferObject"
    ),
    exposure: "part of its output",
    fills: true
  })
};

// src/frameworks/symfony/forms.ts
var FORM = component("form", "Form");
var TYPES = ["AbstractType", "FormTypeInterface", "AbstractTypeExtension"].map((name) => FORM.namespace + name);
var CONTROLLER_METHODS = ["createform", "createformbuilder", "createnamedbuilder", "createnamed"];
var FACTORY_METHODS = ["create", "createbuilder", "setdata"];
var CLASS_OPTIONS = ["data_class", "class", "choice_label", "choice_value", "group_by"];
var FORM_PATH_OPTIONS = exactly("property_path choice_label choice_value group_by");
var DOTTED_PATH = /^[\w[\]]+(?:\.[\w[\]]+)+$/;
function findFormCode(project) {
  if (declares(project, FORM)) return void 0;
  const shortcuts = callsNamed(project, ...CONTROLLER_METHODS).filter((call2) => leavesProject(call2, project));
  if (shortcuts.length === 0 && !dependsOn(project, FORM)) return void 0;
  const factories = [...shortcuts, ...callsInto(project, FORM.namespace, ...FACTORY_METHODS)];
  const types = [...descendingFrom(project, ...TYPES).keys()];
  const builders2 = new Set([...types, ...shortcuts].map(({ file }) => file));
  const mayBeOnBuilder = ({ file, facts }) => builders2.has(file) && isOpen(project.typeOf(file, facts.target));
  const fields2 = callsNamed(project, "add").filter(
    (call2) => call2.facts.form === "method" && (mayBeOnBuilder(call2) || isCallInto(FORM.namespace, call2, project))
  );
  return { types, factories, fields: fields2 };
}
function filesBehind({ file, facts }, project) {
  const atoms = facts.args.flatMap((value) => project.typeOf(file, value).atoms);
  return [file, ...atoms.map((atom) => atom.class.file)];
}
function dataOf(factories, project) {
  const values = factories.flatMap((call2) => argumentsOf(call2));
  return reaching(project, values, "value");
}
var formsOf = perProject((project) => {
  const code = findFormCode(project);
  if (!code) return void 0;
  const { types, factories, fields: fields2 } = code;
  const computed = fields2.filter(({ file, facts }) => stringAt(file, facts.args[0]) === void 0);
  const computing = new Set(computed.map(({ file }) => file));
  const ofOpenForms = factories.filter((call2) => filesBehind(call2, project).some((file) => computing.has(file)));
  const forms = {
    bound: dataOf(factories, project),
    open: dataOf(ofOpenForms, project),
    names: /* @__PURE__ */ new Map(),
    steps: /* @__PURE__ */ new Map()
  };
  const firstPlaces = new Map([...types, ...factories, ...fields2].reverse().map((item) => [item.file, locate(item)]));
  for (const [file, location] of firstPlaces) {
    const trace = traceAt(location, "possible");
    readNames(file, trace, forms);
    if (!CLASS_OPTIONS.some((option) => quotes(file, option))) continue;
    for (const owner of projectClassesIn(file, project)) {
      forms.bound.set(owner, trace);
      if (computing.has(file)) forms.open.set(owner, trace);
    }
  }
  withDescendants(forms.bound);
  withDescendants(forms.open);
  return forms;
});
function readNames(file, trace, { names: names2, steps }) {
  for (const name of stringsIn(file)) cached(names2, stemOf(name), () => trace);
  const paths = optionValues(file, FORM_PATH_OPTIONS).filter((value) => DOTTED_PATH.test(value));
  for (const step of paths.flatMap((path) => path.split(/\W+/))) steps.set(stemOf(step), trace);
}
function findFormField(owner, spellings, project) {
  const forms = formsOf(project);
  if (!forms) return void 0;
  const among = (places) => spellings.map((name) => places.get(stemOf(name))).find(Boolean);
  const ownField2 = findInFamily(forms.bound, owner) && among(forms.names);
  return among(forms.steps) ?? ownField2 ?? findInFamily(forms.open, owner);
}
var formField = (method, _, { project }) => {
  const { name, visibility: visibility2 } = method.facts;
  const trace = visibility2 === "public" ? findFormField(method.owner, [attributeOf(method), name], project) : void 0;
  return trace && suspected("form-field", trace, `builds a form that may call ${name}() for one of its fields.`);
};

// src/frameworks/symfony/choices.ts
var CHOICE_PATH_OPTIONS = /^(?:choice_(?:label|value|name|attr|filter|translation_parameters)|group_by|preferred_choices)$/;
var choicePaths = perProject(
  (project) => stepsByStem(dependsOn(project, FORM) ? project.hierarchy.files : [], CHOICE_PATH_OPTIONS)
);
var classesByFile = /* @__PURE__ */ new WeakMap();
function classesInOptions(file, project) {
  return cached(classesByFile, file, () => {
    const options = file.calls.filter(({ facts }) => facts.name === "add").flatMap((call2) => argumentsOf(call2, 2));
    return [...reaching(project, options, "everything", true).keys()];
  });
}
function mayLeadTo({ file }, { owner, facts }, project) {
  const seen2 = classesInOptions(file, project).filter((choice) => choice.findMethod(facts.key));
  return seen2.length === 0 || seen2.some((choice) => choice.overlaps(owner));
}
var choiceGetter = (method, { name }, { project }) => {
  if (method.facts.visibility !== "public" || isSetter2(method)) return void 0;
  const step = [attributeOf(method), method.facts.name].flatMap((spelling) => choicePaths(project).get(stemOf(spelling)) ?? []).find((candidate) => candidate.name !== name && mayLeadTo(candidate, method, project));
  return step && pathToMethod(traceAt(step.location, "possible"), method);
};

// src/frameworks/symfony/configuration.ts
var PATH_NAME = String.raw`(?<![\w-])(?:property|path)|property[_-]?path|choice_(?:label|value)|group_by`;
var PATH_OPTION = new RegExp(String.raw`(?:${PATH_NAME})["']?[ \t]{0,9}[:=>][ \t]{0,9}["']?([\w.[\]]+)`, "gi");
var ASSIGNMENT = /<property[^<>]{1,80}name=["'](\w+)|\bproperties:((?:\s{0,40}[{,]? ?\w{1,80}:[^,\n]{0,200}){1,20})/g;
var SERIALIZER_KEY = /^[ \t]+(?:attributes|discriminator_map|exclusion_policy|operations|itemOperations|serialized_name|expose):/m;
var VALIDATOR_KEY = /^[ \t]+(?:properties|getters|constraints):/m;
var IS_LAZY = /\blazy:[ \t]{0,9}(?!false|[ \t])/;
var CONSTRAINED_FIELDS = /<property\s[^<>]*|^([ \t]+)properties:.*(?:\r?\n(?:\1[ \t].*)?)*/gm;
var CONSTRAINED_GETTERS = /<getter\s[^<>]*|^([ \t]+)getters:.*(?:\r?\n(?:\1[ \t].*)?)*/gm;
function readSymfonyConfiguration(configuration, references) {
  const { file, code } = configuration;
  for (const { 1: path = "", index } of code.matchAll(PATH_OPTION)) {
    references.addPath(file, index, path);
    if (!/marking[_-]store/.test(textBefore(code, index))) continue;
    for (const prefix of ["get", "set"]) references.addMethod(file, index, prefix + stemOf(path));
  }
  for (const { 1: attribute, 2: lines = "", index } of code.matchAll(ASSIGNMENT)) {
    for (const name of (attribute ?? lines).match(/\w+/g) ?? []) references.addAssigned(file, index, name);
  }
  if (configuration.format === "yaml") readYamlMappings(configuration, references);
  else readXmlMappings(configuration, references);
}
function constraintsIn(body2) {
  return { property: wordsIn(body2, CONSTRAINED_FIELDS), getter: wordsIn(body2, CONSTRAINED_GETTERS) };
}
function readYamlMappings(configuration, references) {
  const { file, code } = configuration;
  if (!/^['"\\]{0,2}[A-Z]|\blazy:|^resources:/m.test(code)) return;
  for (const entry2 of yamlEntries(configuration)) {
    const { key, offset, body: body2, parent } = entry2;
    const isResource = parent?.key === "resources" && !parent.parent;
    if (isLazy(entry2)) references.addMapping(file, offset, serviceClass(entry2), "lazy-service");
    else if (isResource || !parent && SERIALIZER_KEY.test(body2)) {
      references.addMapping(file, offset, key, "serializer");
    } else if (!parent && VALIDATOR_KEY.test(body2)) {
      references.addMapping(file, offset, key, "validator", constraintsIn(body2));
    }
  }
}
function isLazy({ key, line, children }) {
  if (key !== "lazy" && IS_LAZY.test(line)) return true;
  return children.some((child) => child.key === "lazy" && IS_LAZY.test(child.line));
}
function serviceClass({ key, body: body2 }) {
  return /\bclass:[ \t]{0,9}['"]?([\w\\]+)/.exec(body2)?.[1]?.replaceAll("\\\\", "\\") ?? key;
}
function readXmlMappings(configuration, references) {
  const { file, code } = configuration;
  if (!/-mapping\b|<serializer\b|api-platform|\blazy=/.test(code)) return;
  const isForValidator = code.includes("<constraint-mapping");
  for (const element of xmlElements(configuration, "class|resource|service|prototype")) {
    const { name, offset, body: body2 } = element;
    const className = describedClass(element);
    if (name === "service" || name === "prototype") {
      const lazy = attributeValue(element, "lazy") ?? "false";
      if (lazy !== "false") references.addMapping(file, offset, className, "lazy-service");
    } else if (isForValidator) references.addMapping(file, offset, className, "validator", constraintsIn(body2));
    else references.addMapping(file, offset, className, "serializer");
  }
}

// src/frameworks/symfony/serializer.ts
var SERIALIZER = component("serializer", "Serializer");
var ANNOTATIONS = /^(?:Symfony\\Component\\(?:Serializer|ObjectMapper)|ApiPlatform)\\/;
var MAPS_REQUEST = /^Symfony\\Component\\HttpKernel\\Attribute\\Map(?:RequestPayload|QueryString)$/;
var PROPERTY_NORMALIZER = `${SERIALIZER.namespace}Normalizer\\PropertyNormalizer`;
function payloads(project) {
  const traces = /* @__PURE__ */ new Map();
  for (const action of project.hierarchy.files.flatMap((file) => file.functions)) {
    for (const { attributes, type: type2 } of action.facts.parameters) {
      if (!attributes?.some((name) => MAPS_REQUEST.test(name))) continue;
      const isList = type2?.ref.includes("array");
      const classes = isList ? projectClassesIn(action.file, project) : projectClassesInType(type2, project);
      for (const owner of classes) traces.set(owner, traceAt(locate(action), isList ? "possible" : "certain"));
    }
  }
  return traces;
}
var usesSerializer = perProject((project) => {
  if (declares(project, SERIALIZER)) return false;
  if (dependsOn(project, SERIALIZER)) return true;
  return callsInto(project, SERIALIZER.namespace, "serialize", "deserialize", "normalize", "denormalize").length > 0;
});
var denormalised = perProject((project) => {
  if (declares(project, SERIALIZER)) return /* @__PURE__ */ new Map();
  const described = [...annotatedWith(project, ANNOTATIONS), ...payloads(project)];
  const seen2 = usesSerializer(project) ? [...mappedAs(project, "serializer"), ...decodedBy(project, "deserialize", "denormalize")] : [];
  return withNested(new Map([...described, ...seen2]), associatedEntities, project);
});
var normalised = perProject((project) => {
  if (!usesSerializer(project)) return denormalised(project);
  const encoded = withNested(encodedBy(project, "normalize", "json"), associatedEntities, project);
  return new Map([...encoded, ...denormalised(project)]);
});
var serializedProperty = (change, { project }) => {
  const { owner, name, field: field2, writable } = change;
  const trace = findInFamily(normalised(project), owner);
  if (!trace) return void 0;
  const differs = (how) => traced("serializer", trace, `lets the serializer reach ${owner.name}, which would ${how}.`);
  if (isHooked(change) || isRenamed(change)) return differs(`find $${name} changed in its metadata`);
  if (!field2 || !isExposed(change)) return void 0;
  if (losesStoredData(change) && namesClass(project, PROPERTY_NORMALIZER)) {
    return differs(`find $${name} in the subclasses too`);
  }
  const getter = conventionalMethod(owner, GETTER_PREFIXES, name);
  if (!getter || attributeOf(getter) !== name) return differs(`gain the key ${name}`);
  if (!findInFamily(denormalised(project), owner)) return void 0;
  if (gainsType(change)) return differs(`check what it writes to $${name} against a new type`);
  if (conventionalMethod(owner, ["set"], name)) return void 0;
  if (writable === "public") return differs(`start to write $${name}`);
  if (isMet(KNOWS_WRITE_VISIBILITY, project)) return void 0;
  const needed = describeRequirement(KNOWS_WRITE_VISIBILITY, project);
  const message = `lets the serializer fill ${owner.name}, which takes $${name} for writable before ${needed}.`;
  return traced("framework-version", trace, message);
};
var serializedAccessor = (method, _, { project }) => calledAccessor(method, isSetter2(method) ? denormalised(project) : normalised(project));

// src/frameworks/symfony/services.ts
var CONTAINER = component("dependency-injection", "DependencyInjection", "ContainerBuilder");
var NATIVE_PROXIES = {
  packages: ["symfony/dependency-injection", "symfony/symfony", "symfony/framework-bundle"],
  since: ["7.3"]
};
var ATTRIBUTES = `${CONTAINER.namespace}Attribute\\`;
var LAZY_OPTION = exactly("lazy");
function setsLazy(file) {
  return optionValues(file, LAZY_OPTION).some((value) => value !== "false");
}
function annotatedClasses(project) {
  const configured = annotatedWith(project, /DependencyInjection\\Attribute\\Autoconfigure$/);
  const lazy = annotatedWith(project, /DependencyInjection\\Attribute\\Lazy$/);
  return [...[...configured].filter(([owner]) => setsLazy(owner.file)), ...lazy];
}
function annotatedParameters(project) {
  const found = [];
  for (const method of project.hierarchy.files.flatMap((file) => file.functions)) {
    const isLazy2 = (name) => name === `${ATTRIBUTES}Lazy` || name.startsWith(ATTRIBUTES) && setsLazy(method.file);
    for (const { attributes, type: type2 } of method.facts.parameters) {
      if (!attributes?.some(isLazy2)) continue;
      for (const owner of projectClassesInType(type2, project)) found.push([owner, traceAt(locate(method), "certain")]);
    }
  }
  return found;
}
function definedInCode(project) {
  return callsInto(project, CONTAINER.namespace, "lazy", "setlazy").flatMap(
    (call2) => projectClassesIn(call2.file, project).map((owner) => [owner, traceAt(locate(call2), "possible")])
  );
}
var lazyServices = perProject((project) => {
  const mapped2 = mappedAs(project, "lazy-service");
  if (!dependsOn(project, CONTAINER)) return mapped2;
  return withDescendants(
    new Map([...mapped2, ...annotatedClasses(project), ...annotatedParameters(project), ...definedInCode(project)])
  );
});
var lazyService = (change, { project }) => {
  const { owner, writable } = change;
  const trace = findInFamily(lazyServices(project), owner);
  if (!trace) return void 0;
  if (owner.facts.form === "interface") {
    return suspected(
      "contract",
      trace,
      `makes a lazy service, whose generated proxy may have to implement ${owner.name}.`
    );
  }
  const troublesProxy = isHooked(change) || isNarrowed(change) || isExposed(change) && writable !== "public";
  if (!troublesProxy || isMet(NATIVE_PROXIES, project)) return void 0;
  const needed = describeRequirement(NATIVE_PROXIES, project);
  const message = `makes ${owner.name} a lazy service, whose proxy handles such a property from ${needed}.`;
  return traced("framework-version", trace, message);
};

// src/frameworks/symfony/stored-objects.ts
var MESSENGER = component("messenger", "Messenger", "MessageBus");
var messages = perProject((project) => {
  const dispatches = dependsOn(project, MESSENGER) ? callsInto(project, MESSENGER.namespace, "dispatch") : [];
  return reaching(
    project,
    dispatches.flatMap((call2) => argumentsOf(call2, 0)),
    "everything"
  );
});
var queuedMessage = queueGuard(messages);
var users = below("Symfony\\Component\\Security\\Core\\User\\UserInterface");
var sessionUser = (change, { project }) => {
  const trace = losesStoredData(change) ? findInFamily(users(project), change.owner) : void 0;
  const message = `declares a user, which Symfony keeps in the session, where it would lose $${change.name}.`;
  return trace && traced("serialized", trace, message);
};

// src/frameworks/symfony/validator.ts
function constrained(project, member) {
  const found = /* @__PURE__ */ new Map();
  const add = (owner, name, location) => {
    cached(found, owner, () => /* @__PURE__ */ new Map()).set(stemOf(name), location);
  };
  for (const [owner, mapping] of mappingsOf(project, "validator")) {
    for (const name of mapping.members[member] ?? []) add(owner, name, locateText(mapping));
  }
  for (const call2 of callsNamed(project, `add${member}constraint`, `add${member}constraints`)) {
    const name = stringAt(call2.file, call2.facts.args[0]);
    if (call2.scope.owner && name) add(call2.scope.owner, name, locate(call2));
  }
  return found;
}
var fields = perProject((project) => constrained(project, "property"));
var getters = perProject((project) => constrained(project, "getter"));
function findConstraint(found, owner, name) {
  if (found.size === 0) return void 0;
  return [...owner.relatives].map((relative) => found.get(relative)?.get(stemOf(name))).find(Boolean);
}
var validatedField = (change, { project }) => {
  const { owner, field: field2 } = change;
  if (!field2 || !(change.getHook || isRenamed(change))) return void 0;
  const { name, annotations } = field2.facts;
  const isAnnotated = annotations?.some((annotation) => annotation.startsWith("Symfony\\Component\\Validator\\"));
  const location = isAnnotated ? locate(field2) : findConstraint(fields(project), owner, name);
  const message = `constrains the stored value of $${name}, which the validator would no longer read.`;
  return location && certain("validator", location, message);
};
var validatedGetter = (method, _, { project }) => {
  const location = isSetter2(method) ? void 0 : findConstraint(getters(project), method.owner, attributeOf(method));
  return location && certain("validator", location, `constrains the result of ${method.facts.name}().`);
};

// src/frameworks/symfony/workflow.ts
var WORKFLOW = component("workflow", "Workflow");
var subjects = perProject((project) => {
  const calls = callsInto(project, WORKFLOW.namespace, "apply", "can", "getenabledtransitions");
  return reaching(
    project,
    calls.flatMap((call2) => argumentsOf(call2, 0)),
    "value"
  );
});
var usesWorkflows = perProject((project) => dependsOn(project, WORKFLOW));
var workflowState = (method, _, { project }) => {
  if (method.facts.visibility !== "public" || !usesWorkflows(project)) return void 0;
  const attribute = attributeOf(method);
  const mayBeState = stemOf(attribute) === "marking" || project.catalogue.isMentioned(attribute);
  const trace = mayBeState ? findInFamily(subjects(project), method.owner) : void 0;
  return trace && pathToMethod(trace, method);
};

// src/frameworks/symfony/index.ts
var components = conventionGuards({
  kind: "a Twig component",
  classes: perProject(
    (project) => withDescendants(annotatedWith(project, /^Symfony\\UX\\\w+\\Attribute\\As(?:Twig|Live)Component$/))
  ),
  exposure: "a variable of its template",
  calls: /./,
  fills: true
});
var symfony = {
  name: "Symfony",
  buildProducts: {
    folders: /\/var\/cache\/$/,
    content: /auto-generated\s+\*? ?by the Symfony |^namespace Container\w{7};/m
  },
  callRules: [{ names: exactly("deserialize denormalize renderview renderblock"), record: recordLiteralArguments }],
  options: anyOf([LAZY_OPTION, FORM_PATH_OPTIONS, CHOICE_PATH_OPTIONS, ANNOTATION_PATH_OPTIONS]),
  readConfiguration: readSymfonyConfiguration,
  staticOption: /default[_-](?:priority|index)[_-]method["':= ]+$/,
  modelled: /^Symfony\\Component\\(?:Form|PropertyAccess|Serializer|Validator|Workflow)\\/,
  annotations: /^Symfony\\Component\\(?:Validator|Serializer)\b/,
  fills: (owner, project) => findInFamily(denormalised(project), owner) !== void 0,
  renderCalls: (project) => renderCallsNamed(project, "renderview", "renderblock", "context"),
  guards: [
    serializedProperty,
    validatedField,
    accessedProperty,
    lazyService,
    queuedMessage,
    sessionUser,
    encodingGuard({ calls: ["json"], responses: /^JsonResponse$/ }),
    ...components.guards,
    filledClassGuard(denormalised),
    outsideWriteGuard(({ owner, name }, project) => findFormField(owner, [name], project)),
    outsideWriteGuard(({ owner, name }, project) => findWrittenPath(owner, name, project))
  ],
  methodGuards: [
    formField,
    choiceGetter,
    serializedAccessor,
    validatedGetter,
    propertyPath,
    workflowState,
    ...components.methodGuards
  ]
};

// src/guards/annotations.ts
var INERT = [
  /^@(?!required$|inject$)/i,
  /^(?:Override|ReturnTypeWillChange|Deprecated|NoDiscard)$/i,
  /(?:^|\\)(?:Pure|SuppressWarnings|TODO|FIXME|NOTE|InheritDoc|Return|Param|Var|Throws|Since|See|Author)$/i
];
function activeAnnotation({ annotations }) {
  return annotations?.find((annotation) => !INERT.some((pattern) => pattern.test(annotation)));
}

// src/guards/initialisation.ts
var DEEPEST_CALL = 6;
var CALL_STEP = /^(parent::)?(.*)\(\)$/;
function isFilledByFramework({ owner }, project) {
  return project.frameworks.some((framework) => framework.fills?.(owner, project));
}
function maySkipConstructor(owner, { observers, frameworks }) {
  const isUnbuilt = (double) => double.by === "generated code" || frameworks.some((framework) => framework.skipsConstructor?.(double));
  return (observers.find("bare-instance", owner) ?? observers.find("double", owner, isUnbuilt)) !== void 0;
}
function isAlwaysAssigned(field2, project) {
  if (maySkipConstructor(field2.owner, project)) return false;
  if (activeAnnotation(field2.facts) !== void 0 || isFilledByFramework(field2, project)) return false;
  const instances = concreteClasses(field2);
  const isAssigned = (instance) => new Construction(instance, field2, project).assigns(instance.findMethod("__construct"), 0);
  return instances.length > 0 && instances.every(isAssigned);
}
function alwaysHasValue(field2, project) {
  const { type: type2, default: initial2, hooks, abstract } = field2.facts;
  if (hooks?.get !== void 0 || abstract) return true;
  if (field2.owner.inProject && project.usesOf(field2).some(({ facts }) => facts.access === "unset")) return false;
  return !type2 || !!initial2 || isAlwaysAssigned(field2, project);
}
var Construction = class {
  constructor(instance, field2, project) {
    this.instance = instance;
    this.field = field2;
    this.project = project;
  }
  instance;
  field;
  project;
  assigns(method, depth) {
    const { file, owner, facts } = this.field;
    if (!method || depth > DEEPEST_CALL) return false;
    if (facts.promoted && method === file.functions[facts.promoted[0]]) return true;
    const seesField = facts.visibility !== "private" || method.owner.sharesScopeWith(owner);
    for (const [step, end] of method.facts.always ?? []) {
      const [, parent, key] = CALL_STEP.exec(step) ?? [];
      const callee = key === void 0 ? void 0 : this.callee(method, key, !!parent);
      const isAssigned = callee ? this.assigns(callee, depth + 1) : step === facts.name && seesField;
      if (isAssigned) return !this.mayRead(method, end, depth, callee);
    }
    return false;
  }
  callee(from, key, onParent) {
    if (onParent) return from.owner.parent?.findMethod(key);
    const own = from.owner.methods.get(key);
    return own?.facts.visibility === "private" ? own : this.instance.findMethod(key);
  }
  /** Whether the method can read the field before the offset, apart from within the call that assigns it. */
  mayRead(method, before, depth, assigner) {
    if (method.file.origin === "builtin") return false;
    if ((method.facts.escapesAt ?? Infinity) < before || depth > DEEPEST_CALL) return true;
    const givesThis = (value) => this.holdsReturnedThis(method, value ?? UNKNOWN, before);
    const reads = ({ facts }) => {
      if (givesThis(facts.receiver) || givesThis(facts.value)) return true;
      const code = facts.start < before ? this.runBy(facts) : void 0;
      if (code && code !== method && this.mayRead(code, Infinity, depth + 1)) return true;
      return facts.start < before && this.isRead(facts);
    };
    if (usesIn(method).some(reads)) return true;
    return callsIn(method).some(({ facts }) => {
      if (facts.args.some(givesThis)) return true;
      const isOwn = facts.own === void 0 ? givesThis(facts.target) : facts.own < before;
      if (!isOwn) return false;
      const callee = this.callee(method, facts.name, facts.keyword === "parent");
      return !callee || callee !== assigner && !callee.facts.static && this.mayRead(callee, Infinity, depth + 1);
    });
  }
  /** Whether the value holds the object itself, from a chain of its fluent methods that starts before the offset. */
  holdsReturnedThis(method, value, before) {
    const { file } = method;
    const values = /* @__PURE__ */ new Set([value]);
    for (const next of values) {
      const term = file.term(next);
      if (term[0] === "union" || term[0] === "array" || term[0] === "tuple") {
        const [, ...parts] = term;
        for (const part of parts) values.add(part);
      }
      if (term[0] === "passed") values.add(term[1]);
      if (term[0] !== "result") continue;
      const { name, keyword, own, target } = file.call(term[1]).facts;
      const callee = this.callee(method, name, keyword === "parent");
      if (!callee || !this.project.returnsThis(callee)) continue;
      if (own === void 0) values.add(target);
      else if (own < before) return true;
    }
    return false;
  }
  isRead({ own, name, access: access2 }) {
    return !!own && (!name || name === this.field.facts.name) && access2 !== "write" && access2 !== "isset";
  }
  /** The hook or the magic method that a use of another property runs. */
  runBy({ own, name, access: access2 }) {
    if (!own || !name) return void 0;
    const role = access2 === "write" ? "set" : "get";
    const other = this.instance.findField(name);
    if (!other) return this.instance.findMethod(`__${role}`);
    const hook = other.facts.hooks?.[role];
    return hook === void 0 ? void 0 : other.file.functions[hook];
  }
};

// src/query/template-values.ts
var TEMPLATE_NAME = /(?<=['"])[\w@:./-]{1,200}(?=['"])|(?<=<x-)[\w.:-]+|\b[\w-]{1,100}(?=\.(?:tpl|latte)\b)/g;
var namesByFile2 = /* @__PURE__ */ new WeakMap();
function mayInclude(outer, { path }) {
  const names2 = cached(namesByFile2, outer, () => {
    const paths = outer.text.match(TEMPLATE_NAME) ?? [];
    return new Set(paths.flatMap((name) => name.split(/[^\w-]+/)));
  });
  return names2.has(path.slice(path.lastIndexOf("/") + 1).replace(/\..*/, ""));
}
function sharesNames(one, other) {
  return one.path === other.path || mayInclude(one, other) || mayInclude(other, one);
}
function memberValues(name, project) {
  const { methods, publicFields } = project.catalogue;
  const getters2 = ["", "get", "is", "has"].flatMap((prefix) => methods.get(prefix + lower(name)) ?? []).filter(({ owner }) => isRendered(owner, project));
  const fields2 = (publicFields.get(name) ?? []).filter(({ owner }) => isRendered(owner, project));
  if (getters2.length + fields2.length === 0) return void 0;
  return [...getters2.map((getter) => resultOf(getter)), ...fields2.flatMap((field2) => valuesIn2(field2, project))];
}
function valuesIn2(field2, project) {
  const { file, facts } = field2;
  const hook = facts.hooks?.get === void 0 ? void 0 : file.functions[facts.hooks.get];
  return hook ? [resultOf(hook)] : valuesStoredIn(field2, project);
}
function stepBack2({ file, name }, project) {
  if (!name) return [[], []];
  const dot = name.lastIndexOf(".");
  if (dot >= 0) {
    const values = memberValues(name.slice(dot + 1), project);
    return values ? [values, []] : [[], [{ file, name: name.slice(0, dot) }]];
  }
  const { named, others } = renderedAs(name, file.path, project);
  const passed = [...named, ...others];
  const all = referencesOf(project).bindings.get(name) ?? [];
  const near = all.filter((binding) => sharesNames(binding.file, file));
  const bindings = near.length + passed.length > 0 ? near : all;
  return [
    passed,
    bindings.flatMap((binding) => binding.sources().map((source) => ({ file: binding.file, name: source })))
  ];
}
function classesBehind(references, project) {
  const sinks = [];
  const seen2 = /* @__PURE__ */ new Set();
  for (const reference of references) {
    const location = locateText(reference);
    const pending = [reference];
    for (const chain of pending) {
      const identity = `${chain.file.path} ${chain.name}`;
      if (seen2.has(identity)) continue;
      seen2.add(identity);
      const [values, sources] = stepBack2(chain, project);
      for (const { file, value } of values) sinks.push({ file, value, location });
      for (const source of sources) pending.push(source);
    }
  }
  return reaching(project, withContents(sinks, project), "json");
}
function classesPrinted(project) {
  const printed = referencesOf(project).printed.flatMap((reference) => {
    const { named } = renderedAs(reference.name, reference.file.path, project);
    return named.map((sink) => ({ ...sink, location: locateText(reference) }));
  });
  return reaching(project, contentsOf2(printed, project), "json");
}
var encodedInTemplates = perProject(
  (project) => new Map([...classesPrinted(project), ...classesBehind(referencesOf(project).encoded, project)])
);
var chosenInTemplates = perProject((project) => classesBehind(referencesOf(project).computed, project));

// src/guards/property/templates.ts
function hasRivalMagic(instance, change, { project, judgeMagic }) {
  if (!instance.findMethod("__get") || replacesMagic(change)) return false;
  if (project.frameworks.some((framework) => framework.forwardsToGetters?.(instance, project))) return false;
  const verdict = judgeMagic?.(change);
  return verdict !== "alike" && verdict !== "not-served";
}

// src/frameworks/twig/guards.ts
var PREFIXES = ["", ...GETTER_PREFIXES];
var SEES_VIRTUAL_NULL = { packages: ["twig/twig"], since: ["3.15"] };
function hasConstant({ ancestors }, name) {
  return [...ancestors].some(({ facts }) => facts.constants?.some(([constant]) => constant === name));
}
function findRival(instance, reads, change, context) {
  const { name } = change;
  if (hasConstant(instance, name)) return `the constant ${name}`;
  const answersIsset = instance.findMethod("__isset") !== void 0;
  if (answersIsset && hasRivalMagic(instance, change, context)) return "__get()";
  if (answersIsset && replacesMagic(change)) return void 0;
  const method = conventionalMethod(instance, PREFIXES, name);
  if (method) {
    const needsArguments = method.facts.parameters.some((parameter2) => !parameter2.default && !parameter2.variadic);
    return needsArguments || isAbsorbed(method, change) ? void 0 : `${method.facts.name}()`;
  }
  if (answersIsset && instance.findMethod("__get")) return void 0;
  if (instance.findMethod("__call")) return "__call()";
  return reads.some((read2) => mayConcern(read2, instance, context.project)) ? "nothing" : void 0;
}
var twigAttribute = (change, context) => {
  const { name } = change;
  const spelled = isExposed(change) ? referencesOf(context.project).attributes.get(lower(name)) : void 0;
  const reads = spelled?.filter((read2) => read2.name === name && !read2.called) ?? [];
  const [first] = reads;
  if (!first) return void 0;
  for (const instance of concreteClasses(change)) {
    const rival = findRival(instance, reads, change, context);
    if (!rival) continue;
    return possible(
      "template-value",
      locateText(first),
      `reads .${name}, which finds ${rival} on a ${instance.name} today.`
    );
  }
  return void 0;
};
var twigProbe = ({ name, getHook }, { project }) => {
  const reads = getHook ? referencesOf(project).attributes.get(lower(name)) : void 0;
  const probe = reads?.find((read2) => read2.probed && read2.name === name);
  return probe && possible("template-value", locateText(probe), `asks whether .${name} is defined, which may run its get hook.`);
};
function mayGiveNull({ facts: { returnType } }) {
  return !returnType || returnType.ref.includes("null") || returnType.ref.includes("mixed");
}
function mayBeUninitialised(field2, method, read2, getHook, project) {
  const { type: type2, default: initial2, promoted, hooks } = field2.facts;
  if (getHook || hooks?.get !== void 0) return mayGiveNull(method) && !!type2 && !initial2 && !promoted;
  return read2.quiet && !alwaysHasValue(field2, project);
}
function whyPassedOver(method, read2, change, project) {
  const { field: field2, getHook, name } = change;
  if (read2.called || read2.name !== name) return `and would not reach $${name}`;
  if (field2 && !field2.facts.hooks?.virtual) {
    return mayBeUninitialised(field2, method, read2, getHook, project) ? "also while the property is uninitialised" : void 0;
  }
  if (method.facts.abstract || !mayGiveNull(method) || isMet(SEES_VIRTUAL_NULL, project)) return void 0;
  return `since a virtual property that gives null needs ${describeRequirement(SEES_VIRTUAL_NULL, project)}`;
}
var twigMethod = (method, change, { project }) => {
  const { attributes } = referencesOf(project);
  const { name, key, visibility: visibility2 } = method.facts;
  if (visibility2 !== "public") return void 0;
  const call2 = attributes.get(key)?.find((read2) => read2.called || read2.name !== change.name);
  if (call2) return possible("named-in-template", locateText(call2), `calls ${name}().`);
  if (isSetter2(method)) return void 0;
  for (const read2 of [lower(attributeOf(method)), key].flatMap((spelling) => attributes.get(spelling) ?? [])) {
    const why = whyPassedOver(method, read2, change, project);
    const spelling = read2.called ? `.${read2.name}()` : `.${read2.name}`;
    if (why) return possible("named-in-template", locateText(read2), `reaches ${name}() as ${spelling}, ${why}.`);
  }
  return void 0;
};

// src/frameworks/twig/values.ts
var TOKEN2 = /[A-Za-z_\x80-\xff][\w\x80-\xff]*|'[\w ]*'|"[\w ]*"|=>|[=!<>]=|\?[?:]|\.\.+|\?\.|[^\s\w]/g;
var NAME2 = /^[A-Za-z_\x80-\xff]/;
var ASSIGNMENT2 = /^[-~]?\s*(?:for\s([\w\s,]{1,100}?)\sin\s|set\s([\w\s,]{1,100})=)/;
var MACRO = /^[-~]?\s*macro\s+(\w+)\s*\(/;
var RENAMED_IMPORT = /\b(\w{1,100})\s+as\s+(\w+)/g;
var KEYWORDS2 = words(`and or xor not in is if else elseif true false null none with only do include embed ignore
  missing defined empty matches starts ends`);
var ENCODERS = words("json_encode yaml_encode serialize");
var REDUCERS2 = words(`length keys join date number_format upper lower title capitalize trim e escape format replace
  round abs striptags trans url_encode split nl2br`);
var SELECTORS = words("filter find sort slice");
var MOST_CHAINS = 64;
function joined(...values) {
  return [...new Set(values.flat())].slice(0, MOST_CHAINS);
}
function groupOf(role, name = "", input = []) {
  return { role, name, input, closed: [], earlier: [], operand: [] };
}
function readValues2(file, start, code, references) {
  const macro = MACRO.exec(code)?.[1];
  if (macro !== void 0) {
    for (const [parameter2] of code.matchAll(/(?<=[(,]\s{0,20})\w+/g)) {
      references.bind(file, parameter2, () => [`${macro}()`]);
    }
  } else if (/^[-~]?\s*from\s/.test(code)) {
    for (const [, name, alias] of code.matchAll(RENAMED_IMPORT)) {
      references.bind(file, `${name}()`, () => [`${alias}()`]);
    }
  } else {
    const [head2 = "", looped, assigned2] = ASSIGNMENT2.exec(code) ?? [];
    const value = new Expression(file, start + head2.length, references).read(code.slice(head2.length));
    for (const name of (looped ?? assigned2)?.match(/\w+/g) ?? []) references.bind(file, name, () => value);
  }
}
var Expression = class {
  constructor(file, start, references) {
    this.file = file;
    this.start = start;
    this.references = references;
  }
  file;
  start;
  references;
  group = groupOf("plain");
  outer = [];
  read(code) {
    const tokens = [...code.matchAll(TOKEN2)];
    for (const [position, { 0: token, index }] of tokens.entries()) {
      const previous = tokens[position - 1]?.[0] ?? "";
      const next = tokens[position + 1]?.[0] ?? "";
      const isKey = /^[{(,]$/.test(previous) && /^[:=]$/.test(next);
      if (isKey) this.group.key = token.replace(/['"]/g, "");
      else if (previous === "|") this.filter(token, index, next === "(" ? tokens[position + 2]?.[0] : void 0);
      else if (NAME2.test(token)) this.name(token, previous, next);
      else if (token === "(") this.openCall(previous, tokens[position - 2]?.[0] ?? "");
      else this.sign(token, previous);
    }
    this.closeItem();
    return this.group.closed;
  }
  name(name, previous, next) {
    const { group } = this;
    if (previous === "." || previous === "?.") {
      group.operand = group.operand.map((chain) => `${chain.split(".").slice(-3).join(".")}.${name}`);
      if (group.operand.length === 0) group.operand = [`.${name}`];
      return;
    }
    this.closeOperand();
    if (next !== "(" && !KEYWORDS2.has(name)) group.operand = [name];
  }
  filter(name, index, argument = "") {
    const { group, file } = this;
    if (ENCODERS.has(name)) {
      for (const chain of group.operand) {
        this.references.encoded.push({ file, offset: this.start + index, name: chain });
      }
    }
    if (ENCODERS.has(name) || REDUCERS2.has(name)) group.operand = [];
    if (name === "column") group.operand = group.operand.map((chain) => `${chain}.${argument.replace(/\W/g, "")}`);
  }
  openCall(name, before) {
    if (!NAME2.test(name) || KEYWORDS2.has(name)) this.open("plain");
    else if (before === "|") this.open("filter", name);
    else this.open(before.endsWith(".") ? "method" : "function", name);
  }
  sign(sign, previous) {
    const { group } = this;
    if (sign === "[" || sign === "{") {
      const followsValue = /^[)\]]$/.test(previous) || NAME2.test(previous) && !KEYWORDS2.has(previous);
      this.open(sign === "[" && followsValue ? "offset" : "plain");
    } else if (/^[)\]}]$/.test(sign)) this.close();
    else if (sign === ",") this.closeItem();
    else if (sign === "=>" || sign === "?") {
      for (const name of sign === "=>" ? group.operand : []) this.bind(name, group.input);
      group.earlier = sign === "?" ? group.earlier : [];
      group.operand = [];
    } else if (!/^(?:\||\??\.)$/.test(sign)) this.closeOperand();
  }
  open(role, name = "") {
    if (role === "plain") this.closeOperand();
    this.outer.push(this.group);
    this.group = groupOf(role, name, this.group.operand);
  }
  close() {
    this.closeItem();
    const { role, name, input, closed } = this.group;
    const outer = this.outer.pop();
    if (!outer) return;
    this.group = outer;
    if (role === "function" || role === "method") this.bind(`${name}()`, closed);
    if (role === "plain" || role === "function") outer.operand = closed;
    if (role !== "filter" || SELECTORS.has(name) || REDUCERS2.has(name) || ENCODERS.has(name)) return;
    outer.operand = name === "map" ? closed : joined(input, closed);
  }
  closeOperand() {
    const { group } = this;
    if (group.operand.length > 0) group.earlier = joined(group.earlier, group.operand);
    group.operand = [];
  }
  closeItem() {
    this.closeOperand();
    const { group } = this;
    if (group.key !== void 0) this.bind(group.key, group.earlier);
    if (group.earlier.length > 0) group.closed = joined(group.closed, group.earlier);
    group.earlier = [];
    group.key = void 0;
  }
  bind(name, value) {
    if (value.length > 0) this.references.bind(this.file, name, () => value);
  }
};

// src/frameworks/twig/reader.ts
var ATTRIBUTE = /(?<!\.)\.[ \t\r\n]*(?:([A-Za-z_\x80-\xff][\w\x80-\xff]*)|\()/g;
var QUIET = /^[\w.]*\s*(?:is\s+(?:not\s+)?defined\b|\?\?|\|\s*default\b)/;
var NAME_ARGUMENT = /^\s*(['"])(\w+)\1\s*([,)])/;
var PROBED = /^\s*(?:\)\s*)?is\s+(?:not\s+)?defined\b/;
var VERBATIM = /^[-~]?\s*(verbatim|raw)\s*[-~]?$/;
var IMPORT = /^[-~]?\s*import\s[^%]*\sas\s+(\w+)/;
var MEMBER_READER = /\battribute\s*\(|\|\s*column\s*\(/g;
var DESTRUCTURING = /\{([\w\s,:]+)\}\s*=(?![=>])/g;
function readTwig(file, references) {
  const { text } = file;
  const macros = /* @__PURE__ */ new Set(["_self"]);
  const unclosed = /* @__PURE__ */ new Set();
  const opener = /\{[{%#]/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index + 2;
    if (match[0] === "{#") {
      const end = unclosed.has("#}") ? -1 : text.indexOf("#}", start);
      if (end < 0) unclosed.add("#}");
      else opener.lastIndex = end + 2;
    } else {
      const code = codeAt2(text, start, match[0] === "{{" ? "}}" : "%}", unclosed);
      readTag({ file, start, code, macros }, references);
      const block2 = match[0] === "{%" ? VERBATIM.exec(code.trim())?.[1] : void 0;
      opener.lastIndex = block2 ? endOfBlock(text, start + code.length, block2, unclosed) : start + code.length;
    }
  }
}
function endOfBlock(text, start, block2, unclosed) {
  const closer = new RegExp(String.raw`\{%[-~]?\s*end${block2}\b`, "g");
  closer.lastIndex = start;
  if (!unclosed.has(block2) && closer.test(text)) return closer.lastIndex;
  unclosed.add(block2);
  return start;
}
function codeAt2(text, start, closer, unclosed) {
  const token = /['"{}%#]/g;
  let code = "";
  let done = start;
  let depth = 0;
  let interpolates = false;
  token.lastIndex = start;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: sign, index } = match;
    if ((depth === 0 || closer === "%}") && text.startsWith(closer, index)) return code + text.slice(done, index);
    if (sign === "#" && !interpolates && index > start) {
      const lineEnd = text.indexOf("\n", index);
      token.lastIndex = lineEnd < 0 ? text.length : lineEnd;
      code += text.slice(done, index) + " ".repeat(token.lastIndex - index);
      done = token.lastIndex;
    }
    if (sign === "{" || sign === "}") depth = Math.max(0, depth + (sign === "{" ? 1 : -1));
    if (!(sign === '"' || sign === "'") || unclosed.has(sign)) continue;
    const end = closingQuote(text, index);
    if (end < 0) {
      unclosed.add(sign);
      continue;
    }
    token.lastIndex = end + 1;
    const content = text.slice(index + 1, end);
    interpolates ||= /#\{|\{[{%]/.test(content);
    if (interpolates || /^\w*$/.test(content)) continue;
    code += text.slice(done, index + 1) + " ".repeat(content.length);
    done = end;
  }
  return code + text.slice(done);
}
function closingQuote(text, start) {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === text[start]) return at;
  }
  return -1;
}
function readTag(tag, references) {
  const { file, start, code, macros } = tag;
  const imported = IMPORT.exec(textAfter(code, 0))?.[1];
  if (imported) macros.add(imported);
  readValues2(file, start, code, references);
  for (const { 0: whole, 1: name, index } of code.matchAll(ATTRIBUTE)) {
    const receiver = nameBefore(code, index);
    const rest = textAfter(code, index + whole.length);
    const callsMacro = macros.has(receiver) && rest.startsWith("(") && code[index - receiver.length - 1] !== ".";
    if (callsMacro) continue;
    if (name) addAttribute(tag, index, receiver, name, rest, references);
    else addChosen(tag, index, chainBefore(code, index), rest, references);
  }
  if (code.includes("(") || code.includes("|")) readFunctions(tag, references);
  if (!code.includes("{")) return;
  for (const { 1: names2 = "", index } of code.matchAll(DESTRUCTURING)) {
    for (const name of names2.split(/\W+/).filter(Boolean)) addAttribute(tag, index, "", name, "", references);
  }
}
function readFunctions(tag, references) {
  const { file, start, code } = tag;
  for (const { 0: whole, index } of code.matchAll(MEMBER_READER)) {
    const rest = textAfter(code, index + whole.length);
    const receiver = nameBefore(code, index);
    if (whole.startsWith("attribute")) {
      const [subject = "", chain = ""] = /^\s*([\w.]+)\s*,/.exec(rest) ?? [];
      addChosen(tag, index, chain, subject ? rest.slice(subject.length) : "", references);
    } else {
      const name = NAME_ARGUMENT.exec(rest)?.[2];
      if (name) {
        references.addMember("properties", { file, offset: start + index, name, receiver, called: false, quiet: true });
      }
    }
  }
}
function addAttribute({ file, start }, index, receiver, name, rest, references) {
  references.addMember("attributes", {
    file,
    offset: start + index,
    name,
    receiver,
    called: /^\s*\(/.test(rest),
    quiet: QUIET.test(rest) || PROBED.test(rest),
    probed: PROBED.test(rest)
  });
}
function addChosen(tag, index, receiver, rest, references) {
  const [literal, , name = "", next] = NAME_ARGUMENT.exec(rest) ?? [];
  if (literal) {
    const after = next === "," ? "(" : rest.slice(literal.length);
    addAttribute(tag, index, receiver.slice(receiver.lastIndexOf(".") + 1), name, after, references);
  } else {
    references.computed.push({ file: tag.file, offset: tag.start + index, name: receiver });
  }
}

// src/frameworks/twig/sandbox.ts
var STOCK_POLICIES = ["Twig\\Sandbox\\SecurityPolicy", "Twig_Sandbox_SecurityPolicy"];
var POLICY_TYPES = ["Twig\\Sandbox\\SecurityPolicyInterface", "Twig_Sandbox_SecurityPolicyInterface"];
var EXTENSIONS = ["Twig\\Extension\\SandboxExtension", "Twig_Extension_Sandbox"];
var TRIES_METHOD_NEXT = { packages: ["twig/twig"], since: ["3.15"] };
var listedPolicy = (change, { project }) => {
  const isSandboxed = STOCK_POLICIES.some((policy) => constructionsOf(project).has(policy));
  const getter = isSandboxed && isExposed(change) ? conventionalMethod(change.owner, PREFIXES, change.name) : void 0;
  if (!getter || isMet(TRIES_METHOD_NEXT, project)) return void 0;
  const { name, key } = getter.facts;
  const configured = referencesOf(project).methods.get(key);
  const mention2 = project.catalogue.findMention(name, ({ kind }) => kind === "string");
  const location = mention2?.location ?? (configured && locateText(configured));
  const needed = describeRequirement(TRIES_METHOD_NEXT, project);
  const message = `may allow ${name}() in a Twig sandbox, which would refuse the property before ${needed}.`;
  return location && possible("framework-version", location, message);
};
var customPolicy = perProject((project) => {
  const isCustom = ({ name }) => ![...STOCK_POLICIES, ...POLICY_TYPES].includes(name);
  const declared2 = [...descendingFrom(project, ...POLICY_TYPES, ...STOCK_POLICIES).keys()].find(isCustom);
  const handed = EXTENSIONS.flatMap((name) => constructionsOf(project).get(name) ?? []).find(
    ({ file, facts }) => project.typeOf(file, facts.args[0] ?? UNKNOWN).atoms.some((atom) => isCustom(atom.class))
  );
  const place = declared2 ?? handed;
  return place && locate(place);
});
var unknownPolicy = (change, { project }) => {
  const { owner, name } = change;
  const policy = isExposed(change) && !replacesMagic(change) ? customPolicy(project) : void 0;
  if (!policy) return void 0;
  const isRead = referencesOf(project).attributes.get(lower(name))?.some((read2) => read2.name === name && !read2.called);
  if (!isRead && !isRendered(owner, project)) return void 0;
  return possible("template-value", policy, `has a Twig sandbox policy that may refuse the property $${name}.`);
};

// src/frameworks/twig/index.ts
var ENVIRONMENTS = ["Twig\\Environment", "Twig_Environment"];
var ARRAY_LOADERS = ["Twig\\Loader\\ArrayLoader", "Twig_Loader_Array"];
function recordLoader(scope, { target }) {
  const term = scope.recorder.term(target);
  if (term[0] === "className" && ARRAY_LOADERS.includes(term[1])) recordAllStrings(scope);
}
function readInlineTemplates(project, references) {
  const loaders = ARRAY_LOADERS.flatMap((name) => constructionsOf(project).get(name) ?? []);
  const files = new Set([...callsNamed(project, "createtemplate"), ...loaders].map(({ file }) => file));
  for (const template of [...files].flatMap((file) => stringsAsTexts(file, "{"))) readTwig(template, references);
}
function rendersPages(project) {
  const isRequired = project.input.packages.get("twig/twig")?.constraint !== void 0;
  return isRequired || ENVIRONMENTS.some((name) => namesClass(project, name));
}
var twig = {
  name: "Twig",
  buildProducts: { content: /^class __TwigTemplate_\w+ extends /m },
  callRules: [
    { names: exactly("render display"), record: recordLiteralArguments },
    { names: exactly("createtemplate"), record: recordAllStrings },
    { names: exactly("__construct"), record: recordLoader }
  ],
  templates: { ".twig": readTwig, ".tpl": readTwig, ".html": readTwig, ".htm": readTwig },
  readInlineTemplates,
  rendersPages,
  modelled: /^Twig\\/,
  renderCalls: (project) => renderCallsNamed(project, "render", "render()", "display", "addglobal"),
  guards: [twigAttribute, twigProbe, listedPolicy, unknownPolicy],
  methodGuards: [twigMethod]
};

// src/frameworks/wordpress/index.ts
var wordpress = {
  name: "WordPress",
  guards: [
    encodingGuard({ calls: ["wp_json_encode()", "wp_send_json()", "wp_send_json_success()", "wp_send_json_error()"] })
  ]
};

// src/frameworks/yii/components.ts
var components2 = below("yii\\base\\BaseObject", "yii\\base\\Component", "yii\\base\\Object", "CComponent");
var componentAccessor = ({ owner, facts }, _, { project }) => {
  const trace = /^[gs]et/i.test(facts.name) ? findInFamily(components2(project), owner) : void 0;
  const message = `declares a Yii component, which finds ${facts.name}() by the name of a property.`;
  return trace && suspected("component-accessor", trace, message);
};
var componentProperty = (change, { project }) => {
  if (!isExposed(change) || !findInFamily(components2(project), change.owner)) return void 0;
  return findBypassedAccessor(change) ?? findWritableCheck(change, project);
};
function findBypassedAccessor(change) {
  const { owner, name, writable } = change;
  const isLeftOut = (method) => !method.facts.abstract && !replacesMagic(change) && !isAbsorbed(method, change);
  const getter = owner.implementations(`get${lower(name)}`).find(isLeftOut);
  const setter = owner.implementations(`set${lower(name)}`).find((method) => writable !== "public" || isLeftOut(method));
  const accessor2 = getter ?? setter;
  if (!accessor2) return void 0;
  const message = `declares ${accessor2.facts.name}(), which ->${name} reaches today and no longer would.`;
  return certain("component-accessor", locate(accessor2), message);
}
function findWritableCheck(change, project) {
  const { field: field2, name, writable } = change;
  if (field2 && !isRenamed(change) || writable === "public") return void 0;
  const check = callsNamed(project, "cansetproperty").find(({ file, facts }) => stringAt(file, facts.args[0]) === name);
  return check && possible("component-accessor", locate(check), `asks whether ${name} can be set, and would now be told yes.`);
}

// src/frameworks/yii/models.ts
var STARTS_QUERY = /^(?:has(?:one|many)|belongsto|morph|find|via|get[a-z])/;
var models2 = below("yii\\base\\Model", "CFormModel");
var activeRecords = below("yii\\db\\BaseActiveRecord", "yii\\db\\ActiveRecord", "CActiveRecord");
var activeRecordProperty = (change, { project }) => {
  const { owner, name } = change;
  if (!isExposed(change) || !findInFamily(activeRecords(project), owner)) return void 0;
  const getters2 = owner.implementations(`get${lower(name)}`);
  const query = getters2.flatMap(callsIn).find(({ facts }) => STARTS_QUERY.test(facts.name));
  if (query) {
    const message = `may build the query of a relation ${name}, which the property would hide.`;
    return possible("model-attribute", locate(query), message);
  }
  const column = findColumn(change, project);
  return column && hiddenAttribute(column, change);
};
var modelAttributes = (change, { project }) => {
  const all = models2(project);
  if (!isExposed(change) || all.size === 0) return void 0;
  const model = change.owner.family.find((member) => all.has(member) && !activeRecords(project).has(member));
  const message = `declares a Yii model, which would take $${change.name} for one of its attributes.`;
  return model && certain("public-state", locate(model), message);
};

// src/frameworks/yii/index.ts
var encodedResponse2 = encodingGuard({
  calls: ["asjson"],
  staticCalls: [
    ["encode", /^(?:Json|CJSON)$/],
    ["htmlencode", /^Json$/],
    ["toarray", /^ArrayHelper$/]
  ],
  results: [
    ["yii\\rest\\Controller", /^action/],
    ["yii\\web\\Controller", /^action/]
  ]
});
var yii = {
  name: "Yii",
  buildProducts: { folders: /\/runtime\/(?:cache|debug)\/$/ },
  callRules: [{ names: exactly("renderpartial"), record: recordLiteralArguments }],
  forwardsToGetters: (owner, project) => components2(project).has(owner),
  renderCalls: (project) => renderCallsNamed(project, "renderpartial"),
  guards: [activeRecordProperty, modelAttributes, componentProperty, encodedResponse2, filledClassGuard(components2)],
  methodGuards: [componentAccessor]
};

// src/frameworks/index.ts
var FRAMEWORKS = [
  doctrine,
  smarty,
  twig,
  mustache,
  symfony,
  jms,
  alice,
  laravel,
  livewire,
  spatie,
  yii,
  wordpress,
  slim,
  laminas,
  phing,
  nette,
  monolog,
  silverstripe,
  mockery,
  prophecy,
  phpspec,
  codeception,
  phpunit
];

// src/workspace/analysis/tasks.ts
var VOCABULARY = vocabularyOf(FRAMEWORKS);
var TASKS = {
  /** Gives packed `FileFacts`. */
  summarise: (source) => packFacts(summarise(source, VOCABULARY)),
  /** Gives a `ParseError` or null, as JSON. */
  check(source) {
    const result = parse(source);
    return new TextEncoder().encode(JSON.stringify("error" in result ? result.error : null));
  }
};
function perform(task, source) {
  try {
    return { bytes: TASKS[task](source) };
  } catch (error) {
    return { failure: describeError(error) };
  }
}

// src/workspace/analysis/worker.ts
function performBatch({ task, sources }) {
  return sources.map((source) => perform(task, source));
}
export {
  performBatch as default
};
