import type { Node } from '../formats/tree.ts';
import { selectKey } from '../locators/key.ts';
import { childrenNamed, fieldOf, scalarOf } from '../locators/key-path.ts';
import type { Hit } from '../locators/types.ts';
import {
  matching,
  NO_PREFIX,
  type NumberRules,
  numbersOnly,
  partsUpTo,
  type Requirement,
  SEMVER_SUFFIX,
} from '../schemes/number-rules.ts';
import { APPLE_VERSION, VERSION_CODE } from './app-stores.ts';
import type { Ecosystem } from './ecosystem.ts';

const MAX_PROPERTIES = 20;
const ASSEMBLY_PARTS = partsUpTo([65534]);
const NUGET_PARTS = partsUpTo([2 ** 31 - 1]);

/** Source: the C# compiler's error CS7034. */
const ASSEMBLY: NumberRules = {
  reader: 'a .NET assembly',
  dialect: 'numeric',
  form: numbersOnly(4),
  limits: [ASSEMBLY_PARTS],
  build: 'fourth part',
};

/** Source: "Package versioning" in NuGet's documentation. */
const nuget = (parts: Requirement): NumberRules => ({
  reader: 'NuGet',
  dialect: 'nuget',
  form: [NO_PREFIX, matching(/^\D*\d+(?:\.\d+){0,3}(?![.,]?\d)/, 'up to four numbers'), SEMVER_SUFFIX, parts],
  ignoresMetadata: true,
  build: 'fourth part',
});

const NUGET = nuget(NUGET_PARTS);
/** Unless the project sets AssemblyVersion, the assembly gets the numbers of `Version`. */
const NUGET_AND_ASSEMBLY = { ...nuget(ASSEMBLY_PARTS), reader: '.NET' };
const prefixRules = (parts: Requirement): NumberRules => ({ ...ASSEMBLY, reader: 'VersionPrefix', limits: [parts] });

function rulesOf(property: string, text: string): NumberRules {
  const setsAssembly = text.includes('<AssemblyVersion');
  if (property === 'Version') return setsAssembly ? NUGET : NUGET_AND_ASSEMBLY;
  if (property === 'VersionPrefix') return prefixRules(setsAssembly ? NUGET_PARTS : ASSEMBLY_PARTS);
  return property === 'PackageVersion' ? NUGET : ASSEMBLY;
}

interface Property extends Hit {
  /** The conditions of the element and of its group. */
  conditions: string[];
}

function propertiesNamed(name: string, roots: Node[], text: string): Property[] {
  const field = { rules: rulesOf(name, text) };
  return selectKey(roots, 'Project.PropertyGroup').flatMap((group) =>
    childrenNamed(group, name).map((node) => ({
      start: scalarOf(node)?.start ?? node.start,
      value: scalarOf(node)?.raw ?? '',
      field,
      conditions: [group, node].flatMap((element) => fieldOf(element, '@Condition') || []),
    })),
  );
}

/** Whether a property holds only in Debug builds, or is a placeholder such as 0.0.0-dev for local ones. */
const isNeverShipped = ({ value, conditions }: Property): boolean =>
  conditions.some(
    (condition) =>
      value.startsWith('0.0.0-') || (/==\s*'?Debug|!=\s*'?Release/i.test(condition) && !/\bor\b/i.test(condition)),
  );

/** Whether a property always takes its value from properties that this preset does not bump. */
function comesFromElsewhere({ value, conditions }: Property, roots: Node[], text: string): boolean {
  const usedBy = (one: string): string[] => [...one.matchAll(/\$\((\w+)/g)].map(([, name]) => name);
  const used = new Set(usedBy(value));
  // The loop also visits the names that it adds.
  for (const name of used) {
    if (PROPERTIES.includes(name) || used.size > MAX_PROPERTIES) return false;
    for (const other of propertiesNamed(name, roots, text).flatMap((one) => usedBy(one.value))) used.add(other);
  }
  return used.size > 0 && !conditions.length;
}

/** The properties that decide the version of a release build. Source: "Versioning" in .NET's library guidance. */
function releaseVersions(roots: Node[], text: string): Hit[][] {
  const property = (name: string): Property[] =>
    propertiesNamed(name, roots, text).filter((one) => !isNeverShipped(one));
  const [versions, packaged] = [property('Version'), property('PackageVersion')];
  const shipped = packaged.length ? packaged : versions.length ? versions : property('VersionPrefix');
  // Bumping another property instead would leave the package with its old number.
  if (shipped.length && shipped.every((one) => comesFromElsewhere(one, roots, text))) return [shipped];
  // `Version` overrides `VersionPrefix`, unless it is built from it or only holds under a condition.
  const overridesPrefix = versions.some(({ value, conditions }) => !conditions.length && !value.includes('$('));
  return [
    [...packaged, ...versions, ...(overridesPrefix ? [] : property('VersionPrefix'))],
    [...property('AssemblyVersion'), ...property('FileVersion')],
  ];
}

const PROPERTIES = ['Version', 'VersionPrefix', 'PackageVersion', 'AssemblyVersion', 'FileVersion'];
const PROJECTS = ['*.csproj', '*.fsproj', '*.vbproj'];
const ATTRIBUTE = String.raw`\bAssembly(?:File)?Version(?:Attribute)?\s*\(\s*"?(?<n>[^")\r\n]+)`;

export const dotnet: Ecosystem = {
  name: 'dotnet',
  presets: [
    {
      files: [...PROJECTS, 'Directory.Build.props'],
      format: 'xml',
      findIn: releaseVersions,
      rules: NUGET,
      hint: 'The real one is probably in Directory.Build.props or Properties/AssemblyInfo.cs',
      setting: 'Version or VersionPrefix',
      tagTools: /\bMinVer\b|Nerdbank\.GitVersioning|\bGitVersion\b/,
    },
    {
      files: ['*AssemblyInfo.cs'],
      setting: 'AssemblyVersion or AssemblyFileVersion',
      code: ATTRIBUTE,
      rules: ASSEMBLY,
      hint: 'The real one is probably in the .csproj file or Directory.Build.props',
    },
  ],
  alsoKeptIn: [
    {
      files: [...PROJECTS, '*.props', '*.targets'],
      format: 'xml',
      findIn: (roots, text) => PROPERTIES.map((name) => propertiesNamed(name, roots, text)),
    },
    // A MAUI app's numbers. ClickOnce has an ApplicationVersion too, with dots.
    { files: PROJECTS, pattern: String.raw`<ApplicationVersion>(?<n>\d+)<`, rules: VERSION_CODE },
    { files: PROJECTS, pattern: '<ApplicationDisplayVersion>(?<n>[^<]+)<', rules: APPLE_VERSION },
    { files: ['*.nuspec'], format: 'xml', keys: ['package.metadata.version'], rules: NUGET },
    { files: ['*.cs', '*.vb', '*.fs'], pattern: ATTRIBUTE, rules: ASSEMBLY },
  ],
  watches: (folder) => folder.replace(/(^|\/)Properties$/, ''),
};
