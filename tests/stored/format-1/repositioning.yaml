# Three vessels leave services in Asia to start the Intra-WCSA, on the west coast of South America.
#
# The story is the case study of Tierney, Coles, Coles and Jensen, "A PDDL Domain for the Liner Shipping
# Fleet Repositioning Problem" (2012). Every figure is invented: timetables, vessels, prices and the
# (roughly realistic) distances. Written in shorthand, which docs/scenarios.md explains.
format: 1
kind: repositioning
name: intra-wcsa

horizon: 1512     # hours: nine weeks
fuel_price: 600   # dollars a tonne

classes:          # knots, tonnes a day at the design speed, dollars an hour
  - {name: panamax, min_speed: 12, max_speed: 22, design_speed: 20, fuel_per_day: 75, hotel_cost: 130}

vessels:
  # Each may phase out at any call of its service. `week` says which of the weekly voyages is its own.
  - {name: Albatross, class: panamax, service: CHX}
  - {name: Booby, class: panamax, service: Straits, week: 1, cabotage: [HKHKG]}
  - {name: Cormorant, class: panamax, service: Bohai, hotel_cost: 110}

goal_service: Intra-WCSA

services:         # the calls that matter on the voyage of week 0, in hours from the start of the horizon
  - name: CHX
    round_trip_weeks: 5
    calls:
      - {port: MYTPP, time: 20}     # Tanjung Pelepas
      - {port: HKHKG, time: 120}    # Hong Kong
      - {port: CNSHA, time: 190}    # Shanghai
  - name: Straits
    round_trip_weeks: 3
    calls:
      - {port: MYTPP, time: 10}
      - {port: HKHKG, time: 125}
  - name: Bohai
    round_trip_weeks: 4
    calls:
      - {port: MYTPP, time: 0}
      - {port: CNSHA, time: 150}
      - {port: CNDLC, time: 200}    # Dalian
  - name: AC3
    round_trip_weeks: 8
    calls:
      - {port: HKHKG, time: 140}
      - {port: JPYOK, time: 260}    # Yokohama
      - {port: PABLB, time: 720}    # Balboa
  - name: Intra-WCSA
    round_trip_weeks: 3
    calls:
      - {port: PABLB, time: 750}
      - {port: COBUN, time: 790}    # Buenaventura
      - {port: PECLL, time: 880}    # Callao

sos:
  # Two voyages of the AC3 can spare their vessel. Joining in Yokohama means moving a full load across.
  - name: AC3-week-0
    service: AC3
    week: 0
    from: [{port: HKHKG, cost: 20000}, {port: JPYOK, cost: 65000}]
    to: [PABLB]
  - name: AC3-week-1
    service: AC3
    week: 1
    from: [{port: HKHKG, cost: 20000}, {port: JPYOK, cost: 65000}]
    to: [PABLB]

equipment:
  # One shipload of empty containers from northern China.
  - {name: empties, uses: 1, from: [CNDLC], to: [PABLB, COBUN], handling_time: 24, revenue: 150000}

distances:        # nautical miles, the same both ways; a pair that is not here cannot be sailed
  - {from: MYTPP, to: HKHKG, miles: 1450}
  - {from: MYTPP, to: JPYOK, miles: 2920}
  - {from: MYTPP, to: PABLB, miles: 10500}
  - {from: HKHKG, to: CNSHA, miles: 820}
  - {from: HKHKG, to: CNDLC, miles: 1260}
  - {from: HKHKG, to: JPYOK, miles: 1590}
  - {from: HKHKG, to: PABLB, miles: 9200}
  - {from: HKHKG, to: COBUN, miles: 9450}
  - {from: CNSHA, to: CNDLC, miles: 550}
  - {from: CNSHA, to: JPYOK, miles: 1040}
  - {from: CNSHA, to: PABLB, miles: 8570}
  - {from: CNSHA, to: COBUN, miles: 8820}
  - {from: CNSHA, to: PECLL, miles: 9300}
  - {from: CNDLC, to: JPYOK, miles: 1160}
  - {from: CNDLC, to: PABLB, miles: 8600}
  - {from: CNDLC, to: COBUN, miles: 8850}
  - {from: PABLB, to: COBUN, miles: 350}
  - {from: PABLB, to: PECLL, miles: 1340}
  - {from: COBUN, to: PECLL, miles: 1110}
