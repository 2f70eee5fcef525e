"""Several pages under one title, which drops down to choose another."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QStackedWidget, QWidget


class Chooser[K](QWidget):
    """A subclass gives `build`, and lays out `choice` and `stack`. Pages are built when shown."""

    wanted = Signal()  # a command is about to show one of the pages
    turned = Signal()

    def __init__(self, name: str, titles: Mapping[K, str]) -> None:
        super().__init__()
        self.titles = dict(titles)
        self.built: dict[K, QWidget] = {}
        self.choice, self.stack = QComboBox(), QStackedWidget()
        self.choice.setAccessibleName(name)
        self.choice.setToolTip(name)
        self.choice.addItems(list(titles.values()))
        self.choice.currentIndexChanged.connect(self.turn)

    @property
    def current(self) -> K:
        return list(self.titles)[self.choice.currentIndex()]

    def build(self, key: K) -> QWidget:
        raise NotImplementedError

    def reveal(self, key: K) -> QWidget:
        self.wanted.emit()
        self.show()  # it may be folded away
        self.choice.setCurrentIndex(list(self.titles).index(key))
        return self.turn()

    def turn(self) -> QWidget:
        key = self.current
        if key not in self.built:
            self.built[key] = self.build(key)
            self.stack.addWidget(self.built[key])
        self.stack.setCurrentWidget(self.built[key])
        self.turned.emit()
        return self.built[key]
