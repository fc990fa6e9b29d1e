#!/bin/sh
# Note
. ./lib.sh
trap show EXIT
run() {
    local n=42
    for i in "$@"; do
        if [ "$1" = "hi" ]; then return; fi
    done
    show -v "$i$n" | cat >out
}
