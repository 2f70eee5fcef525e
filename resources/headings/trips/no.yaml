columns:
  van: kjøretøy
stems:
  start: avreise
  duration: kjøretid varighet
  distance: avstand
  energy: forbruk
  used: forbruk
