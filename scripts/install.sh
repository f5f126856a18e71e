#!/usr/bin/env bash
# Builds gpudyn for this machine and installs it as FOLDER/gpudyn, in place of any that is there.
set -euo pipefail

if [ $# -ne 1 ] || [[ -z $1 || $1 == -* ]]; then
    echo "Usage: $0 FOLDER    (such as ~/.local/bin)" >&2
    exit 2
fi
if ! command -v dotnet >/dev/null; then
    echo "$0: dotnet was not found. Install the .NET 10 SDK." >&2
    exit 1
fi
mkdir -p "$1"
if [ ! -w "$1" ]; then
    echo "$0: the folder $1 cannot be written." >&2
    exit 2
fi

folder=$(cd "$1" >/dev/null && pwd)
package=$(mktemp -d)
trap 'rm -rf "$package"' EXIT

dotnet pack "$(dirname "$0")/../src/GpuDynamics.Cli" --use-current-runtime --output "$package" --verbosity quiet

# The installer leaves a tool of the same version number as it is, even if its code has changed.
if [ -d "$folder/.store/gpudyn" ]; then
    dotnet tool uninstall gpudyn --tool-path "$folder" >/dev/null
fi
dotnet tool install gpudyn --tool-path "$folder" --source "$package" >/dev/null
echo "Installed $folder/gpudyn"
