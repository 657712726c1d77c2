  if [ -d "$dir/rebase-merge" ]; then
    # post-rewrite corrects the commits of a rebase, but git runs it only if this list has a line.
    list=$dir/rebase-merge/rewritten-list
    [ -s "$list" ] || case $(tail -n 1 "$dir/rebase-merge/done" 2>/dev/null) in
      'x '* | 'exec '* | b | break) now=$(git rev-parse HEAD) && echo "$now $now" >"$list" ;;
    esac
    exit 0
  fi
