#!/bin/sh
# Written by numbump: the hook that was here before runs first. "numbump uninstall" puts it back.
if [ -x "$0.before-numbump" ]; then "$0.before-numbump" "$@" || exit $?; fi
