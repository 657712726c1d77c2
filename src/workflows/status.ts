// A surveyed plan, as the answer to "why did it (not) bump?".
import type { Finding } from '../core/plan/findings.ts';
import type { Outcome } from '../core/plan/plan.ts';
import { lineCounter } from '../core/text/position.ts';
import type { ConfigPlan } from './run.ts';

interface ValueStatus {
  file: string;
  line: number;
  value: string;
  /** The value in the commit that the rule counts from. */
  base?: string;
  /** What a run would write. */
  to?: string;
  /** Why a triggered value stays. */
  note?: string;
}

export interface RuleStatus {
  rule: string;
  /** Under `each`. */
  folder?: string;
  triggers: string[];
  reason: string;
  values: ValueStatus[];
  error?: string;
}

function valuesOf({ sites, triggered }: Finding, { draft }: Outcome): ValueStatus[] {
  return sites.flatMap((site) => {
    const lineAt = lineCounter(site.slots[0].file.text);
    return site.slots.map((slot) => {
      const { hit, base } = slot;
      const to = draft.valueAt(slot) === hit.value ? undefined : draft.valueAt(slot);
      const moved = base && base.value !== hit.value ? `already bumped or set by hand, from ${base.value}` : undefined;
      const isNew = !base && triggered.includes(site) ? 'new since the last commit, so it stays' : undefined;
      return {
        file: site.path,
        line: lineAt(hit.start),
        value: hit.value,
        base: base?.value,
        to,
        note: to ? undefined : (moved ?? isNew),
      };
    });
  });
}

function reasonFor({ scope: { rule, folder }, triggers }: Finding, { operation, inactive }: ConfigPlan): string {
  if (operation) return `paused, because a ${operation} is under way`;
  if (inactive.has(rule)) return `off, because ${inactive.get(rule)}`;
  const limited = rule.modes.length < 3 ? ` (in ${rule.modes.join(' and ')} only)` : '';
  if (triggers.length)
    return `triggered by ${triggers.slice(0, 3).join(', ')}${triggers.length > 3 ? ` and ${triggers.length - 3} more` : ''}${limited}`;
  const since = rule.per === 'branch' ? 'on this branch' : 'since the last commit';
  const watched = rule.when
    ? `matches "when" (${rule.when.describe(folder)})`
    : 'to its own files, but for their numbers';
  return `not triggered: no change ${since} ${watched}${limited}`;
}

export function explain(plan: ConfigPlan): RuleStatus[] {
  const { outcome } = plan;
  return (outcome?.findings ?? []).map((finding) => ({
    rule: finding.scope.rule.label,
    folder: finding.scope.rule.each && finding.scope.folder,
    triggers: finding.triggers,
    reason: reasonFor(finding, plan),
    values: valuesOf(finding, outcome as Outcome),
    error: finding.fault?.message,
  }));
}
