#!/bin/bash
# The work of `make install` and `make uninstall`, which set the folders in the environment. Both
# walk one list of files, so that whatever is installed is also removed.
set -euo pipefail
shopt -s nullglob
umask 022
action=$1

own_data=$DATADIR/stallings
own_docs=$DATADIR/doc/stallings
manuals=$DATADIR/man/man1
gap_package=$DATADIR/gap/pkg/stallings

# put MODE FOLDER FILE...
put() {
    local mode=$1 folder=$DESTDIR$2 file
    shift 2
    for file; do
        if [ "$action" = install ]; then
            install -D -m "$mode" "$file" "$folder/${file##*/}"
        else
            rm -f "$folder/${file##*/}"
        fi
    done
}

# put_text FILE COMMAND...: what the command prints becomes the file.
put_text() {
    local file=$DESTDIR$1
    shift
    if [ "$action" = install ]; then
        "$@" | install -D -m 644 /dev/stdin "$file"
    else
        rm -f "$file"
    fi
}

unit_text() {
    local text folder=${BINDIR//%/%%}
    text=$(<"$1")
    [[ $folder != *' '* ]] || folder=${folder// /\\x20}
    printf '%s\n' "${text//=\/usr\/bin\/stallings/"=$folder/stallings"}"
}

pkg_config_text() {
    cat <<END
libdir=${LIBDIR// /\\ }
includedir=${INCLUDEDIR// /\\ }
extension=\${libdir}/stallings_sql.so

Name: stallings
Description: Finitely generated subgroups of free groups, as folded graphs
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lstallings
Libs.private: -lgmp -lm -pthread
END
}

put_manuals() {
    local page
    if [ "$action" = install ]; then
        for page in $(docs/man/generate.sh "$BUILD"); do
            put_text "$manuals/$page.1" docs/man/generate.sh "$BUILD" "$page"
        done
    else
        # Without the programs to list them, the pages are known by their title line.
        for page in "$DESTDIR$manuals"/stallings*.1; do
            ! grep -q '^\.TH .*"Stallings Manual"$' "$page" || rm "$page"
        done
    fi
}

# GAP does not look under ~/.local, but it does in ~/.gap.
put_gap_package() {
    local file link=${HOME:-}/.gap/pkg/stallings
    put 644 "$gap_package" LICENSE client/gap/*.*
    for file in client/gap/*/*; do
        file=${file#client/gap/}
        put 644 "$gap_package/${file%/*}" "client/gap/$file"
    done
    if [ "$action" = install ]; then
        put 644 "$gap_package/doc" "$BUILD"/gap/doc/*.{css,html,js,six,txt}
    else
        rm -f "$DESTDIR$gap_package"/doc/*.{css,html,js,six,txt}
    fi
    [[ -z $DESTDIR && ${PREFIX%/} == "${HOME:-}/.local" && (-L $link || ! -e $link) ]] || return 0
    rm -f "$link"
    if [ "$action" = install ]; then
        mkdir -p "${link%/*}" && ln -s "$gap_package" "$link"
    fi
}

for folder in "$PREFIX" "$BINDIR" "$LIBDIR" "$INCLUDEDIR" "$DATADIR" "$UNITDIR"; do
    if [[ $folder != /* ]]; then
        echo "make $action: '$folder' is not an absolute path; write PREFIX=\$HOME/..." >&2
        exit 2
    fi
done

put 755 "$BINDIR" "$BUILD"/{stallings,stallingsd,stallings-worker}
put 644 "$LIBDIR" "$BUILD"/{libstallings.a,"$SONAME",stallings_sql.so}
put 644 "$INCLUDEDIR" core/stallings.h
put 755 "$own_data/slurm" slurm/*
put 644 "$own_docs" README.* LICENSE CITATION.cff
for file in docs/* docs/*/*; do
    [[ -d $file || $file == docs/man/* ]] || put 644 "$own_docs/${file%/*}" "$file"
done
put_text "$LIBDIR/pkgconfig/stallings.pc" pkg_config_text
put_text "$PREFIX/lib/sysusers.d/stallings.conf" cat systemd/stallings.sysusers
for file in systemd/*.service; do
    put_text "$UNITDIR/${file##*/}" unit_text "$file"
done
for program in stallings stallingsd stallings-worker; do
    put_text "$DATADIR/bash-completion/completions/$program" cat client/completion.bash
done
put_manuals
put_gap_package

if [ "$action" = install ]; then
    ln -sf "$SONAME" "$DESTDIR$LIBDIR/libstallings.so"
    echo "Installed stallings $VERSION under $DESTDIR$PREFIX"
else
    rm -f "$DESTDIR$LIBDIR/libstallings.so"
    for folder in "$DESTDIR$own_data" "$DESTDIR$own_docs" "$DESTDIR$gap_package"; do
        [ ! -d "$folder" ] || find "$folder" -type d -empty -delete
    done
    echo "Removed stallings from $DESTDIR$PREFIX"
fi
if [[ -z $DESTDIR && $LIBDIR == /usr/* && $EUID == 0 ]]; then
    PATH=$PATH:/sbin ldconfig
fi
