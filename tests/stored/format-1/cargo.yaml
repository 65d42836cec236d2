# Two vessels leave Europe for a service out of Santos, and earn on the way. All figures are invented.
#
# In the best solution, Fulmar takes over the southbound trunk's voyage in Algeciras.
# Gannet leaves its service in Hamburg, and has time to fetch empty containers from Leixoes, where no service calls.
format: 1
kind: cargo
name: atlantic-cargo
fuel_price: 600

classes:
  - {name: panamax, min_speed: 12, max_speed: 22, design_speed: 20, fuel_per_day: 75,
     capacity: 4000, reefer_capacity: 400}

ports:
  - {name: DEHAM, zone: EU, fee: 18000, move_cost: 90}
  - {name: NLRTM, zone: EU, fee: 20000, move_cost: 95, transshipment_cost: 80}
  - {name: ESALG, zone: EU, fee: 9000, move_cost: 70, transshipment_cost: 50}
  - {name: PTLEI, zone: EU, fee: 6000, move_cost: 30, pilot_time: 4, move_time: 0.01}
  - {name: BRSSZ, zone: Brazil, fee: 12000, move_cost: 60}
  - {name: ARBUE, zone: Argentina, fee: 11000, move_cost: 80}

distances:
  - {from: DEHAM, to: NLRTM, miles: 310}
  - {from: DEHAM, to: PTLEI, miles: 1180}
  - {from: DEHAM, to: BRSSZ, miles: 5690}
  - {from: NLRTM, to: ESALG, miles: 1350}
  - {from: NLRTM, to: PTLEI, miles: 920}
  - {from: NLRTM, to: BRSSZ, miles: 5430}
  - {from: PTLEI, to: ESALG, miles: 450}
  - {from: ESALG, to: BRSSZ, miles: 4400}
  - {from: BRSSZ, to: ARBUE, miles: 990}

vessels:
  - name: Fulmar
    class: panamax
    phase_out: [{port: NLRTM, time: 0, stay: 20}, {port: ESALG, time: 110, stay: 12}]
  - name: Gannet
    class: panamax
    cabotage: [NLRTM]
    phase_out: [{port: NLRTM, time: 60, stay: 12}, {port: DEHAM, time: 100, stay: 20}]

phase_in:           # one time for each slot; every vessel must be in its slot by the last call
  - {port: ESALG, times: [170, 338], stay: 12}
  - {port: BRSSZ, times: [480, 648], stay: 24}
  - {port: ARBUE, times: [580, 748], stay: 24}

sos:
  - name: southbound
    entry: [{port: NLRTM, time: 30, stay: 12, load: 2500}, {port: ESALG, time: 130, stay: 12, load: 900}]
    end: [{port: BRSSZ, time: 460, stay: 16}]
    bonus: 150000

demands:
  - {from: NLRTM, time: 0, to: ESALG, latest: 180, amount: 1500, revenue: 300}
  - {from: NLRTM, time: 0, to: BRSSZ, earliest: 400, latest: 540, amount: 1800, revenue: 620}
  - {from: ESALG, time: 130, to: BRSSZ, latest: 540, amount: 2400, revenue: 480}
  - {from: ESALG, time: 130, to: ARBUE, latest: 600, type: reefer, amount: 550, revenue: 1100}
  - {from: DEHAM, time: 100, to: BRSSZ, latest: 700, amount: 1200, revenue: 640}
  - {from: BRSSZ, time: 648, to: ARBUE, latest: 800, amount: 900, revenue: 260}

equipment:
  - {type: dry, from: [PTLEI], to: [BRSSZ], revenue: 170}
