// Patterns for what may follow a version's numbers, to be used without regard to case. Lists of words are the only way
// to tell `-beta2`, whose number counts up, from `-arm64`, which names a machine.

/** These name a prerelease even with no number. */
const PHASE = 'alpha|beta|rc|snapshot';
/** These name a prerelease only with a number. Without one they may name a variant, as in the image tag `1.2.3-dev`. */
const CHANNEL = 'preview|pre|dev|next|canary|nightly|milestone|ea';
const REVISION = 'post|rev|build|patch|hotfix|sp';
const SYSTEM =
  'linux|darwin|macos|osx|windows|win|android|ios|freebsd|alpine|debian|ubuntu|bookworm|bullseye|trixie|jammy|noble|slim|musl';
const RUNTIME = 'jre|jdk|java|py|python|node|php|cuda|cu';
const MACHINE = String.raw`amd64|arm(?:64|v\d+l?|hf)?|aarch64|x86(?:[_-]64)?|x64|i[36]86|ia32|ppc64(?:le)?|s390x|riscv64|wasm32`;

export const WORD_END = String.raw`(?![a-z\d])`;
export const PLATFORM: string = String.raw`(?:${MACHINE}|(?:${SYSTEM}|${RUNTIME})\d*)${WORD_END}`;

const COUNT = String.raw`[-._]?\d+(?:\.\d+)*`;
/** `rc1`, `-beta.2`, `.dev3`, `-SNAPSHOT`, or any word with one number after a dot. */
export const PRERELEASE: string = String.raw`(?:[-._~]?(?:${PHASE}|${CHANNEL}|cr)${COUNT}|[-._]?[abcm]\d+|-[abc]\.\d+|[-.~]?(?:${PHASE})|-(?!${PLATFORM}|(?:${REVISION})\.)[a-z]+\.\d+(?!\.\d))${WORD_END}`;
/** A prerelease, or a count of a release's builds, such as `-r2`, `.post1` and `-3`. */
export const STAGE: string = String.raw`(?:${PRERELEASE}|(?:[-._]?(?:(?:${REVISION})${COUNT}|[rp]\d+)|-(?:${CHANNEL})|[-_]\d+(?:\.\d+)*)${WORD_END})`;
/** A build number such as `+4` or `+build.4`, but neither another project's version nor a commit. */
export const BUILD_COUNTER: string = String.raw`\+(?:(?:${REVISION}|${PHASE}|b|r)[-_]?|(?!${PLATFORM}|(?:sha|git|g|commit)\.)[a-z]+\.|build(?:\.\d+)+\.)?\d+`;
/** A suffix that stays after a major, minor or patch bump. */
export const QUALIFIER: string = String.raw`(?:[-.](?:BUILD-)?SNAPSHOT|[-.](?:RELEASE|Final|GA)|-${PLATFORM}[\w.-]*)`;
