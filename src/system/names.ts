// macOS finds a file under either Unicode form of its name, and reports the one on the disk. git there reports the
// composed one. Paths are compared as text, so those that come from the disk take git's form.
let composes = false;

export function composeNames(isOn: boolean): void {
  composes = isOn;
}

export const asGitNames = (path: string): string => (composes ? path.normalize('NFC') : path);
