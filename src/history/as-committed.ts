// Looks at a commit as pre-commit saw it, to tell numbump's own steps from what the commit's author did.
import type { Config } from '../config/load.ts';
import { remembering } from '../core/basics/remember.ts';
import { tryNext } from '../core/bump/bumper.ts';
import type { Hit } from '../core/locators/types.ts';
import { plan } from '../core/plan/plan.ts';
import type { Plan, Restated, Value } from '../core/plan/types.ts';
import { isConventional, withLevel } from '../core/rules/levels.ts';
import type { Rule } from '../core/rules/rule.ts';
import { levelOf } from '../core/schemes/conventional.ts';
import { asText, type Commit, identityOf } from '../git/objects.ts';
import type { HookResult } from './classify.ts';
import type { CommitFiles } from './commit-files.ts';

/** What a plan does to one value. Undefined if the plan did not reset it to its base, unless the value is new. */
function resultIn({ outcomes, edits }: Plan, paths: (string | undefined)[], hit: Hit): HookResult | undefined {
  // Several rules may own the value.
  const values = outcomes
    .flatMap((outcome) => outcome.values)
    .filter((value) => value.hit.start === hit.start && paths.includes(value.file.path))
    .filter(({ base, restated }) => !base || restated !== undefined);
  const [first] = values;
  const isDue = values.some((value) => value.isDue);
  return first && { isDue, hasBase: first.base !== undefined, result: edits.valueAt(first) };
}

export class AsCommitted {
  readonly #config: Config;
  readonly #rules: Rule[];
  readonly #files: CommitFiles;

  /** `rules` are those that the hook applies. */
  constructor(config: Config, rules: Rule[], files: CommitFiles) {
    this.#config = config;
    this.#rules = rules;
    this.#files = files;
  }

  /** The level that a commit's message asks for. Undefined if no rule uses `conventional`. */
  readonly levelOf = remembering(async ({ message }: Commit) =>
    this.#rules.some(isConventional) ? levelOf(asText(message)) : undefined,
  );

  /** The result that the hook would give a value in a commit, if nobody had edited it. `paths` are its file's names. */
  async hookResult(commit: Commit, paths: (string | undefined)[], hit: Hit): Promise<HookResult | undefined> {
    const untouched = resultIn(await this.#planUntouched(commit), paths, hit);
    if (untouched?.isDue) return untouched;
    // A value that a person typed may have set off a cascade.
    const afterTyping = resultIn(await this.#planAfterTyping(commit), paths, hit);
    return afterTyping?.isDue ? afterTyping : untouched;
  }

  /** A plan whose edits take numbump's own steps out of a commit, with the copies and requirements that followed. */
  withoutSteps(commit: Commit): Promise<Plan> {
    return this.#plan(commit, async ({ file, hit, base }) => {
      const hook = await this.hookResult(commit, [file.path], hit);
      return { final: base && hook?.isDue && hook.result === hit.value ? base.value : hit.value };
    });
  }

  readonly #planUntouched = remembering((commit: Commit) => this.#plan(commit, async ({ base }) => base?.value));

  /** A plan in which only the values that went up by exactly one step are reset to their bases. */
  readonly #planAfterTyping = remembering((commit: Commit) =>
    this.#plan(commit, async ({ base, hit, bumper }) =>
      base && tryNext(bumper, base) === hit.value ? base.value : undefined,
    ),
  );

  async #plan(commit: Commit, restate: (value: Value) => Promise<Restated>): Promise<Plan> {
    const [parent] = commit.parents;
    const [level, changes] = await Promise.all([this.levelOf(commit), this.#files.changes(parent, commit.id)]);
    const rules = this.#rules.map((rule) => withLevel(rule, level));
    const restated = {
      paths: changes.map(({ path }) => path),
      valuesOf: (values: Value[]) => Promise.all(values.map(restate)),
    };
    return plan({
      rules: this.#config.rules,
      parents: [{ rules, snapshot: this.#files.made(parent), changes }],
      subject: { ...this.#files.subject(commit.id), restated },
      // A value that holds the date took it from the time of the commit.
      now: new Date(Number.parseInt(identityOf(commit, 'committer').date, 10) * 1000 || 0),
    });
  }
}
