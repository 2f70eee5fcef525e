"""What fills the window at each step."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from gui.shell.layout import DeskLayout
from gui.shell.steps import Step, Steps
from gui.state.document import Document


class StepPages(QStackedWidget):
    """A step's own page is imported and built when it is first shown, to keep the start quick."""

    def __init__(self, document: Document, steps: Steps, start: QWidget, desk: DeskLayout) -> None:
        super().__init__()
        self._document, self._steps, self._start, self._desk = document, steps, start, desk
        self.built: dict[Step, QWidget] = {}
        self.addWidget(start)
        self.addWidget(desk)
        steps.changed.connect(self._follow_step)

    def shut_down(self) -> None:
        for page in self.built.values():
            if hasattr(page, "shut_down"):
                page.shut_down()

    def _follow_step(self) -> None:
        step = self._steps.current
        if step is Step.ORDERS and not self._steps.has_day:
            self.setCurrentWidget(self._start)
        elif step in (Step.ORDERS, Step.PLAN, Step.UNDER_WAY):
            self._desk.arrange_for(step, self._page(step) if step is Step.UNDER_WAY else None)
            self.setCurrentWidget(self._desk)
        else:
            self.addWidget(page := self._page(step))
            self.setCurrentWidget(page)

    def _page(self, step: Step) -> QWidget:
        if step not in self.built:
            self.built[step] = _build(step, self._document)
        return self.built[step]


def _build(step: Step, document: Document) -> QWidget:
    match step:
        case Step.SEND:
            from gui.send import SendPage

            return SendPage(document)
        case Step.UNDER_WAY:
            from gui.under_way import UnderWayPage

            return UnderWayPage(document)
        case Step.EVENING:
            from gui.evening import EveningPage

            return EveningPage(document)
    from gui.week import WeekPage

    return WeekPage(document)
