# Polish
columns:
  lat: szerokośćgeograficzna szerokość?
  lon: długośćgeograficzna długość?
  position: współrzędne
  street: adres adresy | ulica ul ulicainumer
  house_number: numerdomu nrdomu nrbudynku numerbudynku
  street_2: nrlokalu numerlokalu nrmieszkania
  postcode: kodpocztowy kod?
  city: miasto miejscowość
  state: województwo
  country: kraj
  notes: uwagi komentarz notatki
  id: numerzamówienia nrzamówienia idzamówienia numerzlecenia nrzlecenia | zamówienie | numerklienta
    nrklienta | numer lp
  name: nazwa imięinazwisko nazwaklienta | nazwafirmy | klient odbiorca
  first_name: imię
  last_name: nazwisko
  phone: numertelefonu nrtelefonu
  windows: oknoczasowe przedziałczasowy godziny? godzina?
  window_start: najwcześniej od?
  window_end: najpóźniej do?
  date: datadostawy termindostawy? data?
  service_min: czasobsługi czaspostoju czasrozładunku
  demand:kg: waga masa ciężar
  demand:m3: objętość
  demand:parcels: paczki liczbapaczek ilośćpaczek
  demand:pallets: palety
  demand:units: ilość sztuki
  item: towar nazwaproduktu nazwatowaru
  weight_unit: jednostkawagi
  unit: jednostka? jm?
  status: statuszamówienia
  payment: statuspłatności
  kind: rodzaj?
  group: grupa
  priority: priorytet
  method: sposóbdostawy metodawysyłki
  zone: strefa rejon
  usual_driver: kierowca stałykierowca
  account: zleceniodawca płatnik konto
  price: cenadostawy cena? stawka?
  cash: pobranie kwotapobrania zapobraniem gotówka?
sides:
  delivery: dostawy dostawa wysyłki odbiorcy doręczenia rozładunku
  billing: rozliczeniowy faktury dofaktury kupującego
  pickup: odbioru załadunku
  sender: nadawcy nadania
  from: skąd
  to: dokąd
  neutral: klienta
cells:
  collecting: odbiór załadunek
  delivering: dostawa rozładunek
  depot: magazyn
  open: nowe opłacone wrealizacji potwierdzone oczekujące
  cancelled: anulowane anulowano anulowany zwrócone
  done: dostarczone dostarczono doręczone zrealizowane wysłane
  "yes": tak prawda
  "no": nie fałsz
  first: pierwszy
  last: ostatni
  low: niski
  medium: średni
  high: wysoki
  critical: pilne
  total: razem suma
  self_service: odbiórosobisty
  day_end: koniecdnia całydzień
  soon: jaknajszybciej
  morning: rano przedpołudniem
  afternoon: popołudniu
  bare_name: nazwa
