# Written by numbump for its pre-commit hook, and safe to delete. The hook reads this file just before it starts
# "$numbump". It exits if that run would certainly do nothing. Otherwise it hands Node the list of staged changes.

# Prints the staged changes and then "end", and succeeds only if no rule watches any of them. awk starts while git works.
# Each line of the patterns is a group's end (=), or a pattern that includes (+) or excludes (-). Within a group, the
# last pattern that matches decides. A path that git has quoted counts as watched.
list_staged() {
  {
    # git never writes an index in place, so this link shows Node whether the index has been replaced since.
    ln -f -- "${GIT_INDEX_FILE-$dir/index}" "$dir/numbump/diff-index" || :
    git -c core.quotePath=false {{diff}} HEAD -- && echo end
  } | LC_ALL=C PATTERNS={{patterns}} awk '
    BEGIN {
      count = split(ENVIRON["PATTERNS"], pattern, "\n")
      for (at = 1; at <= count; at++) { sign[at] = substr(pattern[at], 1, 1); pattern[at] = substr(pattern[at], 2) }
    }
    { print; line = $0 }
    /^:/ && !watched {
      path = substr($0, index($0, "\t") + 1) "/"
      if (path ~ /^"/) watched = 1
      for (at = 1; at <= count; at++) {
        if (sign[at] == "=") { if (last == "+") watched = 1; last = "" }
        else if (path ~ pattern[at]) last = sign[at]
      }
    }
    END { exit (watched || !count || line != "end") }'
}

is_plain_commit() {
  for name in {{markers}}; do
    [ ! -e "$dir/$name" ] || return 1
  done
  # Any other file here is a journal, a lock, a note or a provisional bump.
  for file in "$dir"/numbump/*; do
    case ${file##*/} in
      last | kept-* | shortcut* | config-* | diff-index | watcher-* | watch.log* | rescued-* | provisional-commit) ;;
      *) return 1 ;;
    esac
  done
  # The bumps of the last hook are provisional until HEAD moves, and again if a stash brings them back.
  if [ -s "$dir/numbump/provisional-commit" ]; then
    [ ! -e "$dir/AUTO_MERGE" ] || return 1
    head=$(git rev-parse HEAD) || return 1
    IFS= read -r record <"$dir/numbump/provisional-commit"
    case $record in '' | *"$head"*) return 1 ;; esac
  fi
}

# A rule follows a link to a file that the patterns do not know.
has_no_links() {
  for file in {{links}}; do
    [ ! -L "$file" ] || return 1
  done
}

# Only git's arguments tell. This is true for every amendment that src/git/amend.ts finds, and for some other commits.
may_amend() {
  case {{platform}} in
    linux)
      pid=$$
      while [ "$pid" != 0 ]; do
        [ -r "/proc/$pid/cmdline" ] || return 0
        while IFS= read -r line || [ -n "$line" ]; do
          case $line in *--am*) return 0 ;; esac
        done <"/proc/$pid/cmdline"
        IFS= read -r line <"/proc/$pid/stat" || return 0
        line=${line##*') '? }
        [ "${line%% *}" != "$pid" ] || return 0
        pid=${line%% *}
      done
      return 1 ;;
    win32) ;;
    *)
      line=$(ps -A -ww -o args=) || return 0
      case $line in *' --am'*) return 0 ;; esac ;;
  esac
  line=$(git log -1 --no-show-signature --format=@%ad --date=raw) || return 0
  [ "$line" = "${GIT_AUTHOR_DATE-}" ]
}

# Whether the config, its rules files and numbump are those that this script was written for.
is_up_to_date() {
  [ . -ef {{root}} ] || return 1
  for file in {{absent}}; do
    [ ! -e "$file" ] || return 1
  done
  launcher=$(command -v "$numbump")
  # On Windows and under pnpm, the command is a script that starts the real file.
  for file in "${launcher%/*}/../numbump/dist/numbump.cjs" "${launcher%/*}/node_modules/numbump/dist/numbump.cjs"; do
    if [ ! -L "$launcher" ] && [ -f "$file" ]; then launcher=$file; fi
  done
  [ "$(git hash-object --no-filters -- "$launcher" {{sources}} 2>/dev/null)" = {{ids}} ]
}

take_shortcut() {
  [ -z "${ZSH_VERSION-}" ] && [ "${NUMBUMP_CACHE-}" != 0 ] || return 0
  set +f
  dir=${GIT_DIR-.git}
  if staged=$(list_staged 2>/dev/null) && is_plain_commit && has_no_links && ! may_amend; then
    if ! is_up_to_date; then
      export NUMBUMP_SHORTCUT=outdated
      return 0
    fi
    # Node too forgets the bumps of the last commit.
    if [ ! -e "$dir/numbump/provisional-commit" ] || rm -f "$dir/numbump/provisional-commit"; then exit 0; fi
  fi
  export NUMBUMP_SHORTCUT={{stamp}}
  exec <<STAGED
$staged
STAGED
}

take_shortcut
