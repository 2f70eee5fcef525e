"""A form for any model value, with forms inside it for the values that it holds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QPushButton, QVBoxLayout, QWidget

from gui.widgets.forms.editors import Editor, SteadyCombo, plain_editor
from gui.widgets.forms.fold import Fold
from gui.widgets.messages import plain_label, plain_tip
from gui.widgets.theme import Note, heading
from solver.model.fields import (
    Field,
    defaults_of,
    faults_of,
    fields_of,
    is_form,
    option_name,
    options_of,
)
from solver.model.rules import RestRule, rest_choices
from solver.model.words import tr


class ModelForm(QWidget):
    """Faults appear under their fields, and `edited` is only sent for a valid value.

    `only` picks and orders the fields; the others keep their values. `units` replaces declared
    units. `check` may refuse a value that is valid in itself, by raising ValueError. Rare fields
    come out of their fold while the value uses them.
    """

    edited = Signal(object)  # the new value
    previewed = Signal(object)  # the value that is being typed
    touched = Signal()  # an entry was committed, valid or not

    def __init__(
        self,
        model_class: type[BaseModel],
        *,
        only: Sequence[str] | None = None,
        units: Mapping[str, str] | None = None,
        hints: bool = True,
        check: Callable[[Any], object] | None = None,
    ) -> None:
        super().__init__()
        self._model, self._check, self._hints = model_class, check, hints
        self._folded: list[Field] = []
        self._value: Any = None
        self._values = defaults_of(model_class)
        self.editors: dict[str, Editor] = {}
        self.faults = {"": Note(tone="fault")}
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.faults[""])
        declared = fields_of(model_class)
        fields = [declared[name] for name in (declared if only is None else only)]
        fields = [replace(f, unit=(units or {}).get(f.name, f.unit)) for f in fields]
        self._add_fields(fields, fold=only is None)
        self._show(self._values)

    def set_value(self, value: BaseModel) -> None:
        self._value, self._values = value, dict(value)
        self._show(self._values)

    def follow(self, value: BaseModel) -> None:
        """Like `set_value`, but leave what is being typed alone if the value is the same."""
        if value != self._value:
            self.set_value(value)

    def value(self) -> Any:
        """The value as typed or, while there is a fault, the last valid one."""
        value, _ = self._read()
        return self._value if value is None else value

    def is_valid(self) -> bool:
        """Say whether the entries are valid, and show the faults if not."""
        value, faults = self._read()
        self._show_faults(faults)
        return value is not None

    def set_currency(self, currency: str) -> None:
        for editor in self.editors.values():
            editor.set_currency(currency)

    def suggest(self, name: str, texts: Sequence[str]) -> None:
        for editor in self.editors.values():
            editor.suggest(name, texts)

    def _add_fields(self, fields: list[Field], *, fold: bool) -> None:
        self._folded = [field for field in fields if field.advanced and fold]
        self._add_rows([field for field in fields if field not in self._folded])
        if self._folded:
            self.advanced = Fold(tr("Advanced"), QWidget)
            self._column.addWidget(self.advanced)
            self._advanced_rows = self._add_rows(self._folded)
            self.advanced.toggled.connect(self._show_advanced)
        self._column.addStretch()

    def _show_advanced(self) -> None:
        for row, field in enumerate(self._folded):
            value = getattr(self._value, field.name, field.default)
            in_use = field.rare and value != field.default
            self._advanced_rows.setRowVisible(row, in_use or self.advanced.is_open())

    def _add_rows(self, fields: list[Field]) -> QFormLayout:
        rows = QWidget()
        self._column.addWidget(rows)
        layout = QFormLayout(rows)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(5)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for field in fields:
            editor = self.editors[field.name] = self._editor(field)
            editor.committed.connect(self._commit)
            editor.typed.connect(self._preview)
            cell = self._cell(editor)
            if editor.has_own_title:
                layout.addRow(cell)
            else:
                label = plain_label(field.title, wrap=False)
                label.setFixedHeight(self.fontMetrics().height() + 8)  # level with the first line
                layout.addRow(label, cell)
        return layout

    def _editor(self, field: Field) -> Editor:
        if field.item_kind is RestRule:
            return _RestEditor(field)
        if is_form(field.kind):
            return _InnerForm(field, hints=self._hints)
        if get_origin(field.kind) is dict and is_form(get_args(field.kind)[1]):
            return _FormPerOption(field)
        return _FormList(field) if is_form(field.item_kind) else plain_editor(field)

    def _cell(self, editor: Editor) -> QWidget:
        field, holder = editor.field, QWidget()
        cell = QVBoxLayout(holder)
        cell.setContentsMargins(0, 0, 0, 0)
        cell.setSpacing(1)
        cell.addWidget(editor)
        self.faults[field.name] = Note(tone="fault")
        cell.addWidget(self.faults[field.name])
        if self._hints and field.description:
            cell.addWidget(Note(field.description))
        else:
            editor.setToolTip(plain_tip(field.description))
        return holder

    def _show(self, values: Mapping[str, Any]) -> None:
        for name, editor in self.editors.items():
            editor.show_value(values[name])
        self._show_faults({})
        self._show_advanced()

    def _show_faults(self, faults: Mapping[str, str]) -> None:
        homeless = [text for name, text in faults.items() if name not in self.editors]
        for name, note in self.faults.items():
            note.say(faults.get(name, "") if name else " ".join(homeless))

    def _read(self) -> tuple[Any, dict[str, str]]:
        values, faults = dict(self._values), {}
        for name, editor in self.editors.items():
            try:
                values[name] = editor.read()
            except ValueError as error:
                faults[name] = str(error)
        if faults:
            return None, faults
        try:
            return self._model.model_validate(values), {}
        except ValidationError as error:
            return None, faults_of(error, self._model)

    def _commit(self) -> None:
        value, faults = self._read()
        changed = value is not None and value != self._value
        if changed and self._check:
            try:
                self._check(value)
            except ValueError as error:
                changed, faults = False, {"": str(error)}
        self._show_faults(faults)
        if changed:
            self._value = value
            self.edited.emit(value)
        self.touched.emit()

    def _preview(self) -> None:
        value, _ = self._read()
        if value is not None:
            self.previewed.emit(value)


def _valid_value(form: ModelForm) -> Any:
    if not form.is_valid():
        raise ValueError("")  # the inner form shows the fault
    return form.value()


class _InnerForm(Editor):
    """A value inside a value. If it is optional, a tick box adds it."""

    has_own_title = True

    def __init__(self, field: Field, *, hints: bool) -> None:
        super().__init__(field)
        self.form = ModelForm(field.kind, hints=hints)
        self.form.setContentsMargins(20, 0, 0, 0)
        self.form.touched.connect(self.committed)
        self.box = QCheckBox(field.title) if field.optional else None
        self.grid.addWidget(self.box or heading(field.title))
        self.grid.addWidget(self.form)
        if self.box:
            self.box.toggled.connect(self.form.setVisible)
            self.box.clicked.connect(self.committed)

    def show_value(self, value: Any) -> None:
        if self.box:
            self.box.setChecked(value is not None)
            self.form.setHidden(value is None)
        if value is not None:
            self.form.set_value(value)

    def read(self) -> Any:
        return None if self.box and not self.box.isChecked() else _valid_value(self.form)

    def set_currency(self, currency: str) -> None:
        self.form.set_currency(currency)


class _FormPerOption(Editor):
    """A value for each of the options that are ticked."""

    has_own_title = True

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        keys, kind = get_args(field.kind)
        self._order: tuple[str, ...] = ()
        self._parts: dict[str, _InnerForm] = {}
        self.grid.addWidget(heading(field.title))
        for option in options_of(keys):
            part = replace(field, title=option_name(option), kind=kind, optional=True)
            self._parts[option] = _InnerForm(part, hints=False)
            self._parts[option].committed.connect(self.committed)
            self.grid.addWidget(self._parts[option])

    def show_value(self, value: Any) -> None:
        self._order = tuple(value)
        for option, part in self._parts.items():
            part.show_value(value.get(option))

    def read(self) -> dict[str, Any]:
        values = {option: self._parts[option].read() for option in (*self._order, *self._parts)}
        return {option: value for option, value in values.items() if value is not None}


class _FormList(Editor):
    """Any number of like values, each in its own frame."""

    has_own_title = True
    MOST_SHOWN = 40  # a generated day may hold thousands, which only its file can edit

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.forms: list[ModelForm] = []
        self._unshown: tuple[Any, ...] = ()
        self._suggestions: dict[str, Sequence[str]] = {}
        self._frames = QVBoxLayout()
        self._more = Note()
        self.add_button = QPushButton(tr("Add"), autoDefault=False)
        self.add_button.setAccessibleName(tr("Add to {title}", title=field.title))
        self.add_button.clicked.connect(self._start_entry)
        self.grid.addWidget(plain_label(field.title), 0, 0)
        self.grid.addWidget(self.add_button, 0, 1, Qt.AlignmentFlag.AlignRight)
        self.grid.addLayout(self._frames, 1, 0, 1, 2)
        self.grid.addWidget(self._more, 2, 0, 1, 2)

    def show_value(self, value: Any) -> None:
        values = tuple(value or ())
        shown, self._unshown = values[: self.MOST_SHOWN], values[self.MOST_SHOWN :]
        for form in self.forms[len(shown) :]:
            self._drop(form)
        while len(self.forms) < len(shown):
            self._add_form()
        for form, item in zip(self.forms, shown, strict=True):
            form.set_value(item)
        self._more.say(
            tr("And {count} more in the day file.", count=len(self._unshown))
            if self._unshown
            else ""
        )

    def read(self) -> tuple[Any, ...]:
        return (*map(_valid_value, self.forms), *self._unshown)

    def suggest(self, name: str, texts: Sequence[str]) -> None:
        self._suggestions[name] = texts
        for form in self.forms:
            form.suggest(name, texts)

    def _start_entry(self) -> None:
        next(iter(self._add_form().editors.values())).setFocus()

    def _add_form(self) -> ModelForm:
        form = ModelForm(self.field.item_kind, hints=False)
        form.touched.connect(self.committed)
        for name, texts in self._suggestions.items():
            form.suggest(name, texts)
        remove = QPushButton(tr("Remove"), autoDefault=False)
        remove.clicked.connect(lambda: self._drop(form))
        remove.clicked.connect(self.committed)
        frame = QFrame(frameShape=QFrame.Shape.StyledPanel)
        column = QVBoxLayout(frame)
        column.setContentsMargins(6, 6, 6, 6)
        column.addWidget(form)
        column.addWidget(remove, 0, Qt.AlignmentFlag.AlignRight)
        self._frames.addWidget(frame)
        self.forms.append(form)
        return form

    def _drop(self, form: ModelForm) -> None:
        self.forms.remove(form)
        if frame := form.parentWidget():
            frame.hide()
            frame.deleteLater()


class _RestEditor(Editor):
    """A country's rule for rest, or the firm's own."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._presets = list(rest_choices().values())
        self.combo, self.own = SteadyCombo(), _FormList(replace(field, title=""))
        self.combo.setAccessibleName(field.title)
        self.combo.addItems([*rest_choices(), tr("Our own rule")])
        self.combo.activated.connect(self._choose)
        self.own.committed.connect(self.committed)
        self.grid.addWidget(self.combo)
        self.grid.addWidget(self.own)
        self.setFocusProxy(self.combo)

    def show_value(self, value: Any) -> None:
        self.combo.setCurrentIndex([*self._presets, value].index(value))
        self.own.show_value(value)
        self.own.setVisible(value not in self._presets)

    def read(self) -> Any:
        return self.own.read()

    def _choose(self, index: int) -> None:
        if index < len(self._presets):
            self.show_value(self._presets[index])
            self.committed.emit()
        else:
            self.own.show()
