  [ ! -e "$dir/rebase-apply/rebasing" ] || exit 0
  [ "$(cat "$dir/rebase-apply/next")" = "$(cat "$dir/rebase-apply/last")" ] || exit 0
