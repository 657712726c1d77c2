import { expect, test } from 'vitest';
import { bump } from '../../src/index.ts';
import { bumpText, NOW } from '../support/index.ts';

const evaluate = (to, value = '7') => bump(value, { to, now: NOW });

test.each([
  ['1 + 2 * 3', '7'],
  ['2 ** 3 ** 2', '512'],
  ['-2 ** 2', '-4'],
  ['2 ** -2', '0.25'],
  ['1 + 2 . 3', '33'],
  ["'a' . 2 * 3", 'a6'],
  ['0.1 + 0.2', '0.3'],
  ['1 / 3', '0.333333333333333'],
  ['200 / 3', '66.6666666666667'],
  ['1 / 3 * 3', '1'],
  ['-7 % 3', '2'],
  ['7 % -3', '-2'],
  ['2 ** 70', '1180591620717411303424'],
  ['$n > 5 ? "big" : $n < 0 ? "negative" : "small"', 'big'],
  ['($n == 7) . ($n != 7) . (2 <=> 10) . (2 cmp 10) . ("a" lt "b")', '1-111'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the braces are the expression's
  ['"v$n-${n}x \\$n lib@$n"', 'v7-7x $n lib@7'],
  ["'$n \\' \\n'", "$n ' \\n"],
  [
    'sprintf("%03d|%-3d|%+d|%5.2f|%x|%#X|%b|%s|%%", $n, $n, $n, 2.345, 255, 255, 5, "t")',
    '007|7  |+7| 2.34|ff|0XFF|101|t|%',
  ],
  ['int(-7 / 2) . abs(-1.5) . min(3, $n, 5) . max(3, $n)', '-31.537'],
  ["date('%Y%m%d %H:%M %y %j %-m %s')", '20250310 12:00 25 069 3 1741608000'],
])('%s gives %s', (expression, result) => {
  expect(evaluate(expression)).toBe(result);
});

test('a version has parts', () => {
  expect(evaluate('$major * 10000 + $minor * 100 + $patch', 'v1.2.3-rc.1')).toBe('10203');
});

test('groups are variables', async () => {
  const rules = '(?<name>[a-z]+)(\\d+)\n"$+{name}" . ($2 + 1) . "<$&>"';
  expect(await bumpText('a.txt', 'id4 x', { rules })).toBe('id5<id4> x');
});

test.each([
  ['system("ls")', /column 1 .*"system" is not an allowed function/],
  ['1 + `ls`', /column 5 .*backticks/],
  ['"a @{[ 1 ]}"', /column 4 .*would run code/],
  ['constructor(1)', /not an allowed function/],
  ['1 constructor 2', /expected an operator/],
  ['$ENV{HOME}', /no variable \$ENV/],
  ['$1', /no group 1/],
  ['$n++', /expected an operator/],
  ['1; 2', /expected an operator/],
  ['sprnitf("%d", 1)', /Did you mean "sprintf"/],
  ['1 . sprintf("%q", 1)', /column 13 .*does not support %q/],
  ['"open', /no closing/],
  ['1 / 0', /divides by zero/],
  ['1 % 0', /divides by zero/],
  ['"1.2.3" + 1', /not a number/],
  ['2 ** 0.5', /whole exponent/],
  ['9 ** 9 ** 9', /10,000 digits/],
  ['10 ** 10000', /10,000 digits/],
  ['sprintf("%999999999d", 1)', /10,000 digits/],
  [`${'('.repeat(201)}1${')'.repeat(201)}`, /nesting/],
  ['1+'.repeat(5000), /limit of 2000 tokens/],
])('refusal %#', (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});

test('a rules file names the line and the column at fault', async () => {
  await expect(bumpText('a.txt', '1', { rules: '\n(\\d)\n$1 + exec(1)' })).rejects.toThrow(/^rules\.txt:3:6: /);
});

test('a costly expression on many values meets the time limit', async () => {
  const rules = `\\d\n${'(7 ** 9000 / 3 ** 9000 > 0) + '.repeat(100)}1`;
  await expect(bumpText('a.txt', '1 '.repeat(100_000), { rules })).rejects.toThrow(/time limit/);
});
