import { type NumberRules, numbersOnly, partsUpTo, type Requirement, without } from '../schemes/number-rules.ts';
import { compareVersions } from '../schemes/order.ts';
import type { Ecosystem } from './ecosystem.ts';

/** Four numbers of 16 bits. Source: "VERSIONINFO resource" in Microsoft's Win32 documentation. */
const WINDOWS: NumberRules = {
  reader: 'Windows',
  dialect: 'numeric',
  form: [...numbersOnly(4), without(/\./, 'numbers that are joined by commas, such as 1,2,3,0')],
  limits: [partsUpTo([65535])],
  build: 'fourth part',
};

/** Source: "ProductVersion property" in the documentation of Windows Installer, which ignores a fourth number. */
export const INSTALLER_PARTS: Requirement = partsUpTo([255, 255, 65535], 'versions up to 255.255.65535');
const INSTALLER: NumberRules = {
  ...WINDOWS,
  reader: 'Windows Installer',
  limits: [],
  form: [...numbersOnly(4), INSTALLER_PARTS],
  order: (a, b) => compareVersions(a.split('.', 3).join('.'), b.split('.', 3).join('.')),
};

export const windowsRc: Ecosystem = {
  name: 'windows-rc',
  presets: [
    {
      files: ['*.rc'],
      setting: 'FILEVERSION',
      code: String.raw`^[ \t]*FILEVERSION[ \t]+(?<n>[^\r\n]+)`,
      echoes: [
        String.raw`^[ \t]*PRODUCTVERSION[ \t]+(?<n>[^\r\n]+)`,
        String.raw`\bVALUE[ \t]+L?"(?:File|Product)Version"[ \t]*,[ \t]*L?"(?<n>[\d., ]+)(?:\\0+)?"`,
      ],
      rules: WINDOWS,
      hint: 'The real one is probably a #define in a header: use match or marker on that file',
    },
  ],
  alsoKeptIn: [
    {
      files: ['*.rc', '*.rc2', '*.rc.in', '*.h'],
      pattern: String.raw`(?:VER(?:SION)?|VERSION_\w{1,40})[ \t]+(?<n>\d+(?:[ \t]*,[ \t]*\d+){3})[ \t]*(?:$|/)`,
      rules: WINDOWS,
    },
    {
      files: ['*.appxmanifest', 'AppxManifest.xml'],
      format: 'xml',
      keys: ['Package.Identity.@Version'],
      rules: WINDOWS,
    },
    { files: ['*.manifest'], format: 'xml', keys: ['assembly.assemblyIdentity.@version'], rules: WINDOWS },
    { files: ['*.wxs'], format: 'xml', keys: ['Wix.Product.@Version Wix.Package.@Version'], rules: INSTALLER },
  ],
  watches: () => '',
};
