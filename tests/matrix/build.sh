#!/bin/sh
# SPDX-License-Identifier: MIT
# Runs in a throw-away root of the Debian suite $1, with /source.tar.gz. Leaves its results in /out.
set -eu

backports=$1-backports
mkdir -p /out/pubscan /out/kernel /work/source
tar -xf /source.tar.gz -C /work/source --strip-components=1
cd /work/source

apt-get build-dep -y .
# Debian 12's libraries lack what replaces a deprecated function.
DEB_BUILD_OPTIONS=terse DEB_CFLAGS_APPEND="-Werror -Wno-error=deprecated-declarations" \
	dpkg-buildpackage -b -us -uc
rm -f ../*dbgsym*
mv ../*.deb /out/pubscan

apt-get install -y dbus-broker dbus-daemon jq python3-dbus python3-gi python3-pytest \
	python3-pytest-timeout socat systemd tzdata xkb-data
mkdir -p /run/systemd/journal
socat -u UNIX-RECV:/run/systemd/journal/socket /dev/null >/dev/null 2>&1 &
journal=$!
trap 'kill $journal' EXIT
PUBSCAN_BUS=dbus-broker python3 -m pytest -q tests/dbus >/work/dbus.log || {
	cat /work/dbus.log >&2
	exit 1
}
echo "tests/dbus on $(dbus-broker --version | head -n1): $(tail -n1 /work/dbus.log)" >>/out/report

# Installing a foreign kernel's headers would bring a compiler that cannot run here.
cross_compile() {
	flavour=$1 debian_arch=$2 arch=$3 triplet=$4
	main=$(apt-cache depends "linux-headers-$flavour:$debian_arch" | awk '/Depends/ { print $2 }')
	apt-cache depends "$main" | grep -Eo 'linux-(kbuild-[^:>]*|headers-.*-common)' |
		xargs apt-get install -y file "gcc-$triplet"
	(cd /work && apt-get download "$main" && dpkg-deb -x "${main%:*}"_*.deb /)
	headers=/usr/src/${main%:*}
	make kmod KDIR="$headers" KMOD_DIR="/work/$flavour" \
		KMOD_FLAGS="W=1 KCFLAGS=-Werror ARCH=$arch CROSS_COMPILE=$triplet-"
	echo "${headers##*/}: $(file -b "/work/$flavour/pubscan.ko" | cut -d, -f1,2)" >>/out/report
}
cross_compile arm64 arm64 arm64 aarch64-linux-gnu
cross_compile armmp armhf arm arm-linux-gnueabihf

# The image and its modules are one package or several, by the kernel's version.
cd /out/kernel
apt-get --simulate install -t "$backports" linux-image-amd64 |
	awk -v suite="$backports" '$1 == "Inst" && $2 ~ /^linux-.*[0-9].*-amd64$/ { print $2 "/" suite }' |
	xargs apt-get download
