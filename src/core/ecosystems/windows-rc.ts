import type { Ecosystem } from './ecosystem.ts';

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
      dialect: 'numeric',
      maxPart: 65535,
      hint: 'The real one is probably a #define in a header: use match or marker on that file',
    },
  ],
  watches: () => '',
};
