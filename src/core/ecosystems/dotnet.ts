import type { Ecosystem } from './ecosystem.ts';

export const dotnet: Ecosystem = {
  name: 'dotnet',
  presets: [
    {
      files: ['*.csproj', '*.fsproj', '*.vbproj', 'Directory.Build.props'],
      format: 'xml',
      keys: [
        'Project.PropertyGroup.Version',
        'Project.PropertyGroup.VersionPrefix',
        'Project.PropertyGroup.AssemblyVersion Project.PropertyGroup.FileVersion',
      ],
      hint: 'The real one is probably in Directory.Build.props or Properties/AssemblyInfo.cs',
      dialect: 'nuget',
      keyDialects: {
        'Project.PropertyGroup.AssemblyVersion': 'numeric',
        'Project.PropertyGroup.FileVersion': 'numeric',
        'Project.PropertyGroup.VersionPrefix': 'numeric',
      },
      setting: 'Version or VersionPrefix',
      maxPart: 65534,
      tagTools: /\bMinVer\b|Nerdbank\.GitVersioning|\bGitVersion\b/,
    },
    {
      files: ['*AssemblyInfo.cs'],
      setting: 'AssemblyVersion or AssemblyFileVersion',
      code: String.raw`\bAssembly(?:File)?Version(?:Attribute)?\s*\(\s*"?(?<n>[^")\r\n]+)`,
      dialect: 'numeric',
      maxPart: 65534,
      hint: 'The real one is probably in the .csproj file or Directory.Build.props',
    },
  ],
  watches: (folder) => folder.replace(/(^|\/)Properties$/, ''),
};
