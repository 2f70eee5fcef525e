"""The window's language and its unit of distance, which follow the system until chosen."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from gui.state.document import Document
from gui.widgets.formatting import use_miles
from solver.model import VoltplanError
from solver.model.fields import fields_of
from solver.model.words import LANGUAGES, tr, use_language
from solver.storage.settings import Settings, load_settings, save_settings

_FOR_DRIVERS_ONLY = ("nl", "es", "pl")


def window_languages() -> dict[str, str]:
    return {code: name for code, name in LANGUAGES.items() if code not in _FOR_DRIVERS_ONLY}


def follow_preferences(application: QCoreApplication, system: QLocale) -> str:
    """Call this before any widget is built. Returns the language."""
    settings = _settings()
    spoken = [name.partition("-")[0] for name in system.uiLanguages()]
    wishes = (settings.window_language, *spoken, "en")
    language = next(code for code in wishes if code in window_languages())
    use_language(language)
    fields_of.cache_clear()  # it holds titles, and some were read as modules were imported
    locale = system if spoken[:1] == [language] else QLocale(language)
    QLocale.setDefault(locale)
    own = QTranslator(application)  # for Qt's file dialogs, calendars and names of keys
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language != "en" and own.load(locale, "qtbase", "_", folder):
        application.installTranslator(own)
    imperial = system.measurementSystem() != QLocale.MeasurementSystem.MetricSystem
    use_miles(imperial if settings.miles is None else settings.miles)
    return language


def language_menu(parent: QWidget, document: Document) -> QMenu:
    choices = {"": tr("As the system"), **window_languages()}
    return _ChoiceMenu(parent, document, tr("L&anguage"), "window_language", choices)


def units_menu(parent: QWidget, document: Document) -> QMenu:
    choices = {None: tr("As the system"), False: tr("Kilometres"), True: tr("Miles")}
    return _ChoiceMenu(parent, document, tr("D&istances"), "miles", choices)


class _ChoiceMenu[T](QMenu):
    def __init__(
        self, parent: QWidget, document: Document, title: str, key: str, choices: Mapping[T, str]
    ) -> None:
        super().__init__(title, parent)
        self.setObjectName(key)
        self._document, self._key = document, key
        group, saved = QActionGroup(self), getattr(_settings(), key)
        for value, text in choices.items():
            action = group.addAction(self.addAction(text, partial(self._keep, value)))
            action.setCheckable(True)
            action.setChecked(value == saved)

    def _keep(self, value: T) -> None:
        try:
            save_settings(load_settings().replace(**{self._key: value}))
        except (VoltplanError, OSError) as error:
            self._document.notice.emit(str(error))
        else:
            self._document.notice.emit(tr("This takes effect when you next start Voltplan."))


def _settings() -> Settings:
    try:
        return load_settings()
    except VoltplanError:  # from a newer version, which the window reports
        return Settings()
