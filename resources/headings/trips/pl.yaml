columns:
  van: pojazd nrrejestracyjny rejestracja
  date: data
stems:
  start: początek początkow wyjazd skąd rozpocz
  end: koniec końcow przyjazd dokąd zakończ
  time: czas godzina data
  duration: czasjazdy czastrwania
  distance: dystans odległość przebieg
  odometer: licznik przebieg
  energy: zużycie energia
  used: zużycie
  place: miejsce
  beside_the_point: prędkość koszt paliw zasięg
