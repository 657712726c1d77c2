  [ "${1-}" != 1 ] && [ ! -d "$dir/rebase-merge" ] || exit 0 # a squash makes no commit
