# shellcheck shell=bash
# Bash completion for touchd, touchctl and panelctl. It reads each program's --help, so no list of
# commands or options has to be maintained here.

# Fills the caller's `options` and `commands`, which map each name to the argument that it takes.
_touchd_read_help() {
	local line in_commands=
	local argument='( \[?([A-Z][^] ]*|[a-z0-9-]+\|[^] ]+))?'
	local option="^ +((-[[:alnum:]]), )?(--[a-z0-9-]+)$argument"
	local command="^  ([a-z][a-z0-9-]*)$argument"

	while IFS= read -r line; do
		if [[ $line =~ $option ]]; then
			options[${BASH_REMATCH[3]}]=${BASH_REMATCH[5]}
			[[ -z ${BASH_REMATCH[2]} ]] || options[${BASH_REMATCH[2]}]=${BASH_REMATCH[5]}
		elif [[ $line == *ommands: || $line == *unctions: ]]; then
			in_commands=yes
		elif [[ $line == [^\ ]* ]]; then
			in_commands=
		elif [[ $in_commands && $line =~ $command ]]; then
			commands[${BASH_REMATCH[1]}]=${BASH_REMATCH[3]}
		fi
	done < <("${1/#\~\//$HOME/}" --help 2>/dev/null)
}

# Adds each argument that starts with the word being typed to the completions.
_touchd_offer() {
	local word
	for word; do
		[[ $word != "$typed"* ]] || COMPREPLY+=("$word")
	done
}

_touchd_offer_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$typed")
}

# Offers the NAME of each NAME.conf in the directory $1.
_touchd_offer_names() {
	local file
	while IFS= read -r file; do
		file=${file##*/}
		_touchd_offer "${file%.conf}"
	done < <(compgen -G "$1/*.conf")
}

# Completes an argument. $1 is its placeholder in --help, such as FILE or on|off.
_touchd_offer_argument() {
	local choice choices
	IFS='|' read -ra choices <<<"$1"
	for choice in "${choices[@]}"; do
		case $choice in
		*FILE*) _touchd_offer_files ;;
		MODEL | WORD...)
			_touchd_offer_names '@CONFIG_DIR@/panels'
			_touchd_offer_names '@DATA_DIR@/panels'
			;;
		BUS)
			mapfile -t COMPREPLY < <(
				compgen -G "/dev/i2c-*" -X "!$typed*"
				compgen -G "/dev/spidev*" -X "!$typed*"
			)
			;;
		[a-z0-9]*) _touchd_offer "$choice" ;;
		esac
	done
}

# Parses the words before the cursor. Sets the caller's `command`, and sets `pending` to the option
# whose value is being typed, if any.
_touchd_read_line() {
	local word
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		# Bash splits --config=left into three words.
		if [[ $word == = || -z $word ]]; then
			continue
		elif [[ $pending ]]; then
			pending=
		elif [[ ${options[$word]:-} ]]; then
			pending=$word
		elif [[ ${commands[$word]+known} && -z $command ]]; then
			command=$word
		fi
	done
}

_touchd() {
	local typed=$2 command='' pending=''
	local -A options=() commands=()

	COMPREPLY=()
	_touchd_read_help "$1"
	_touchd_read_line
	if [[ $pending ]]; then
		[[ $pending != --config && $pending != -c ]] || _touchd_offer_names '@CONFIG_DIR@'
		_touchd_offer_argument "${options[$pending]}"
	elif [[ $typed == -* || ${#commands[@]} == 0 ]]; then
		mapfile -t COMPREPLY < <(compgen -W "${!options[*]}" -X '-?' -- "$typed")
	elif [[ $command ]]; then
		_touchd_offer_argument "${commands[$command]:-}"
	else
		_touchd_offer "${!commands[@]}"
	fi
}

complete -F _touchd @PROGRAMS@
