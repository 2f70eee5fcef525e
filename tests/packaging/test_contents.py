from release.contents import trim

QT = "PySide6/Qt"
LINKS = {
    "libqxcb.so": ["libQt6Gui.so.6", "libc.so.6", "libdbus-1.so.3"],
    "libdbus-1.so.3": ["libsystemd.so.0"],
    "libqpdf.so": ["libQt6Pdf.so.6"],
    "libQt6Pdf.so.6": ["libQt6Gui.so.6", "libpdfonly.so.1"],
}


def test_an_unused_plug_in_takes_only_its_own_libraries_with_it():
    kept = [
        (f"{QT}/plugins/platforms/libqxcb.so", "libqxcb.so", "BINARY"),
        (f"{QT}/lib/libQt6Gui.so.6", "libQt6Gui.so.6", "BINARY"),
        ("libQt6Gui.so.6", f"{QT}/lib/libQt6Gui.so.6", "SYMLINK"),
        ("libsoftokn3.so", "libsoftokn3.so", "BINARY"),  # loaded by name, linked by nothing
        (f"{QT}/translations/qtwebengine_locales/en-US.pak", "en-US.pak", "DATA"),
        (f"{QT}/translations/qtbase_de.qm", "qtbase_de.qm", "DATA"),
        ("osrm/bin/osrm-extract", "osrm-extract", "BINARY"),
    ]
    dropped = [
        (f"{QT}/plugins/imageformats/libqpdf.so", "libqpdf.so", "BINARY"),
        (f"{QT}/lib/libQt6Pdf.so.6", "libQt6Pdf.so.6", "BINARY"),
        ("libQt6Pdf.so.6", f"{QT}/lib/libQt6Pdf.so.6", "SYMLINK"),
        ("libdbus-1.so.3", "libdbus-1.so.3", "BINARY"),  # left to the system, with what it needs
        ("libsystemd.so.0", "libsystemd.so.0", "BINARY"),
        ("libpdfonly.so.1", "libpdfonly.so.1", "BINARY"),
        (f"{QT}/translations/qtwebengine_locales/sv.pak", "sv.pak", "DATA"),
        (f"{QT}/translations/qtbase_ja.qm", "qtbase_ja.qm", "DATA"),
        ("osrm/bin/osrm-routed", "osrm-routed", "BINARY"),
    ]
    assert trim(kept + dropped, lambda file: LINKS.get(file, [])) == kept
