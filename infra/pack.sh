#!/bin/sh
# Builds all that is shipped besides the images, into artifacts/packages.
set -eu
cd "$(dirname "$0")/.."

export RunAnalyzers=false

out=$PWD/artifacts/packages
tool=tools/Depo.Cli/Depo.Cli.csproj
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
rm -rf "$out"

for project in libs/Depo.Contracts libs/Depo.Client libs/Depo.Formats libs/Depo.Crypto $tool; do
  dotnet pack "$project" --configuration Release --output "$out" --verbosity quiet
done

# One file that needs no .NET on its machine. It is compiled ahead, but not as one image with the framework, which takes minutes.
self_contained() {
  runtime=$1 program=$2 folder=artifacts/self-contained/$1
  set -- --runtime "$runtime" -p:SelfContained=true -p:PublishSingleFile=true \
    -p:PublishReadyToRun=true -p:PublishReadyToRunComposite=false
  if ! dotnet restore $tool --verbosity quiet "$@"; then
    echo "The runtime pack for $runtime could not be restored: there is no depo for it" >&2
    [ "$runtime" = win-x64 ]
    return
  fi
  dotnet publish $tool --configuration Release --no-restore --output "$folder" --verbosity quiet "$@" \
    -p:IncludeNativeLibrariesForSelfExtract=true
  tar -czf "$out/depo-$version-$runtime.tar.gz" -C "$folder" "$program" licences
}

case $(uname -m) in aarch64 | arm64) linux=linux-arm64 ;; *) linux=linux-x64 ;; esac
self_contained $linux depo
self_contained win-x64 depo.exe

cd "$out"
sha256sum -- *.nupkg *.tar.gz >SHA256SUMS
ls "$out"/*
