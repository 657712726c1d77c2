  [ "${1-}" = rebase ] || exit 0
