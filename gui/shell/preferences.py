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
from solver.model.words import LANGUAGES, shown_words, tr, use_language
from solver.storage.settings import Settings, load_settings, save_settings, saved_settings


def follow_preferences(application: QCoreApplication, system: QLocale) -> str:
    """Call this before any widget is built. Returns the language."""
    settings = saved_settings()
    language = _language(settings, system)
    use_language(language)
    fields_of.cache_clear()  # it holds titles, and some were read as modules were imported
    locale = system if _spoken(system)[:1] == [language] else QLocale(language)
    QLocale.setDefault(locale)
    own = QTranslator(application)  # for Qt's file dialogs, calendars and names of keys
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language != "en" and own.load(locale, "qtbase", "_", folder):
        application.installTranslator(own)
    imperial = system.measurementSystem() != QLocale.MeasurementSystem.MetricSystem
    use_miles(imperial if settings.miles is None else settings.miles)
    return language


def language_menu(parent: QWidget, document: Document) -> QMenu:
    choices = {"": tr("As the system"), **LANGUAGES}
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
        group, saved = QActionGroup(self), getattr(saved_settings(), key)
        for value, text in choices.items():
            action = group.addAction(self.addAction(text, partial(self._keep, value)))
            action.setCheckable(True)
            action.setChecked(value == saved)

    def _keep(self, value: T) -> None:
        try:
            settings = load_settings().replace(**{self._key: value})
            if settings.language == shown_words().language:  # so it was not chosen apart
                settings = settings.replace(language=_language(settings, QLocale.system()))
            save_settings(settings)
        except (VoltplanError, OSError) as error:
            self._document.notice.emit(str(error))
        else:
            self._document.notice.emit(tr("This takes effect when you next start Voltplan."))


def _language(settings: Settings, system: QLocale) -> str:
    wishes = (settings.window_language, *_spoken(system), "en")
    return next(code for code in wishes if code in LANGUAGES)


def _spoken(system: QLocale) -> list[str]:
    return [name.partition("-")[0] for name in system.uiLanguages()]
