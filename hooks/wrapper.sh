#!/bin/sh
# Written by numbump: the hook that was here before runs first. "numbump uninstall" puts it back.
former=$(dirname -- "$0").before-numbump/{{hook}}
if [ -x "$former" ]; then "$former" "$@" || exit $?; fi
