#!/bin/sh
# Puts Voltplan in this user's menu of applications. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp "$here/voltplan.svg" "$data/icons/hicolor/scalable/apps/"

# A desktop entry escapes a quoted argument, then its backslashes once more, and doubles each %.
program=$(printf '%s\n' "$here/voltplan" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
    grep -v '^Exec=' "$here/voltplan.desktop"
    printf 'Exec="%s" open %%f\n' "$program"
} > "$data/applications/voltplan.desktop"
echo "Voltplan is now in the menu of applications."
