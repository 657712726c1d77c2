// Checks a new value against its ecosystem's rules. Every value and copy passes through here, however it was computed.
import { NumbumpError } from '../basics/errors.ts';
import { quoted } from '../basics/suggest.ts';
import { buildNumberOf, withoutMetadata } from './metadata.ts';
import type { Field, NumberRules } from './number-rules.ts';
import { compareVersions } from './order.ts';

/** Orders two values as the reader of these rules does. */
export function compareBy({ order, dialect, ignoresMetadata }: NumberRules, a: string, b: string): number {
  const [x, y] = ignoresMetadata ? [a, b].map(withoutMetadata) : [a, b];
  return order ? order(x, y) : compareVersions(x, y, dialect);
}

const inField = ({ valueFor }: Field, texts: string[]): string[] => (valueFor ? texts.map(valueFor) : texts);

/** Refuses a new value whose form or size the ecosystem's tools would refuse. */
export function checkAccepted(field: Field, from: string, to: string): void {
  if (from === to) return;
  const { reader = 'this setting', form = [], limits = [] } = field.rules;
  const [before, after] = inField(field, [from, to]);
  const broken = [...form.filter(({ accepts }) => accepts(before)), ...limits].find(({ accepts }) => !accepts(after));
  if (broken) {
    throw new NumbumpError(
      `${quoted(after)} is not valid here: ${reader} takes ${broken.takes}. Choose another bump or value`,
    );
  }
}

/** Why the ecosystem's tools do not see a new value as higher, as the end of a sentence. Undefined if they do. */
export function whyNotHigher(field: Field, from: string, to: string): string | undefined {
  const { rules } = field;
  const [before, after] = inField(field, [from, to]);
  const order = compareBy(rules, after, before);
  const { reader, isCounter } = rules;
  if (order < 0) return reader ? `${reader} orders lower` : 'is lower';
  if (order === 0) return `${reader ? `${reader} treats as` : 'is'} the same ${isCounter ? 'number' : 'version'}`;
  const oldBuild = rules.hasBuildNumber ? buildNumberOf(from) : undefined;
  if (oldBuild !== undefined && (buildNumberOf(to) ?? 0n) <= oldBuild)
    return `app stores refuse, because the build number after the + has to rise above ${oldBuild}`;
}
