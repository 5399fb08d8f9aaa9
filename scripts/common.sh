# shellcheck shell=bash
# Shared functions for installing Debian or Ubuntu packages and for building. Source this file.

# shellcheck disable=SC2034 # used by the scripts that source this
{
	build_packages=(gcc libc6-dev meson ninja-build pkgconf libi2c-dev libgpiod-dev libevdev-dev
		libsystemd-dev libinih-dev libfdt-dev scdoc)
	test_packages=(check clang libclang-rt-dev jq device-tree-compiler)
	lint_packages=(clang-format clang-tidy cppcheck shellcheck musl-tools)
	board_packages=(check qemu-system-x86 busybox-static cpio kmod make xz-utils bzip2 zstd udev
		systemd acl libinput-tools strace jq)
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		echo "This needs root, and there is no sudo: $*" >&2
		return 1
	fi
}

is_installed() {
	dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

update_package_lists() {
	[ -n "${lists_are_fresh:-}" ] || as_root apt-get -qq update
	lists_are_fresh=yes
}

install_packages() {
	local package missing=()
	if ! command -v apt-get >/dev/null; then
		echo "This is not Debian or Ubuntu. Going on in the hope that you have: $*" >&2
		return 0
	fi
	for package in "$@"; do
		is_installed "$package" || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	echo "Installing missing packages: ${missing[*]}"
	update_package_lists &&
		as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends \
			install "${missing[@]}" >/dev/null
}

board_headers_package() {
	if grep -qi '^ID.*ubuntu' /etc/os-release; then
		echo linux-headers-generic
	else
		echo linux-headers-amd64
	fi
}

# The guest runs the kernel that the installed headers belong to.
board_kernel_release() {
	dpkg-query -W -f '${Depends}' "$(board_headers_package)" | sed -E 's/^linux-headers-([^ ,]+).*/\1/'
}

# Prints the packages that contain the kernel release $1 and its modules.
board_kernel_packages() {
	case $1 in
	*-generic) echo "linux-image-$1 linux-modules-$1 linux-modules-extra-$1" ;;
	*) echo "linux-image-$1" ;;
	esac
}

# Prints the package that contains the source of the kernel release $1.
board_source_package() {
	case $1 in
	*-generic) echo "linux-source-${1%%-*}" ;;
	*) echo "linux-source-$(cut -d. -f1,2 <<<"$1")" ;;
	esac
}

# Installs the virtual board's dependencies, and builds the board in the build directory $1.
set_up_board() {
	if [ "$(uname -m)" != x86_64 ] || ! command -v apt-get >/dev/null; then
		echo "The virtual board runs the host's own programs, and needs Debian or Ubuntu on x86-64." >&2
		return 1
	fi
	install_packages "${board_packages[@]}" "$(board_headers_package)" || return
	tests/board/prepare "$1" && return
	echo "Trying again with the newest kernel, in case the archive has dropped this one."
	update_package_lists &&
		as_root apt-get -qq -y --no-install-recommends install "$(board_headers_package)" >/dev/null &&
		tests/board/prepare "$1"
}

# Makes the normal build and one without systemd, installs the first into build/stage, and sets up the
# virtual board.
build_for_board() {
	install_packages "${build_packages[@]}" check &&
		build build -Dtests=enabled -Dman=enabled &&
		build build/no-systemd -Dsystemd=disabled -Dtests=disabled -Dman=disabled -Doptimization=0 &&
		rm -rf build/stage &&
		DESTDIR=$PWD/build/stage meson install -C build --no-rebuild >>build/build.log &&
		set_up_board build
}

# Builds with ASan, UBSan and libFuzzer's coverage instrumentation.
build_sanitized() {
	install_packages "${build_packages[@]}" "${test_packages[@]}" &&
		CC=clang build build-sanitized -Dtests=enabled -Dfuzz=true -Dwerror=true -Db_lundef=false \
			-Db_sanitize=address,undefined \
			-Dc_args="-fsanitize=fuzzer-no-link -fno-sanitize-recover=all"
}

# Compiles and links against musl, without systemd. Debian has the other libraries only for glibc,
# so the programs cannot run. musl-gcc must see those libraries and the kernel's headers, but
# nothing of glibc: it gets a directory of links.
build_with_musl() {
	local links=$PWD/build-musl/links multiarch
	multiarch=$(gcc -print-multiarch)
	mkdir -p "$links"
	ln -sf -t "$links" /usr/include/{linux,asm-generic,"$multiarch"/asm,gpiod.h,i2c,ini.h} \
		/usr/include/{fdt,libfdt,libfdt_env}.h /usr/lib/"$multiarch"/lib{evdev,fdt,gpiod,i2c,inih}.so
	CC=musl-gcc build build-musl -Dsystemd=disabled -Dtests=disabled -Dman=disabled -Dwerror=true \
		-Dc_args="-idirafter ${links@Q}" -Dc_link_args="-L${links@Q} -Wl,--allow-shlib-undefined"
}

# Configures the build directory $1, with any further arguments as options, and builds it.
build() {
	local directory=$1 again=()
	shift
	[ ! -e "$directory/build.ninja" ] || again=(--reconfigure)
	mkdir -p "$directory"
	{ meson setup "${again[@]}" "$directory" "$@" && ninja -k 0 -C "$directory"; } >"$directory/build.log" 2>&1 ||
		{ grep -vE '^\[[0-9]+/' "$directory/build.log" | tail -n 60 >&2 && return 1; }
}
