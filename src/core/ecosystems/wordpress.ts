import { QUOTED, readCode, withEchoes } from '../locators/code.ts';
import { possibleRepeats } from '../locators/constants.ts';
import { headerField } from '../locators/header.ts';
import type { Hit } from '../locators/types.ts';
import type { NumberRules } from '../schemes/number-rules.ts';
import { comparePhp } from './composer.ts';
import type { Ecosystem } from './ecosystem.ts';

/** WordPress reads only this many bytes. Source: `get_file_data` in wp-includes/functions.php. */
const HEADER_BYTES = 8192;
const CONSTANT = String.raw`(?:\bdefine[ \t]*\(\s*["']|\bconst[ \t]+|\b(?:public|protected|private|static|var|string)[ \t]+\$)(?<name>\w+)(?:["']\s*,|[ \t]*=)\s*${QUOTED}`;

function headerVersion(text: string, title: string): Hit[] {
  const header = text.slice(0, Buffer.from(text.slice(0, HEADER_BYTES)).toString('utf8', 0, HEADER_BYTES).length);
  return headerField(header, title).length ? headerField(header, 'Version:') : [];
}

function pluginVersion(text: string): Hit[] {
  const hits = headerVersion(text, 'Plugin Name:');
  return hits.length ? withEchoes(hits, possibleRepeats(readCode(text, 'php')(CONSTANT))) : [];
}

/** WordPress takes any text. Its wp-includes/update.php compares versions with PHP's `version_compare`. */
const WORDPRESS: NumberRules = { reader: 'WordPress', order: comparePhp, preid: 'alpha' };

const header = { rules: WORDPRESS, isBroad: true, likely: /^([^/]+\/){0,3}[^/]+$/ };

export const wordpress: Ecosystem = {
  name: 'wordpress',
  presets: [
    { ...header, files: ['*.php'], setting: "Version in a plugin's header", find: pluginVersion },
    {
      ...header,
      files: ['style.css'],
      setting: "Version in a theme's header",
      find: (text) => headerVersion(text, 'Theme Name:'),
    },
    { ...header, files: ['readme.txt'], setting: 'Stable tag', find: (text) => headerField(text, 'Stable tag:') },
  ],
};
