"""A QR code on the screen, and the addresses at which phones can reach this computer."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtNetwork import QAbstractSocket, QNetworkInterface
from PySide6.QtWidgets import QSizePolicy, QWidget
from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel

from solver.model.words import tr

_QUIET_MODULES = 4  # the white edge that a camera needs


class CodeView(QWidget):
    """Black on white in whole pixels, whatever the theme."""

    def __init__(self) -> None:
        super().__init__()
        self.link = ""
        self._modules: list[list[bool]] = []
        self.setAccessibleName(tr("QR code for the selected driver"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(170, 170)

    def show_link(self, link: str) -> None:
        self.link, self._modules = link, []
        if link:
            code = QRCode(None, QRErrorCorrectLevel.M)
            code.addData(link)
            code.make()
            self._modules = code.modules
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._modules:
            return
        count = len(self._modules) + 2 * _QUIET_MODULES
        step = min(self.width(), self.height(), 380) // count
        with QPainter(self) as painter:
            painter.translate((self.width() - count * step) // 2, 0)
            painter.fillRect(0, 0, count * step, count * step, Qt.GlobalColor.white)
            for y, row in enumerate(self._modules, _QUIET_MODULES):
                for x in (x for x, is_dark in enumerate(row, _QUIET_MODULES) if is_dark):
                    painter.fillRect(x * step, y * step, step, step, Qt.GlobalColor.black)


def local_addresses() -> list[str]:
    """On private networks only, and Wi-Fi first. Finding them sends nothing."""
    flags, kinds = QNetworkInterface.InterfaceFlag, QNetworkInterface.InterfaceType
    cards = [card for card in QNetworkInterface.allInterfaces() if card.flags() & flags.IsRunning]
    cards.sort(key=lambda card: (card.type() != kinds.Wifi, card.type() != kinds.Ethernet))
    addresses = (entry.ip() for card in cards for entry in card.addressEntries())
    version_4 = QAbstractSocket.NetworkLayerProtocol.IPv4Protocol
    return [ip.toString() for ip in addresses if ip.protocol() == version_4 and ip.isPrivateUse()]
