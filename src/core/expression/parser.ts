// A recursive-descent parser that compiles an expression to closures. Those can only call the listed operators and
// functions, so an expression cannot run code.
import { checkDepth } from '../basics/limits.ts';
import { TextError } from '../basics/position.ts';
import { didYouMean, quoted } from '../basics/suggest.ts';
import { type BuiltIn, FUNCTIONS } from './functions.ts';
import { LEVELS, type Operator, power } from './operators.ts';
import { readToken, type Token } from './tokens.ts';
import { fraction, isTrue, join, type Operand, toNumber } from './value.ts';
import { compileVariable, type Groups, type Variables } from './variables.ts';

type Evaluate = (variables: Variables) => Operand;

const MAX_TOKENS = 2000;

/** Tries a literal format while parsing, so that a mistake in it is reported with its column. */
function checkFormat(call: BuiltIn['call'], { pieces, start }: Token & { kind: 'string' }, count: number): void {
  try {
    call([pieces[0] as string, ...Array(count - 1).fill('0')], new Date(0));
  } catch (error) {
    throw new TextError((error as Error).message, start);
  }
}

export class Parser {
  usesClock = false;
  readonly variables: Set<string> = new Set();
  readonly #source: string;
  readonly #groups: Groups;
  #token: Token;
  #previous: Token | undefined;
  #tokensRead = 0;

  constructor(source: string, groups: Groups) {
    this.#source = source;
    this.#groups = groups;
    this.#token = readToken(source, 0);
  }

  parse(): Evaluate {
    const evaluate = this.#conditional(0);
    if (this.#token.kind !== 'end') throw this.#unexpected('an operator or the end');
    return evaluate;
  }

  #advance(): Token {
    const token = this.#token;
    if (++this.#tokensRead > MAX_TOKENS)
      throw new TextError(`the expression exceeds the limit of ${MAX_TOKENS} tokens`, token.start);
    this.#previous = token;
    this.#token = readToken(this.#source, token.start + token.text.length);
    return token;
  }

  #accept(symbol: string): boolean {
    return this.#token.text === symbol && Boolean(this.#advance());
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#unexpected(`"${symbol}"`);
  }

  #unexpected(wanted: string): TextError {
    const { kind, text, start } = this.#token;
    if (text === '`') return new TextError('backticks would run a command, which is not allowed', start);
    return new TextError(
      `expected ${wanted}, but ${kind === 'end' ? 'the expression ends' : `found ${quoted(text)}`}`,
      start,
    );
  }

  #conditional(depth: number): Evaluate {
    const condition = this.#binary(0, depth);
    if (!this.#accept('?')) return condition;
    const then = this.#conditional(depth + 1);
    this.#expect(':');
    const otherwise = this.#conditional(depth + 1);
    return (variables) => (isTrue(condition(variables)) ? then(variables) : otherwise(variables));
  }

  #binary(level: number, depth: number): Evaluate {
    if (level === LEVELS.length) return this.#unary(depth);
    const { operators, chains } = LEVELS[level];
    let result = this.#binary(level + 1, depth);
    while (Object.hasOwn(operators, this.#token.text)) {
      const operate: Operator = operators[this.#advance().text];
      const [left, right] = [result, this.#binary(level + 1, depth)];
      result = (variables) => operate(left(variables), right(variables));
      if (!chains) break;
    }
    return result;
  }

  #unary(depth: number): Evaluate {
    checkDepth(depth, this.#token.start);
    if (this.#accept('+')) return this.#unary(depth + 1);
    if (this.#accept('-')) {
      const operand = this.#unary(depth + 1);
      return (variables) => {
        const { top, bottom } = toNumber(operand(variables));
        return fraction(-top, bottom);
      };
    }
    const base = this.#primary(depth);
    if (!this.#accept('**')) return base;
    const exponent = this.#unary(depth + 1);
    return (variables) => power(base(variables), exponent(variables));
  }

  #primary(depth: number): Evaluate {
    const token = this.#token;
    if (token.kind === 'number') {
      const number = toNumber(this.#advance().text);
      return () => number;
    }
    if (token.kind === 'string') {
      for (const piece of token.pieces) if (typeof piece !== 'string') this.variables.add(piece.variable);
      const pieces = token.pieces.map((piece) =>
        typeof piece === 'string' ? () => piece : compileVariable(piece, this.#groups),
      );
      this.#advance();
      return pieces.length === 1
        ? pieces[0]
        : (variables) => pieces.reduce((text, piece) => join(text, piece(variables)), '');
    }
    if (/^[A-Za-z_]/.test(token.text)) return this.#call(depth);
    if (!this.#accept('(')) throw this.#unexpected('a number, a string or a variable');
    const inner = this.#conditional(depth + 1);
    this.#expect(')');
    return inner;
  }

  #call(depth: number): Evaluate {
    const { text: name, start } = this.#token;
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const hint = didYouMean(name, Object.keys(FUNCTIONS));
      throw new TextError(`${quoted(name)} is not an allowed function (plain text goes in quotes). ${hint}`, start);
    }
    const { call, variadic, takesFormat } = FUNCTIONS[name];
    this.usesClock ||= name === 'date';
    this.#advance();
    this.#expect('(');
    const first = this.#token;
    const values = [this.#conditional(depth + 1)];
    const isLiteral =
      first.kind === 'string' &&
      first.pieces.length === 1 &&
      typeof first.pieces[0] === 'string' &&
      this.#previous === first;
    while (variadic && this.#accept(',')) values.push(this.#conditional(depth + 1));
    this.#expect(')');
    if (takesFormat && isLiteral) checkFormat(call, first, values.length);
    return (variables) =>
      call(
        values.map((value) => value(variables)),
        variables.now,
      );
  }
}
