columns:
  van: køretøj nummerplade
  date: dato
stems:
  start: fra afgang
  end: til
  duration: køretid varighed
  energy: forbrug
  used: forbrug
  place: sted
