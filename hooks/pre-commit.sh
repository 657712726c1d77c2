(
  before=$? # the status of the line above, which would otherwise have been the last
  [ "$before" = 0 ] || exit "$before"
  [ "${NUMBUMP-}" != 0 ] || exit 0
{{guard}}{{find}}
  if ! command -v node >/dev/null 2>&1; then
    echo 'numbump: node was not found. Add it to the PATH that git runs hooks with, or skip this once: NUMBUMP=0 git commit' >&2
  elif ! command -v "$numbump" >/dev/null 2>&1; then
    echo 'numbump: not found. Run "npm install", or install numbump on your PATH, or skip this once: NUMBUMP=0 git commit' >&2
  else
    "$numbump" hook{{arguments}}
    exit $?
  fi
  exit 1
) || exit $?
