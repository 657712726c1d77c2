/** The smallest file of each kind around a value. */
export const MANIFESTS = {
  VERSION: (value) => `${value}\n`,
  'package.json': (value) => `{"version": "${value}"}`,
  'Cargo.toml': (value) => `[package]\nname = "a"\nversion = "${value}"\n`,
  'pyproject.toml': (value) => `[project]\nname = "a"\nversion = "${value}"\n`,
  'pubspec.yaml': (value) => `version: ${value}\n`,
  'pom.xml': (value) => `<project><version>${value}</version></project>`,
  'version.rb': (value) => `module A\n  VERSION = "${value}"\nend\n`,
  DESCRIPTION: (value) => `Package: a\nVersion: ${value}\n`,
  'Info.plist': (value) => `<plist><dict><key>CFBundleShortVersionString</key><string>${value}</string></dict></plist>`,
  'build.gradle': (value) => `versionCode ${value}\n`,
  'a.rc': (value) => ` FILEVERSION ${value}\n`,
};
