"""Words of other languages and trades, in ours. They only ever make a proposal."""

import re
from functools import lru_cache

# A stem of five letters or more, or in Chinese or Japanese, may be any part of a word.
GLOSSARY = {
    "pickup": "abhol belade enlèv enlev ramass collecte chargement départ recogid origen coleta "
    "recolha origem ritiro partenza ophaal odbiór odbior załad забор откуда погруз 集荷 取货",
    "delivery": "liefer zustell entlade ziel livrais décharg arrivée entrega destino consegna "
    "destinazione aflever bezorg dostaw rozład достав куда выгруз 配達 配送 送货",
    "order": "auftrag aufträge sendung bestell commande course pedido encomenda ordine opdracht "
    "zlecen zamówien заказ 注文 订单 ticket docket",
    "no": "nr num nummer numéro numero número номер 番号",
    "lat": "breite latitud szerokość широта enlem 緯度 纬度",
    "lon": "längengrad longitud długość долгота boylam 経度 经度",
    "address": "adres straße strasse direcci endereço indirizzo адрес 住所 地址",
    "customer": "kunde client klant klient клиент 顧客 客户",
    "phone": "telefon téléphone teléfono telefoon телефон 電話 电话",
    "notes": "bemerk hinweis notiz remarque observa notas opmerking uwagi примечан 備考 备注",
    "weight": "gewicht poids peso waga вес масса vikt vægt ağırlık 重量 重さ",
    "volume": "volumen объем объём 体積 体积",
    "quantity": "menge anzahl quantité nombre cantidad quantidade quantità aantal ilość "
    "количество 数量",
    "pallets": "palett palets palety bancali паллет パレット",
    "parcels": "paket colis bultos colli pakket paczki",
    "seats": "sitzpl fahrgäste personen passagers pasajeros passeggeri asientos plazas sièges "
    "ambulatory companion escort attendant carer pupils adults children students guests",
    "wheelchair": "rollstuhl fauteuil ruedas carrozzin rolstoel wc wav ramp accessible 車椅子",
    "cooling": "frozen freez chill cold refrig reefer fridge kühl tiefkühl gekühlt surgel frigo "
    "congel koeling",
    "capacity": "nutzlast kapazit zuladung capacit capacid portata laadvermogen ładowność "
    "грузопод 積載 载重",
    "vehicle": "fahrzeug wagen lkw véhicule camion camión vehículo veículo veicol furgon voertuig "
    "pojazd машин 車両 车辆",
    "driver": "fahrer chauffeur conductor motorista autista kierowca водител",
    "shift": "schicht arbeitszeit turno jornada dienst zmiana смена",
    "window": "fenster créneau creneau plage horaire horario horário franja ventana janela fascia "
    "orario venster okno окно интервал 時間帯 时间窗",
    "early": "von ab frühest beginn début desde inicio início dalle inizio vanaf od",
    "late": "bis spätest ende fin hasta até fim alle entro tot",
    "appointment": "termin appt rdv rendez cita appuntamento afspraak",
    "service": "dauer standzeit durée duración duração durata duur servicio sosta boarding",
    "date": "datum fecha data дата 日付 日期",
    "break": "pause pausa pauze descanso almuerzo przerwa перерыв 休憩",
    "priority": "prio priorit priorid priorytet приоритет urgency 優先",
    "status": "statut état estado stato zustand situação статус 状態",
    "cost": "kosten coût costo coste custo koszt",
    "per": "pro par por je",
    "depot": "standort garage yard based lager dépôt",
}


@lru_cache(maxsize=4096)
def translated(word: str) -> tuple[str, ...]:
    """Nothing, if no stem is in it."""
    return tuple(
        ours
        for ours, stems in GLOSSARY.items()
        if any(stem == word or (_is_telling(stem) and stem in word) for stem in stems.split())
    )


def _is_telling(stem: str) -> bool:
    return len(stem) >= 5 or re.match("[\u3040-\u9fff]", stem) is not None
