{{inRebase}}
  [ ! -d "$dir/rebase-apply" ] || exit 0
  if [ -f "$dir/sequencer/todo" ]; then
    # Of several picks, each is noted, and the last one corrects them all.
    { read -r pick; read -r next; } <"$dir/sequencer/todo"
    set -f; set -- $pick; set +f
    made="$(cat "$dir/sequencer/head") $(git rev-parse HEAD) $1 $2"
    # The list is replaced, since it may be another user's.
    { cat "$dir/numbump-picks" 2>/dev/null; echo "$made"; } >"$dir/numbump-picks.new"
    mv -f "$dir/numbump-picks.new" "$dir/numbump-picks"
    [ -z "$next" ] || exit 0
  else
    # After a plain commit there is nothing to do, unless pre-commit has left a note.
    set -- "$dir"/numbump/after-*
    [ -e "$1" ] || case $(tail -n 1 "$dir/logs/HEAD" 2>/dev/null || git reflog -1) in
      *[[:cntrl:]]'commit: '* | *'}: commit: '* | *'commit (amend): '* | *'commit (initial): '*) exit 0 ;;
    esac
  fi
