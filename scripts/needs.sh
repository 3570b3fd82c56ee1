# Sourced by the other scripts: installs the Debian packages that they lack.

installed() {
    dpkg-query --show --showformat='${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

need() {
    if ! command -v cargo >/dev/null; then
        echo "error: Obligato needs Rust 1.89 or later, and cargo is not on the PATH" >&2
        exit 2
    fi
    if ! command -v apt-get >/dev/null; then
        echo "No apt-get here, so nothing is installed. This needs what Debian calls: $*" >&2
        return
    fi
    local package
    local -a missing=() as_root=()
    for package in "$@"; do
        installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing with apt-get: ${missing[*]}" >&2
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
}

readonly TO_BUILD=(gcc libc6-dev pkg-config libz3-dev)
