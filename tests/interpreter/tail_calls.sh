#!/usr/bin/env bash
# Usage: tail_calls.sh OBJDUMP NIB
#
# Nothing forces a compiler to make a tail call, and a handler that returns instead would eat the stack. So only
# two may have a return instruction: those of ReturnToHost and ThrowToHost.
set -euo pipefail

"$1" --disassemble --demangle --no-show-raw-insn "$2" | awk '
  /^[0-9a-f]+ <.*>:$/ {
    name = $0
    isHandler = name ~ /\(nib::Instruction const\*, nib::Slot\*.*\)/ && name ~ /<(bool )?nib::handlers::|<bool nib::races::/
    handlers += isHandler
  }
  isHandler && $2 ~ /^ret/ && !seen[name]++ {
    print "returns: " name
    returning++
  }
  END {
    print handlers " handlers"
    exit !(handlers > 1000 && returning == 2)
  }'
