// A small spreadsheet for Rhino: it parses formulas into closures, recalculates, and prints a summary as JSON.
// The one argument is the number of rows.

function tokenize(text) {
  return text.match(/[A-Z]+\d+|[a-z]+|\d+(\.\d+)?|[-+*\/(),:]/g);
}

var OPERATORS = {
  '+': function (a, b) { return a + b; },
  '-': function (a, b) { return a - b; },
  '*': function (a, b) { return a * b; },
  '/': function (a, b) {
    if (b === 0) {
      throw new RangeError('division by zero');
    }
    return a / b;
  }
};

var FUNCTIONS = {
  sum: function (values) { return values.reduce(OPERATORS['+'], 0); },
  max: function (values) { return Math.max.apply(null, values); },
  median: function (values) { return values.sort(OPERATORS['-'])[values.length >> 1]; }
};

function Parser(text) {
  this.tokens = tokenize(text);
  this.position = 0;
}

Parser.prototype.next = function () {
  return this.tokens[this.position++];
};

Parser.prototype.chain = function (symbols, operand) {
  var formula = operand.call(this);
  while (symbols.indexOf(this.tokens[this.position]) >= 0) {
    formula = (function (left, operator, right) {
      return function (sheet) { return operator(left(sheet), right(sheet)); };
    })(formula, OPERATORS[this.next()], operand.call(this));
  }
  return formula;
};

Parser.prototype.sum = function () {
  return this.chain(['+', '-'], this.product);
};

Parser.prototype.product = function () {
  return this.chain(['*', '/'], this.atom);
};

Parser.prototype.range = function () {
  var parts = this.tokens.slice(this.position, this.position += 5);
  var names = [];
  for (var row = Number(parts[1].slice(1)); row <= Number(parts[3].slice(1)); row++) {
    names.push(parts[1].charAt(0) + row);
  }
  return names;
};

Parser.prototype.atom = function () {
  var token = this.next();
  if (token === '(') {
    var inner = this.sum();
    this.next();
    return inner;
  }
  if (token in FUNCTIONS) {
    var names = this.range();
    return function (sheet) { return FUNCTIONS[token](names.map(sheet.value, sheet)); };
  }
  if (/^\d/.test(token)) {
    var number = parseFloat(token);
    return function () { return number; };
  }
  return function (sheet) { return sheet.value(token); };
};

function Sheet() {
  this.formulas = {};
  this.values = {};
  this.errors = 0;
}

Sheet.prototype.set = function (name, text) {
  this.formulas[name] = new Parser(text).sum();
  this.values = {};
};

Sheet.prototype.value = function (name) {
  if (!this.values.hasOwnProperty(name)) {
    try {
      this.values[name] = this.formulas[name](this);
    } catch (error) {
      this.errors++;
      this.values[name] = 0;
    }
  }
  return this.values[name];
};

var rows = Number(arguments[0] || 20);
var sheet = new Sheet();
for (var row = 1; row <= rows; row++) {
  var first = Math.max(1, row - 5);
  sheet.set('A' + row, String(row * 37 % 101));
  sheet.set('B' + row, '(A' + row + ' + A1) * 1.5 - 100 / A' + row);
  sheet.set('C' + row, 'median(B' + first + ':B' + row + ') + max(A' + first + ':A' + row + ')');
}
sheet.set('D1', 'sum(C1:C' + rows + ')');

var totals = [1, 2, 3].map(function (input) {
  sheet.set('A1', String(input));
  return {input: input, total: sheet.value('D1').toFixed(3)};
});
print(JSON.stringify({rows: rows, totals: totals, errors: sheet.errors}));
