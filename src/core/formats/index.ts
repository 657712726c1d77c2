// Chooses a parser by a file's name. Each is loaded on first use, because every commit waits for numbump to start.
import { nameOf } from '../paths/glob.ts';
import type { Parse } from './tree.ts';

interface Format {
  names: RegExp;
  load(): Promise<{ parse: Parse }>;
  /** Whether keys are plain names that are looked up as they are written, instead of paths. */
  flat?: boolean;
  ignoresCase?: boolean;
}

export const FORMATS: Record<string, Format> = {
  json: {
    names:
      /\.(jsonc?|code-workspace|webmanifest|ipynb|uplugin|uproject|babelrc|eslintrc)$|^(composer|Pipfile|deno)\.lock$/i,
    load: () => import('./json.ts'),
  },
  yaml: { names: /\.(ya?ml|cff)$|^(pubspec|Chart)\.lock$/i, load: () => import('./yaml.ts') },
  toml: { names: /\.toml$|^(Cargo|uv|poetry)\.lock$|^Pipfile$/i, load: () => import('./toml.ts') },
  plist: { names: /\.(plist|entitlements)$/i, load: () => import('./plist.ts') },
  xml: {
    names: /\.(xml|\w+proj|props|targets|nuspec|config|resx|xaml|svg|pom|wx[si]|\w*manifest|pubxml|xsd|xslt?)$/i,
    load: () => import('./xml.ts'),
  },
  pythonIni: {
    names: /^(setup\.cfg|tox\.ini|\.bumpversion\.cfg)$/i,
    load: async () => ({ parse: (await import('./ini.ts')).parsePython }),
    flat: true,
    ignoresCase: true,
  },
  ini: {
    names: /\.(ini|cfg|conf|cnf|inf|desktop|service|godot)$/i,
    load: () => import('./ini.ts'),
    flat: true,
    ignoresCase: true,
  },
  properties: { names: /\.properties$/i, load: () => import('./properties.ts'), flat: true },
  env: { names: /^\.env($|[.-])|\.env(rc)?$/i, load: () => import('./env.ts'), flat: true },
};

export function formatOf(path: string): string | undefined {
  const name = nameOf(path);
  const find = (candidate: string): string | undefined =>
    Object.keys(FORMATS).find((id) => FORMATS[id].names.test(candidate));
  return find(name) ?? find(name.replace(/\.(in|dist|example|sample|template)$/, ''));
}
