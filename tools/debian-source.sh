# shellcheck shell=bash
# Upstream tarballs from Debian's source packages, on apt's signature. The system's apt state is left alone.

# shellcheck disable=SC2016 # apt expands the format
debian_mirror() {
    {
        apt-get indextargets --format '$(REPO_URI)' 'Label: Debian'
        # A system that has never run apt-get update knows no labels.
        apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -E '/debian(\.list)?/$' || true
    } | sed -n 1p
}

# download_debian_tarballs MIRROR SUITE FOLDER PACKAGE...: leaves each PACKAGE_VERSION.orig.tar.* in the folder.
download_debian_tarballs() {
    local mirror=$1 suite=$2 work=$3 keyring=/usr/share/keyrings/debian-archive-keyring.gpg signer=
    [[ -f $keyring ]] && signer="[signed-by=$keyring] "
    mkdir -p "$work/lists/partial" "$work/cache" "$work/empty"
    echo "deb-src $signer$mirror $suite main" >"$work/sources.list"
    cat >"$work/apt.conf" <<CONF
Dir::Etc::SourceList "$work/sources.list";
Dir::Etc::SourceParts "$work/empty";
Dir::State::Lists "$work/lists";
Dir::Cache "$work/cache";
APT::Default-Release "";
APT::Get::AllowUnauthenticated "false";
Acquire::AllowInsecureRepositories "false";
Acquire::Retries "3";
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
CONF
    # --tar-only, as an index can name packaging files that are gone.
    apt-get -c "$work/apt.conf" update &&
        (cd "$work" && apt-get -c "$work/apt.conf" source --download-only --tar-only "${@:4}")
}
