(
  before=$? # a failure of the line above stops the commit
  [ "$before" = 0 ] || exit "$before"
  [ "${NUMBUMP-}" != 0 ] || exit 0
{{guard}}{{find}}
  stop() { echo "numbump: $1, or skip this once: NUMBUMP=0 git commit" >&2; exit 1; }
  command -v node >/dev/null || stop 'node was not found. Add it to the PATH that git runs hooks with'
  command -v "$numbump" >/dev/null || stop 'not found. Run "npm install", or install numbump on your PATH'
  shortcut=${GIT_DIR-.git}/numbump/{{shortcut}} # skips Node if nothing is due
  [ ! -r "$shortcut" ] || . "$shortcut"
  "$numbump" hook{{arguments}}
) || exit $?
