# shellcheck shell=bash
# Minimal Debian chroots for the slow checks. They are cached between runs. Source this file.
. scripts/common.sh

roots=${XDG_CACHE_HOME:-$HOME/.cache}/touchd-roots
root_user=builder
root_checkout=/home/$root_user/touchd

# Prints the host's Debian mirror. If there is none, as on Ubuntu, mmdebstrap uses its default.
debian_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# Prints the host's apt settings for reaching its mirror, such as a proxy. A chroot needs them too.
apt_access_options() {
	apt-config dump --no-empty Acquire::http Acquire::https Acquire::Check-Date Acquire::Check-Valid-Until
}

# Creates the chroot $1 of the Debian release $2, with only apt, sudo and a user who may run sudo.
make_root() {
	local root=$roots/$1 mirror
	[ ! -d "$root" ] || return 0
	install_packages mmdebstrap debian-archive-keyring
	update_package_lists
	mirror=$(debian_mirror)
	echo "Making a minimal Debian $2 in $root"
	mkdir -p "$roots"
	as_root rm -rf --one-file-system "$root.part"
	as_root unshare --mount mmdebstrap --quiet --mode=root --variant=apt --include=sudo,passwd \
		--dpkgopt=force-unsafe-io "$2" "$root.part" ${mirror:+"$mirror"}
	apt_access_options | as_root tee "$root.part/etc/apt/apt.conf.d/99access" >/dev/null
	as_root chroot "$root.part" useradd --create-home "$root_user"
	echo "$root_user ALL=(ALL) NOPASSWD: ALL" | as_root tee "$root.part/etc/sudoers.d/$root_user" >/dev/null
	as_root mv "$root.part" "$root"
}

# Runs the shell commands $2 in the chroot $1, as its user and in its checkout. New mount and PID
# namespaces ensure that no mount or process is left behind.
in_root() {
	# shellcheck disable=SC2016 # for the inner shell
	as_root unshare --mount --pid --kill-child sh -ec '
		cd "$1"
		cp /etc/hosts /etc/resolv.conf etc
		mount --bind . . && cd "$1"
		mount -t proc proc proc
		mount --rbind /dev dev
		chroot . setpriv --reuid "$2" --regid "$2" --init-groups --reset-env \
			env LANG=C.UTF-8 CI=true bash -euo pipefail -c "$3"
	' sh "$roots/$1" "$root_user" "mkdir -p $root_checkout; cd $root_checkout; $2"
}

# Copies this checkout into the chroot $1, including uncommitted changes. Unchanged files keep their
# timestamps, so that the next build there is incremental.
copy_checkout() {
	install_packages rsync
	in_root "$1" true
	as_root rsync --recursive --links --perms --checksum --delete \
		--chown="$(stat -c %u:%g "$roots/$1/home/$root_user")" --owner --group \
		--exclude=/.git --exclude=/build/ --exclude='/build-*/' --exclude=/.cache/ \
		./ "$roots/$1$root_checkout"
}

# Creates the chroot $1 of the Debian release $2 if it is missing, and updates its checkout.
prepare_root() {
	make_root "$1" "$2"
	copy_checkout "$1"
}

# Prints the name of a step. After the first call, the script prints PASSED or FAILED on exit.
step() {
	current_step=$1
	echo "== $1"
	trap verdict EXIT
	trap 'exit 130' INT TERM
}

verdict() {
	if [ $? = 0 ]; then
		echo "${0##*/}: PASSED in $SECONDS s"
	else
		echo "${0##*/}: FAILED at: $current_step"
	fi
}
