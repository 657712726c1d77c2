(
  [ "${NUMBUMP-}" != 0 ] || exit 0
{{guard}}  dir=${GIT_DIR-.git}
  [ -d "$dir" ] || dir=$(git rev-parse --git-dir)
{{test}}
{{find}}
  if command -v node >/dev/null 2>&1 && command -v "$numbump" >/dev/null 2>&1; then
    "$numbump" renumber --after {{hook}}{{arguments}} </dev/null
  else
    echo 'numbump: it or node was not found, so the numbers in these commits were not checked' >&2
  fi
) || :
