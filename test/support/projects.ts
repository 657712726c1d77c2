const json = (data) => `${JSON.stringify(data, null, 2)}\n`;

/** The files of an npm workspace, from each package's name and version. */
export function npmWorkspace(versions) {
  const root = { name: 'root', version: '1.0.0', workspaces: ['packages/*'] };
  const files = { 'package.json': json(root) };
  const packages = { '': root };
  for (const [name, version] of Object.entries(versions)) {
    files[`packages/${name}/package.json`] = json({ name, version });
    files[`packages/${name}/src/index.js`] = '';
    packages[`node_modules/${name}`] = { resolved: `packages/${name}`, link: true };
    packages[`packages/${name}`] = { version };
  }
  return { ...files, 'package-lock.json': json({ name: 'root', version: '1.0.0', lockfileVersion: 3, packages }) };
}
