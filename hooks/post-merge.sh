  [ "${1-}" != 1 ] || exit 0 # a squash makes no commit
{{inRebase}}
