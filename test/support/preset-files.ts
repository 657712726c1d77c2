// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the build files have variables of that form

/** For each preset, files in which `«old→new»` marks what the default bump changes. */
export const PRESET_FILES = [
  ['package.json', '{"dependencies":{"version":"1.0.0"},"version":"«1.0.0→1.0.1»"}'],
  ['Cargo.toml', '[dependencies.a]\nversion = "1.0.0"\n[package]\nversion = "«1.0.0→1.0.1»"\n'],
  ['Cargo.toml', '[package]\nversion.workspace = true\n[workspace.package]\nversion = "«1.0.0→1.0.1»"\n'],
  ['pyproject.toml', '[tool.poetry]\nversion = "«1.0rc1→1.0rc2»"\n'],
  ['setup.cfg', '[bumpversion]\nversion = 1.0\n[metadata]\nversion = «1.0→1.1»\n'],
  ['pom.xml', '<project><parent><version>1</version></parent><version>«1-SNAPSHOT→2-SNAPSHOT»</version></project>'],
  ['Chart.yaml', 'appVersion: 1.0.0\nversion: «1.0.0→1.0.1»\ndependencies:\n  - version: 1.0.0\n'],
  ['pubspec.yaml', 'version: «1.2.3+4→1.2.3+5»\n'],
  [
    'build.gradle',
    'include \'**/*.jar\'\n/* versionCode 1\n*/ println "versionCode 2"\nversionCode «8→9» // 8\nx { versionCode(«3→4») }\nminversionCode 1\n',
  ],
  ['build.gradle.kts', 'val url = "https://x" ; versionCode = «1_999→2_000»\r\n'],
  ['AndroidManifest.xml', '<manifest android:versionCode="«8→9»" android:versionName="8"/>'],
  ['build.gradle.kts', 'val versionCode: Int = «0x0F→0x10»\n'],
  ['a.xcconfig', 'PATHS = Vendor/**\nCURRENT_PROJECT_VERSION = «5→6»\n'],
  ['Info.plist', '<plist><dict><key>CFBundleVersion</key><string>«1.9→1.10»</string></dict></plist>'],
  [
    'project.pbxproj',
    'CURRENT_PROJECT_VERSION = «3→4»;\nscript = "echo CURRENT_PROJECT_VERSION = 1;";\n"CURRENT_PROJECT_VERSION[sdk=iphoneos*]" = "«3.1→3.2»";\nCURRENT_PROJECT_VERSION = "$(inherited)";',
  ],
  [
    'App.xcconfig',
    '// CURRENT_PROJECT_VERSION = 1\nDYLIB_CURRENT_PROJECT_VERSION = 1\nCURRENT_PROJECT_VERSION = «3→4» // 3\n',
  ],
  [
    'A.csproj',
    '<Project><PropertyGroup><VersionPrefix>«1.0.0→1.0.1»</VersionPrefix><Version>$(VersionPrefix)-x</Version></PropertyGroup></Project>',
  ],
  [
    'AssemblyInfo.cs',
    '// [assembly: AssemblyVersion("1.0.*")]\n[assembly: AssemblyVersion("«1.0.0.0→1.0.0.1»")]\n[assembly: AssemblyFileVersion( "«1.0.0.7→1.0.0.8»" )]\n',
  ],
  [
    'APP.RC',
    ' FILEVERSION «1,0,0,9→1,0,0,10»\n PRODUCTVERSION «1, 0, 0, 9→1, 0, 0, 10»\nVALUE "FileVersion", "«1.0.0.9→1.0.0.10»\\0"\nVALUE "ProductVersion", "2.0.0.0"\n',
  ],
  ['manifest.json', '{"manifest_version":3,"version":"«1.2→1.3»"}'],
  [
    'a.zone',
    '; SOA a b 1\nsoa IN A 10.0.0.1\nt TXT "( ; SOA a b 1"\n@ 1h in soa ns1 h\\.2 (; 1\n «2024010107→2025031000» 1 2 3 4 )\nw CNAME soa\n',
  ],
  ['PKGBUILD', 'pkgver=3\npkgrel=«3→4»\n'],
  ['kite.spec', 'Version: 3\nRelease: «3→4»%{?dist}\n'],
  ['Makefile', 'PKG_VERSION:=3\nPKG_RELEASE:=«3→4»\n'],
  ['db.example', '$TTL 1\n\tSOA ns h («7→8» 1 2 3 4)\n'],
  [
    'setup.py',
    '# setup(version="1.0")\nsetup(name="a3", ext=[Ext(version="1.0")],\n  version="«1.4.9→1.4.10»", x=">=3.9")\n',
  ],
  ['setup.py', "V = '«1.0→1.1»'\nVERSION = '3.0'\nif 1:\n  setuptools.setup(version=V)\n"],
  ['setup.py', "args = {'name': 'a', 'version': '«1.0→1.1»'}\nsetup(**args)\n"],
  ['__about__.py', '"""\n__version__ = "0.1"\n"""\nimport a3\n__version__: str = "«1.0rc1→1.0rc2»"  # 1.0\n'],
  ['a.py', '__version__ = "«1.4.9→1.4.10»"\n__version_info__ = (1, 4, «9→10»)\n'],
  ['a.py', 'VERSION = (1, 4, «9→10»)\n__version__ = ".".join(map(str, VERSION))\n'],
  [
    'version.rb',
    '=begin\nVERSION = "0.1"\n=end\nmodule S3\n  API_VERSION = "2.0"\n  VERSION = "«1.4.9→1.4.10»".freeze\nend\n',
  ],
  [
    'version.rb',
    'module VERSION\n  MAJOR = 7\n  MINOR = 1\n  TINY  = «3→4»\n  STRING = [MAJOR, MINOR, TINY].join(".")\nend\n',
  ],
  [
    'a.gemspec',
    "s.description = <<~E\n  s.version = '1.0'\nE\ns.required_ruby_version = '3.0'\ns.version     = '«1.0→1.1»'\n",
  ],
  [
    'mix.exs',
    '# @version "1.0.0"\n@version "«1.4.9→1.4.10»"\ndef project, do: [version: @version, elixir: "~> 1.14"]\n',
  ],
  ['mix.exs', 'def project do\n  [app: :a, version: "«1.4.9→1.4.10»", releases: [a: [version: "1.0.0"]]]\nend\n'],
  ['DESCRIPTION', "Package: a\nTitle: Bob's\n  Version: 2.0\nVersion: «1.4.9→1.4.10»\nDepends: R (>= 4.1)\n"],
  [
    'a.h',
    '/* #define AB_VERSION "1.0" */\n#define MIN_ZLIB_VERSION "1.2.9"\n#define AB_VERSION "«1.2.9→1.2.10»"\n#define N 4\n',
  ],
  [
    'a.hpp',
    'namespace a {\nconstexpr int kVersionMajor = 1;\nconstexpr int kVersionMinor{2};\nconstexpr int kVersionPatch = «9→10»;\n}\n',
  ],
  [
    'a.h',
    '#define A_VERSION "v«1.2.9→1.2.10»-dev"\n# define A_VER_MAJOR (1U)\n#define A_VER_MINOR 2 // x\n#define A_VER_MICRO «9→10»\n#define A_ABI_MAJOR 4\n#define A_ABI_MINOR 0\n#define A_ABI_PATCH 0\n',
  ],
  [
    'CMakeLists.txt',
    'cmake_minimum_required(VERSION 3.16)\n#[[\nproject(b VERSION 1.0)\n]]\nPROJECT(a DESCRIPTION "VERSION 2.0"\n  VERSION «1.4.9→1.4.10»)\n',
  ],
  ['CMakeLists.txt', 'set(FMT_VERSION 9.1.0)\nset(V "«1.0→1.1»")\nproject(a VERSION ${V})\n'],
  ['CMakeLists.txt', 'project(ab C)\nset(FMT_VERSION 9.1.0)\nset(AB_VERSION «1.0→1.1»)\n'],
  [
    'CMakeLists.txt',
    'set(A_MAJOR 1)\nset(A_MINOR 0)\nset(A_PATCH «0→1»)\nproject(a VERSION ${A_MAJOR}.${A_MINOR}.${A_PATCH})\n',
  ],
  ['meson.build', "project('a', 'c', meson_version: '0.60', version : '«1.0→1.1»')\ndependency('z', version: '1.2')\n"],
  ['configure.ac', 'AC_PREREQ([2.69])\ndnl AC_INIT([a], [0.1])\nAC_INIT([a, b], [«1.0→1.1»], [a@example.org])\n'],
  [
    'configure.ac',
    'm4_define([a_major], [1])\nm4_define([a_minor], [2])\nm4_define([a_micro], [«3→4»])\nm4_define([v], [a_major.a_minor.a_micro])\nAC_INIT(a, v)\n',
  ],
  ['Makefile', 'LINT_VERSION = 1.2.3\nVERSION ?= «1.2.3→1.2.4» # 1\n'],
  [
    'version.go',
    'const doc = `\nconst Version = "0.1"\n`\nconst (\n\tgrpcVersion = "1.2.0"\n\tVersion string = "«v1.9.0→v1.9.1»"\n)\nfunc f() {\n\tversion = "2.0"\n}\n',
  ],
  [
    'build.gradle',
    "plugins {\n  id 'x' version '1.0'\n}\nnode {\n  version = '18.0'\n}\nversion '«1.0-SNAPSHOT→1.1-SNAPSHOT»'\n",
  ],
  ['build.gradle.kts', 'allprojects { version = "«1.0→1.1»" }\n'],
  ['gradle.properties', '#version=1\nkotlinVersion=1.9.0\nversion=«1.9.0→1.9.1»\n'],
  [
    'a.podspec',
    "s.version = '«1.0→1.1»'\ns.swift_version = '1.0'\ns.source = { :tag => 'v«1.0→1.1»' }\ns.dependency 'b', '1.0'\n",
  ],
  ['app.json', '{"expo":{"sdkVersion":"50.0.0","version":"«1.0.0→1.0.1»"}}'],
  ['tauri.conf.json', '{"package":{"version":"«1.0.0→1.0.1»"}}'],
  ['composer.json', '{"require":{"php":"8.1"},"version":"«1.0.0→1.0.1»"}'],
  [
    'a.php',
    "<?php\n/**\n * Plugin Name: A\n * Requires PHP: 7.4\n * Version:     «7.4→7.5»\n */\ndefine( 'A_VERSION', '«7.4→7.5»' );\nconst MIN_PHP_VERSION = '7.4';\n",
  ],
  ['style.css', '/*\nTheme Name: A\nVersion: «1.0→1.1»\n*/\na { top: 1px }\n'],
  ['readme.txt', '=== A ===\nTested up to: 6.4\nStable tag: «1.0→1.1»\n'],
  ['a.user.js', '// @version 3\n// ==UserScript==\n// @require x@1.0\n// @version  «1.0→1.1»\n// ==/UserScript==\n'],
  ['deno.jsonc', '{ // 1\n"version":"«1.0.0→1.0.1»","imports":{"a":"jsr:@a/a@1.0.0"}}'],
  ['CITATION.cff', 'cff-version: 1.2.0\nversion: «1.2.0→1.2.1»\nreferences:\n  - version: 1.2.0\n'],
];
