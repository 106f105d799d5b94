# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Completion for pubscan. Commands and options are read from its own --help.

_pubscan() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices

	case $COMP_CWORD,$before,$word in
	1,*) choices="$("$1" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p') --help --version" ;;
	*,*,-*) choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
		sed -n 's/^  \(--\?[a-z-]*\) .*/\1/p') ;;
	2,titles,*) choices="check suggest" ;;
	2,deliveries,*) choices="add list remove check" ;;
	2,returns,*) choices="due scan undo report send notes close stock restore" ;;
	2,arrivals,*) choices="scan undo report send notes missing dismiss end expect" ;;
	# A wrong value is answered with the right ones.
	*,--profile,* | *,--periodicity,*) choices=$("$1" decode --config /dev/null "$before" '?' 2>&1 |
		sed -n 's/.*; use //p' | sed 's/,\| or / /g') ;;
	*,--language,*) choices=$("$1" serve --help | sed -n 's/^  --language .*: //p') ;;
	*,--order,*) choices="titles rows" ;;
	*,--dates,*) choices="day-first month-first" ;;
	*,--kind,*) choices="book magazine newspaper newspaper-back"
		[[ ${COMP_WORDS[1]} != deliveries ]] || choices="delivery recall" ;;
	*) return ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _pubscan pubscan
